//! An index of text or of tokens, for the commands that serve both.

use anyhow::{Context, Result};
use text_index::{Error, FormatError, IndexFile, Records, Source, TextIndex, TokenIndex};

#[expect(clippy::large_enum_variant, reason = "a command has one")]
pub enum AnyIndex {
    Text(TextIndex),
    Tokens(TokenIndex),
}

impl AnyIndex {
    /// What was opened as an index of text, or the index of tokens that was found in its place.
    pub fn new(opened: Result<TextIndex>) -> Result<Self> {
        match opened.as_ref().err().and_then(|error| error.downcast_ref()) {
            Some(Error::Format {
                path,
                cause: FormatError::HoldsTokens,
            }) => Ok(Self::Tokens(TokenIndex::open_on_demand(path)?)),
            _ => opened.map(Self::Text),
        }
    }

    pub fn records(&self) -> &Records {
        match self {
            Self::Text(index) => index.records(),
            Self::Tokens(index) => index.records(),
        }
    }

    pub fn sources(&self) -> &[Source] {
        match self {
            Self::Text(index) => index.sources(),
            Self::Tokens(index) => index.sources(),
        }
    }

    pub fn file(&self) -> Result<&IndexFile> {
        let file = match self {
            Self::Text(index) => index.file(),
            Self::Tokens(index) => index.file(),
        };
        file.context("the index has no file")
    }

    /// The name of its kind.
    pub fn kind(&self) -> String {
        match self {
            Self::Text(index) => index.kind().to_string(),
            Self::Tokens(_) => "tokens".to_owned(),
        }
    }

    /// The name of its alphabet.
    pub fn alphabet(&self) -> String {
        match self {
            Self::Text(index) => index.alphabet().to_string(),
            Self::Tokens(_) => "tokens".to_owned(),
        }
    }

    pub fn is_upper_cased(&self) -> bool {
        matches!(self, Self::Text(index) if index.is_upper_cased())
    }
}
