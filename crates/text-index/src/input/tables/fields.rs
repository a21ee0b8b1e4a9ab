//! Splits a row of a pair or pattern file, whichever program wrote it.

use std::borrow::Cow;

use memchr::memchr;

use crate::input::Problem;
use crate::input::streams::encoding::{UTF8_MARK, decode};

/// What Excel writes for a formula that failed. Such a row is a bad line, not a comment.
const SPREADSHEET_ERRORS: [&str; 6] = ["#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!"];

/// A row as text. `cat` leaves byte-order marks at the start of lines.
pub(super) fn as_text(line: &[u8]) -> Result<Cow<'_, str>, Problem> {
    let is_control = |byte: &&u8| byte.is_ascii_control() && !matches!(byte, b'\t' | b'\n');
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

/// The length of the first row, if its end is in `bytes`. A quoted cell may span lines.
pub(super) fn row_len(bytes: &[u8], delimiter: char) -> Option<usize> {
    let line_len = memchr(b'\n', bytes)?;
    if memchr(b'"', &bytes[..line_len]).is_none() {
        return Some(line_len);
    }
    let (mut is_quoted, mut may_open) = (false, true);
    for (at, &byte) in bytes.iter().enumerate() {
        match byte {
            // Two quotes in a row close the cell and open it again.
            b'"' if is_quoted || may_open => (is_quoted, may_open) = (!is_quoted, true),
            _ if is_quoted => {}
            b'\n' => return Some(at),
            b'#' if at == 0 || bytes[at - 1] == b' ' && bytes.get(at + 1) == Some(&b' ') => {
                return memchr(b'\n', &bytes[at..]).map(|len| at + len);
            }
            _ => may_open = char::from(byte) == delimiter || may_open && byte == b' ',
        }
    }
    None
}

/// As [`split`], for a table whose columns count: between tabs, an empty first cell keeps its place
/// and a `#` hides no later cell. In `free_text` a closing comment needs a space after its `#`.
pub(super) fn cells(
    line: &str,
    delimiter: char,
    free_text: bool,
) -> Result<Vec<Cow<'_, str>>, Problem> {
    if delimiter != '\t' {
        return split(line, delimiter);
    }
    let mut cells = Vec::new();
    let mut start = 0;
    for end in line.match_indices('\t').map(|it| it.0).chain([line.len()]) {
        let cell = line[start..end].trim();
        // A tab between quotes ends nothing.
        if end < line.len() && cell.starts_with('"') && cell.matches('"').count() % 2 == 1 {
            continue;
        }
        if !cells.is_empty() && end == line.len() && cell.starts_with("# ") {
            break;
        }
        let may_have_comment = end == line.len() && (!free_text || cell.contains(" # "));
        cells.push(match may_have_comment || cell.starts_with('"') {
            true => split(cell, '\t')?.pop().unwrap_or_default(),
            false => cell.into(),
        });
        start = end + 1;
    }
    while cells.last().is_some_and(|cell| cell.is_empty()) {
        cells.pop();
    }
    Ok(cells)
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
            // Only a quoted field may span lines, or a row would be lost.
            None if rest
                .split(is_delimiter)
                .next()
                .is_some_and(|it| it.contains('\n')) =>
            {
                return Err(Problem::BadQuote);
            }
            None => {
                let end = rest.find(is_delimiter).unwrap_or(rest.len());
                let end = comment_start(rest, end).unwrap_or(end);
                let field = rest[..end].trim_end();
                (Cow::Borrowed(field), &rest[field.len()..])
            }
        };
        fields.push(field);
        let padding = after.len() - after.trim_start().len();
        if padding == after.len()
            || after[padding..].starts_with('#') && comment_start(after, padding + 1).is_some()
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

/// Where a closing comment starts, if before `end`: at a `#` after white space.
fn comment_start(text: &str, end: usize) -> Option<usize> {
    let mut marks = text[..end].match_indices('#').map(|(at, _)| at);
    marks.find(|&at| text[..at].ends_with(char::is_whitespace) && is_remark(&text[at..]))
}

/// Whether text that starts with `#` is a comment. It may instead be a position in a record of such
/// a name, an error value, or the end of a cell such as `Primer #1`.
fn is_remark(text: &str) -> bool {
    let word = text.split(char::is_whitespace).next().unwrap_or_default();
    let is_position = word
        .rsplit_once(':')
        .is_some_and(|(_, rest)| rest.starts_with(char::is_numeric));
    let after_number = text[1..].trim_start_matches(|it: char| it.is_ascii_digit());
    let is_in_cell = (after_number.len() + 1 < text.len()
        || after_number.starts_with([',', ';', '\t']))
        && after_number.trim_end().contains([',', ';', '\t']);
    is_comment(text) && !is_position && !is_in_cell && !text.contains('\n')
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
