//! What `build` says when it is done.

use std::fmt;
use std::path::Path;
use std::time::Duration;

use indicatif::HumanBytes;
use text_index::Records;

use crate::discovery;
use crate::flags::input::FileFormat;
use crate::output::message::{count, quoted, quoted_path};
use crate::output::{Output, WriteError};

pub struct Summary<'a> {
    pub records: &'a Records,
    pub path: &'a Path,
    /// The bytes of the file.
    pub size: u64,
    /// How each input was read.
    pub formats: &'a [FileFormat],
    pub time: Duration,
    /// The part of `time` spent waiting for the disk.
    pub sync_time: Duration,
}

impl Summary<'_> {
    pub fn print_json(&self) -> Result<(), WriteError> {
        let mut output = Output::new(true, false);
        output.json_line(&serde_json::json!({
            "index": self.path.to_string_lossy(),
            "letters": self.records.letters(),
            "records": self.records.len(),
            "formats": self.formats.iter().map(|format| format.name()).collect::<Vec<_>>(),
            "bytes": self.size,
            "seconds": self.time.as_secs_f64(),
            "sync_seconds": self.sync_time.as_secs_f64(),
        }))?;
        output.flush()
    }

    /// A query that works as shown, whatever the index and its records are called.
    fn next_command(&self) -> String {
        let mut command = "lce-index query".to_owned();
        if !discovery::finds(self.path) {
            command += &format!(" -x {}", quoted_path(self.path));
        }
        let records = self.records;
        if let Some(record) = records.iter().find(|record| record.len > 0) {
            let is_usable = record.name.starts_with(char::is_alphanumeric)
                && !record.name.contains(char::is_control)
                && records.named(record.name).count() == 1;
            for offset in [0, record.len / 2] {
                command += &match is_usable {
                    true => format!(" {}", quoted(&format!("{}:{offset}", record.name))),
                    false => format!(" {}", record.start + offset),
                };
            }
        }
        command
    }
}

impl fmt::Display for Summary<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut formats: Vec<_> = self
            .formats
            .iter()
            .map(|format| format.description())
            .collect();
        formats.sort_unstable();
        formats.dedup();
        let records = self.records;
        let letter = match self.formats {
            [FileFormat::Tokens(_), ..] => "token",
            _ => "letter",
        };
        let (letters, records) = (
            count(records.letters(), letter),
            count(records.len(), "record"),
        );
        writeln!(
            f,
            "Indexed {letters} in {records}, read as {}.",
            formats.join(" and ")
        )?;

        let (path, size) = (self.path.display(), HumanBytes(self.size));
        let (time, sync_time) = (self.time.as_secs_f64(), self.sync_time.as_secs_f64());
        writeln!(
            f,
            "Wrote {path} ({size}) in {time:.2} s, {sync_time:.2} s of it waiting for the disk."
        )?;
        write!(f, "Next: {}", self.next_command())
    }
}
