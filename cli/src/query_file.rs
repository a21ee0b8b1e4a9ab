//! The text that `match`, `plot` and `cover` compare with the index.

use std::path::Path;

use anyhow::{Result, anyhow};
use text_index::input::{Format, JsonFields, Reader};
use text_index::{Text, TextIndex};

use crate::output::message;

/// Reads a query in the case of the index.
pub fn read(path: &Path, index: &TextIndex) -> Result<Text> {
    read_as(Format::Auto, &JsonFields::new(), path, index)
}

/// As [`read`], in a given format.
pub fn read_as(
    format: Format,
    fields: &JsonFields,
    path: &Path,
    index: &TextIndex,
) -> Result<Text> {
    // The reader's remedies are dropped: they are flags of `build`, which these commands lack.
    let input = Reader::new()
        .format(format)
        .keep_case(!index.is_upper_cased())
        .read_with_fields(&[path], fields)
        .map_err(|error| anyhow!("{error}"))?;
    input.warnings.iter().for_each(message::warning);
    if index.is_upper_cased() && input.formats.contains(&Format::Raw) {
        message::warning(format_args!(
            "{} is neither FASTA nor FASTQ, so its bytes are matched as they are, case and line ends included",
            path.display()
        ));
    }
    Ok(input.text)
}

/// What a plot calls the query.
pub fn name(path: &Path) -> String {
    let name = path.file_name().filter(|&name| name != "-");
    name.map_or("stdin".into(), |name| name.to_string_lossy().into_owned())
}
