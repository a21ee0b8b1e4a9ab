//! The segments of an assembly graph in GFA 1 or 2. Links, paths and tags are skipped.

use memchr::{memchr, memchr2};

use super::Sequences;
use super::detection::{filled_lines, is_bare_sequence, is_number};
use crate::error::input::excerpt;
use crate::input::alphabet::is_word;
use crate::input::format::ends_name;
use crate::input::streams::encoding::decode;
use crate::input::streams::lines::Lines;
use crate::input::streams::stream::CHUNK;
use crate::input::warning::Warnings;
use crate::input::{Problem, Result};

/// Enough of a line to hold a segment's name and length.
const START_LEN: usize = 4096;

/// Whether the first lines each start with a letter and a tab, and one could only be GFA's.
pub(crate) fn is_gfa(head: &[u8]) -> bool {
    let is_sequence = |it: &[u8]| it == b"*" || !it.is_empty() && is_word(it);
    let is_telling = |line: &[u8]| {
        let fields: Vec<_> = line.split(|&byte| byte == b'\t').take(5).collect();
        match fields[..] {
            [b"H", [_, _, b':', _, b':', ..], ..] | [b"L", _, b"+" | b"-", _, b"+" | b"-"] => true,
            [b"S", _, len, letters, ..] if is_number(len) => is_sequence(letters),
            [b"S", _, letters] | [b"S", _, letters, [_, _, b':', ..], ..] => {
                letters == b"*" || is_bare_sequence(letters)
            }
            _ => false,
        }
    };
    let mut lines = filled_lines(head).filter(|line| line[0] != b'#').take(64);
    lines.clone().all(is_record) && lines.any(is_telling)
}

fn is_record(line: &[u8]) -> bool {
    matches!(line, [kind] | [kind, b'\t', ..] if kind.is_ascii_alphabetic())
}

pub(crate) struct Gfa<'a> {
    pub(crate) lines: Lines<'a>,
    fold_case: bool,
    name: String,
}

impl<'a> Gfa<'a> {
    pub(crate) fn new(lines: Lines<'a>, fold_case: bool) -> Self {
        Self {
            lines,
            fold_case,
            name: String::new(),
        }
    }
}

impl Sequences for Gfa<'_> {
    fn next_record(&mut self, _: &mut Warnings) -> Result<Option<u64>> {
        while let Some(line) = self.lines.peek_line(START_LEN)? {
            if let Some((name, start)) = segment(line) {
                self.name = decode(name).replace(ends_name, "_");
                self.lines.advance(start, 0);
                return Ok(Some(self.lines.number()));
            } else if line.trim_ascii().is_empty() || line[0] == b'#' {
                self.lines.skip_line()?;
            } else if is_record(line) && line[0] != b'S' {
                self.lines.skip_content_line()?;
            } else {
                let expected = "a line of GFA, such as S, a name and a sequence with tabs between";
                let found = excerpt(&decode(line));
                return Err(self.lines.error(Problem::Fields { expected, found }));
            }
        }
        Ok(None)
    }

    fn name(&self) -> Option<&str> {
        Some(&self.name)
    }

    fn append_letters(&mut self, out: &mut Vec<u8>, _: &mut Warnings) -> Result<bool> {
        if matches!(self.lines.peek_byte()?, None | Some(b'\t' | b'\n' | b' ')) {
            // Only spaces may stand between the letters and the tags.
            let rest = self.lines.peek_line(START_LEN)?.unwrap_or_default();
            if !matches!(rest.iter().find(|&&byte| byte != b' '), None | Some(b'\t')) {
                return Err(self.lines.error(Problem::NotALetter { byte: b' ' }));
            }
            return self.lines.skip_line().map(|()| false);
        }
        let bytes = self.lines.buffered();
        let bytes = &bytes[..bytes.len().min(CHUNK)];
        let mut letters = &bytes[..memchr2(b'\t', b'\n', bytes).unwrap_or(bytes.len())];
        if !is_word(letters) {
            let len = letters
                .iter()
                .take_while(|it| it.is_ascii_alphabetic())
                .count();
            if len == 0 {
                return Err(self.lines.error(Problem::NotALetter { byte: letters[0] }));
            }
            letters = &letters[..len];
        }
        let old_len = out.len();
        out.extend_from_slice(letters);
        if self.fold_case {
            out[old_len..].make_ascii_uppercase();
        }
        self.lines.advance(out.len() - old_len, 0);
        self.lines.note_content();
        Ok(true)
    }
}

/// The name on a segment's line, and where its letters start. A `*` stands for no letters.
fn segment(line: &[u8]) -> Option<(&[u8], usize)> {
    let rest = line.strip_prefix(b"S\t")?;
    let (name, mut rest) = rest.split_at(memchr(b'\t', rest)?);
    rest = &rest[1..];
    // GFA 2 gives the length first.
    if let Some(end) = memchr(b'\t', rest).filter(|&end| is_number(&rest[..end])) {
        rest = &rest[end + 1..];
    }
    let is_absent = matches!(rest, [b'*'] | [b'*', b'\t', ..]);
    Some((name, line.len() - rest.len() + usize::from(is_absent)))
}
