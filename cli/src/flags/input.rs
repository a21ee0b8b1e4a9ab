//! Flags that say how files become records.

use std::path::PathBuf;

use anyhow::Result;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use text_index::input::{Format, Input, JsonFields, Reader, TokenFormat};

use crate::output::message;

#[derive(clap::Args)]
pub struct Reading {
    /// How to read the files; in a directory, which of them to read
    #[arg(long, value_parser = format_name(), default_value = "auto")]
    pub format: FileFormat,

    /// Do not upper-case the letters of FASTA, FASTQ and GFA
    #[arg(long)]
    keep_case: bool,

    /// Call each record FILE#NAME, for files that have the same record names
    #[arg(long)]
    prefix_names: bool,

    /// The field of JSON Lines that holds the document [default: text]
    #[arg(long, value_name = "FIELD")]
    text_field: Option<String>,

    /// The field of JSON Lines that names the document [default: id, else the line number]
    #[arg(long, value_name = "FIELD")]
    id_field: Option<String>,
}

impl Reading {
    /// Reads the files, and prints the warnings.
    pub fn read(&self, format: Format, files: &[PathBuf]) -> Result<Input> {
        let fields = (self.text_field.iter()).fold(JsonFields::new(), JsonFields::text);
        let fields = self.id_field.iter().fold(fields, JsonFields::id);
        let input = Reader::new()
            .format(format)
            .keep_case(self.keep_case)
            .prefix_names(self.prefix_names)
            .read_with_fields(files, &fields)?;
        message::input_warnings(&input.warnings);
        Ok(input)
    }
}

/// A value of `--format`.
#[derive(Clone, Copy)]
pub enum FileFormat {
    Text(Format),
    Tokens(TokenFormat),
}

impl FileFormat {
    pub fn name(self) -> String {
        match self {
            Self::Text(format) => format.name().to_owned(),
            Self::Tokens(format) => format.to_string(),
        }
    }

    /// The format in a sentence.
    pub fn description(self) -> String {
        match self {
            Self::Text(format) => format.to_string(),
            Self::Tokens(format) => format!("{format} tokens"),
        }
    }
}

pub fn format_name() -> impl TypedValueParser<Value = FileFormat> {
    let text = Format::ALL.iter().map(|format| format.name().to_owned());
    let names = text.chain(TokenFormat::ALL.iter().map(TokenFormat::to_string));
    PossibleValuesParser::new(names).try_map(|name| {
        let tokens = name.parse().map(FileFormat::Tokens);
        tokens.or_else(|_| name.parse().map(FileFormat::Text))
    })
}
