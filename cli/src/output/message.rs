//! What is said on standard error. Unlike `eprintln!`, none of this panics if that is closed.

use std::fmt::Display;
use std::io::{self, Write};
use std::path::Path;

use text_index::Remedy;
use text_index::input::Warning;
use text_search::Notice;

use crate::output::{plain, progress};

/// Prints a message. Control characters, which may come from a file, do not reach the terminal.
pub fn note(message: impl Display) {
    let lines: String = message
        .to_string()
        .split('\n')
        .map(|line| format!("{}\n", plain(line)))
        .collect();
    let _ = progress::suspend(|| io::stderr().write_all(lines.as_bytes()));
}

/// `--quiet` never hides one.
pub fn warning(message: impl Display) {
    note(format_args!("warning: {message}"));
}

pub fn input_warnings(warnings: &[Warning]) {
    for it in warnings {
        warning(advised(it, it.remedy()));
    }
}

pub fn error(message: impl Display) {
    note(format_args!("error: {message}"));
}

/// A library's error or warning, and its remedy as a flag.
pub fn advised(message: impl Display, remedy: Option<Remedy>) -> String {
    let Some(remedy) = remedy else {
        return message.to_string();
    };
    let mut flag = format!("--{}", remedy.option.replace('_', "-"));
    flag.extend(remedy.value.map(|value| format!(" {value}")));
    format!("{message}; {}", remedy.advice(flag))
}

/// Warns of what a search leaves out.
pub fn notices(notices: Vec<Notice>) {
    for notice in notices {
        warning(advised(&notice, notice.remedy()));
    }
}

/// `word` as it must be typed into a POSIX shell to stay one literal word.
pub fn quoted(word: &str) -> String {
    shlex::try_quote(word).unwrap_or_default().into_owned()
}

/// As [`quoted`], and never mistaken for a flag.
pub fn quoted_path(path: &Path) -> String {
    let path = path.to_string_lossy();
    let lead = if path.starts_with('-') { "./" } else { "" };
    quoted(&format!("{lead}{path}"))
}

/// "1 record" or "1,000 records".
pub fn count(number: usize, noun: &str) -> String {
    let plural = if number == 1 { "" } else { "s" };
    format!("{} {noun}{plural}", indicatif::HumanCount(number as u64))
}
