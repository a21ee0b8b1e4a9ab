//! What `info` prints.

use serde_json::json;
use text_index::IndexFile;

use crate::any_index::AnyIndex;
use crate::output::{Cell, Output, WriteError, plain};

/// Prints the facts about an index, and then the table of its records.
pub fn print(mut output: Output, index: &AnyIndex, file: &IndexFile) -> Result<(), WriteError> {
    let records = index.records();
    let facts = [
        ("index", json!(file.path().to_string_lossy())),
        ("kind", json!(index.kind())),
        ("format_version", json!(file.version())),
        ("bytes", json!(file.size())),
        ("length", json!(records.text_len())),
        ("letters", json!(records.letters())),
        ("records", json!(records.len())),
        ("upper_cased", json!(index.is_upper_cased())),
        ("alphabet", json!(index.alphabet())),
    ];
    let sources = index
        .sources()
        .iter()
        .map(|source| source.path().to_string_lossy().into_owned());
    let sections = file.sections().iter();
    let sections = sections.map(|section| {
        (
            section.name(),
            section.size(),
            format!("{:016x}", section.checksum()),
        )
    });

    if output.json {
        let sections = sections.map(
            |(name, bytes, checksum)| json!({"name": name, "bytes": bytes, "checksum": checksum}),
        );
        let lists = [
            ("sources", sources.collect()),
            ("sections", sections.collect()),
        ];
        output.json_line(&serde_json::Value::from_iter(
            facts.into_iter().chain(lists),
        ))?;
    } else {
        let mut line = |line: String| output.bytes(format!("#{line}\n").as_bytes());
        for (key, value) in facts {
            line(format!(
                "{key}\t{}",
                value.as_str().map_or(value.to_string().into(), plain)
            ))?;
        }
        for source in sources {
            line(format!("source\t{}", plain(&source)))?;
        }
        for (name, bytes, checksum) in sections {
            line(format!("section\t{}\t{bytes}\t{checksum}", plain(name)))?;
        }
    }
    output.table(&["record", "start", "length"]);
    for record in records.iter() {
        output.row(&[
            Cell::Text(record.name),
            Cell::Start(record.start),
            Cell::Number(record.len),
        ])?;
    }
    output.flush()
}
