//! Documents of tokens joined into one text, ready to be indexed.

use std::fmt;

use crate::system::pages::Pages;
use crate::text::{About, Integer};
use crate::{Error, Records, Result, Source};

/// What a [`TokenIndex`](crate::TokenIndex) is built from: one or more documents of tokens, with a
/// separator position between neighbours. Every `u32` is a token, 0 included.
///
/// [`input::read_tokens`](crate::input::read_tokens) makes one from files.
#[derive(Clone)]
pub struct Tokens {
    /// With 0 at the separators.
    pub(crate) values: Vec<u32>,
    pub(crate) about: About,
}

impl Tokens {
    /// Joins documents, which are named by their numbers from 0.
    ///
    /// # Errors
    /// If there is none.
    pub fn from_documents<T: Copy + Into<u32>>(
        documents: impl IntoIterator<Item: AsRef<[T]>>,
    ) -> Result<Self> {
        Self::from_records((0u64..).map(|number| number.to_string()).zip(documents))
    }

    /// Joins `(name, tokens)` pairs.
    ///
    /// # Errors
    /// If there is none.
    pub fn from_records<T: Copy + Into<u32>>(
        records: impl IntoIterator<Item = (impl AsRef<str>, impl AsRef<[T]>)>,
    ) -> Result<Self> {
        let mut builder = TokensBuilder::default();
        for (name, tokens) in records {
            builder.start_record(name.as_ref());
            builder.extend(tokens.as_ref().iter().map(|&token| token.into()))?;
        }
        builder.finish()
    }

    /// The joined tokens. Only [`records`](Self::records) tells a separator from the token 0.
    pub fn as_slice(&self) -> &[u32] {
        &self.values
    }

    /// The documents' names and extents.
    pub fn records(&self) -> &Records {
        &self.about.records
    }

    /// The smallest token that no document holds, and the largest of the codes around it.
    pub(crate) fn coding(&self) -> Result<(Coding, u32)> {
        let (records, largest) = (
            self.records(),
            self.values.iter().max().map_or(0, |&token| token),
        );
        // Of one more value than there are tokens, some is missing.
        let mut occurs = vec![false; self.values.len().min(largest as usize + 1) + 1];
        for number in 0..records.len() {
            for &token in &self.values[records.range(number)] {
                if let Some(occurs) = occurs.get_mut(token as usize) {
                    *occurs = true;
                }
            }
        }
        let gap = occurs.iter().take_while(|&&occurs| occurs).count();
        let gap = u32::try_from(gap).map_err(|_| Error::Unsupported {
            what: "an index of documents that hold all 2^32 tokens",
        })?;
        Ok((Coding { gap }, largest.max(gap)))
    }

    /// The joined text in `coding`.
    pub(crate) fn encode<T: Code>(&self, coding: Coding) -> Result<Pages<T>> {
        let mut codes = Pages::<T>::zeroed(self.values.len())?;
        for record in (0..self.records().len()).map(|number| self.records().range(number)) {
            let pairs = codes[record.clone()].iter_mut().zip(&self.values[record]);
            pairs.for_each(|(code, &token)| *code = T::new(coding.encode(token)));
        }
        Ok(codes)
    }
}

impl fmt::Debug for Tokens {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Tokens")
            .field("len", &self.values.len())
            .field("records", &self.records().len())
            .finish_non_exhaustive()
    }
}

/// How an index stores tokens. Those below one that does not occur move up by one. That keeps their
/// order and their width, and frees 0 to be the separator, as it is in a text of bytes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Coding {
    /// The token that does not occur.
    pub(crate) gap: u32,
}

impl Coding {
    /// `token` is not the gap.
    #[inline(always)]
    pub(crate) fn encode(self, token: u32) -> u32 {
        token + u32::from(token < self.gap)
    }

    /// The separator gives 0.
    #[inline(always)]
    pub(crate) fn decode(self, code: u32) -> u32 {
        code.saturating_sub(u32::from(code <= self.gap))
    }
}

/// The widths in which codes are stored.
pub(crate) trait Code: Integer {
    /// The caller has chosen a width that holds `code`.
    fn new(code: u32) -> Self;

    #[inline(always)]
    fn get(self) -> u32 {
        self.key() as u32
    }
}

impl Code for u16 {
    fn new(code: u32) -> Self {
        code as Self
    }
}

impl Code for u32 {
    fn new(code: u32) -> Self {
        code
    }
}

/// Grows [`Tokens`] document by document.
#[derive(Default)]
pub(crate) struct TokensBuilder {
    values: Vec<u32>,
    starts: Vec<u64>,
    name_ends: Vec<u64>,
    names: String,
    pub(crate) sources: Vec<Source>,
}

impl TokensBuilder {
    pub(crate) fn start_record(&mut self, name: &str) {
        if !self.starts.is_empty() {
            self.values.push(0);
        }
        self.starts.push(self.values.len() as u64);
        self.names.push_str(name);
        self.name_ends.push(self.names.len() as u64);
    }

    /// Extends the document started last.
    pub(crate) fn extend(&mut self, tokens: impl ExactSizeIterator<Item = u32>) -> Result<()> {
        let bytes = (size_of::<u32>() * (self.values.len() + tokens.len())) as u64;
        self.values
            .try_reserve(tokens.len() + 1)
            .map_err(|_| Error::Allocation { bytes })?;
        self.values.extend(tokens);
        Ok(())
    }

    pub(crate) fn finish(self) -> Result<Tokens> {
        if self.starts.is_empty() {
            return Err(Error::NoRecords);
        }
        let records = Records::new(self.values.len(), self.starts, self.name_ends, self.names);
        let about = About {
            records,
            upper_cased: false,
            sources: self.sources,
        };
        Ok(Tokens {
            values: self.values,
            about,
        })
    }
}
