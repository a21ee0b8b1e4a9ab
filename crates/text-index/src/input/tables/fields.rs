//! Splits a row of a pair or pattern file, whichever program wrote it.

use std::borrow::Cow;

use crate::input::Problem;
use crate::input::streams::encoding::{UTF8_MARK, decode};

/// What Excel writes for a formula that failed. Such a row is a bad line, not a comment.
const SPREADSHEET_ERRORS: [&str; 6] = ["#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!"];

/// A line as text. `cat` leaves byte-order marks at the start of lines.
pub(super) fn as_text(line: &[u8]) -> Result<Cow<'_, str>, Problem> {
    let is_control = |byte: &&u8| byte.is_ascii_control() && **byte != b'\t';
    match line.iter().find(is_control) {
        Some(&byte) => Err(Problem::NotText { byte }),
        None => Ok(decode(line.strip_prefix(UTF8_MARK).unwrap_or(line))),
    }
}

pub(super) fn is_comment(line: &str) -> bool {
    let line = line.trim_start();
    let line = line.strip_prefix('"').unwrap_or(line);
    line.starts_with('#') && !SPREADSHEET_ERRORS.iter().any(|it| line.starts_with(it))
}

/// The delimiters that `line` may use, likeliest first; a space stands for any run of white space.
///
/// Names may hold commas and semicolons and numbers may hold commas, but neither holds a tab or a
/// space. So white space wins, unless it only pads a comma or semicolon.
pub(super) fn delimiters(line: &str) -> impl Iterator<Item = char> + use<> {
    let mut found = [false; 4];
    let (mut is_quoted, mut after_space) = (false, false);
    let mut previous = ',';
    let line = line.trim();
    for (at, character) in line.char_indices() {
        if is_quoted {
            is_quoted = character != '"';
            continue;
        }
        match character {
            '\t' => found[0] = true,
            ';' => found[2] = true,
            ',' => found[3] = true,
            _ if character.is_whitespace() => {
                after_space = true;
                continue;
            }
            '#' if after_space && is_remark(&line[at..]) => break,
            _ => found[1] |= after_space && !matches!(previous, ',' | ';' | '\t'),
        }
        (is_quoted, after_space, previous) = (character == '"', false, character);
    }
    let candidates = ['\t', ' ', ';', ','].into_iter().zip(found);
    candidates.filter_map(|(delimiter, is_found)| is_found.then_some(delimiter))
}

/// The fields of `line`, trimmed and unquoted, without a closing comment or empty fields at the end.
pub(super) fn split(line: &str, delimiter: char) -> Result<Vec<Cow<'_, str>>, Problem> {
    let is_delimiter = |it: char| it == delimiter || delimiter == ' ' && it.is_whitespace();
    let is_padding = |it: char| it.is_whitespace() && it != delimiter;
    let mut fields = Vec::new();
    let mut rest = line.trim();
    loop {
        let (field, after) = match rest.strip_prefix('"') {
            Some(quoted) => unquote(quoted)?,
            None => {
                let end = rest.find(is_delimiter).unwrap_or(rest.len());
                let end = comment_start(&rest[..end]).unwrap_or(end);
                let field = rest[..end].trim_end();
                (Cow::Borrowed(field), &rest[field.len()..])
            }
        };
        fields.push(field);
        if after.trim().is_empty()
            || comment_start(after).is_some_and(|at| after[..at].trim().is_empty())
        {
            break;
        }
        rest = match delimiter {
            ' ' => after.strip_prefix(is_delimiter).map(str::trim_start),
            _ => after.trim_start_matches(is_padding).strip_prefix(delimiter),
        }
        .ok_or(Problem::BadQuote)?
        .trim_start_matches(is_padding);
    }
    while fields.last().is_some_and(|field| field.is_empty()) {
        fields.pop();
    }
    Ok(fields)
}

/// Where a closing comment starts: at a `#` after white space.
fn comment_start(text: &str) -> Option<usize> {
    let mut marks = text.match_indices('#').map(|(at, _)| at);
    marks.find(|&at| text[..at].ends_with(char::is_whitespace) && is_remark(&text[at..]))
}

/// Whether text that starts with `#` is neither a position in a record of such a name nor an error value.
fn is_remark(text: &str) -> bool {
    let word = text.split(char::is_whitespace).next().unwrap_or_default();
    let is_position = word
        .rsplit_once(':')
        .is_some_and(|(_, rest)| rest.starts_with(char::is_numeric));
    is_comment(text) && !is_position
}

/// Reads up to the closing quote, with `""` for a quote, and returns the rest too.
fn unquote(quoted: &str) -> Result<(Cow<'_, str>, &str), Problem> {
    let mut end = 0;
    loop {
        end += quoted[end..].find('"').ok_or(Problem::BadQuote)?;
        if !quoted[end + 1..].starts_with('"') {
            break;
        }
        end += 2;
    }
    let field = match &quoted[..end] {
        field if field.contains('"') => Cow::Owned(field.replace("\"\"", "\"")),
        field => Cow::Borrowed(field),
    };
    Ok((field, &quoted[end + 1..]))
}
