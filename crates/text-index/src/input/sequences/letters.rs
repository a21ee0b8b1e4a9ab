//! The sequence lines of a FASTA or FASTQ record.

use memchr::memchr_iter;

use crate::input::alphabet::{is_iupac, nucleotide_percent};
use crate::input::streams::encoding::UTF8_MARK;
use crate::input::streams::lines::Lines;
use crate::input::streams::stream::CHUNK;
use crate::input::warning::Warnings;
use crate::input::{Problem, Result, WarningKind};

/// White space that comes along from web pages, and the mark that `cat` leaves between two files:
/// a no-break space in UTF-8 and in Latin-1, a zero-width space, and a byte-order mark.
const WIDE_SPACES: [&[u8]; 4] = [b"\xc2\xa0", b"\xa0", b"\xe2\x80\x8b", UTF8_MARK];

/// What the current line has held so far. A number may stand before its letters, as in GenBank, or
/// after them, as in EMBL. Dropping one elsewhere would misread colour-space reads and quality files.
#[derive(Clone, Copy, PartialEq)]
enum Seen {
    Nothing,
    LeadingNumber,
    Letter,
    SpaceAfterLetter,
    TrailingNumber,
}

pub(super) enum Step {
    /// The sequence may go on.
    More,
    /// The next byte is this `>`, `@` or `+`, and it is the first on its line.
    Marker(u8),
    End,
}

pub(super) struct Letters {
    fold_case: bool,
    seen: Seen,
}

impl Letters {
    pub(super) fn new(fold_case: bool) -> Self {
        let seen = Seen::Nothing;
        Self { fold_case, seen }
    }

    /// Appends at most [`CHUNK`] letters to `out`, so a line of any length needs no buffer.
    pub(super) fn step(
        &mut self,
        lines: &mut Lines,
        out: &mut Vec<u8>,
        warnings: &mut Warnings,
    ) -> Result<Step> {
        let Some(byte) = lines.peek_byte()? else {
            return Ok(Step::End);
        };
        match (byte, self.seen) {
            (b'>' | b'@' | b'+', Seen::Nothing) => return Ok(Step::Marker(byte)),
            (b'>', _) => return Err(lines.error(Problem::HeaderInsideLine)),
            (b';' | b'#', Seen::Nothing) => lines.skip_line()?,
            (b'/', Seen::Nothing) if ends_flat_file(lines)? => lines.skip_line()?,
            (b' ' | b'\t', seen) => {
                self.skip_space(lines, 1);
                if seen == Seen::Letter && is_word_in_dna(out, lines)? {
                    warnings.note(
                        lines.path(),
                        Some(lines.number()),
                        WarningKind::WordInSequence,
                    );
                }
            }
            (0x80.., _) => match wide_space(lines)? {
                Some(len) => self.skip_space(lines, len),
                None => return Err(lines.error(Problem::NotALetter { byte })),
            },
            (b'\n', _) => self.copy_plain(lines, out),
            (b'0'..=b'9', Seen::Nothing) => self.skip_number(lines, Seen::LeadingNumber)?,
            (b'0'..=b'9', Seen::SpaceAfterLetter) => {
                self.skip_number(lines, Seen::TrailingNumber)?;
            }
            (..b' ' | 0x7f | b';', _) => return Err(lines.error(Problem::NotALetter { byte })),
            (b'0'..=b'9', _) | (_, Seen::TrailingNumber) => {
                return Err(lines.error(Problem::NumberInsideLine));
            }
            _ if is_plain(byte) => self.copy_plain(lines, out),
            _ => {
                let symbol = char::from(byte);
                let kind = WarningKind::Symbol { symbol };
                warnings.note(lines.path(), Some(lines.number()), kind);
                out.push(byte);
                self.seen = Seen::Letter;
                lines.advance(1, 0);
                lines.note_content();
            }
        }
        Ok(Step::More)
    }

    /// The fast path, which takes all of a clean file but its headers.
    fn copy_plain(&mut self, lines: &mut Lines, out: &mut Vec<u8>) {
        let bytes = lines.buffered();
        let plain = plain_prefix(&bytes[..bytes.len().min(CHUNK)]);
        let old_len = out.len();
        let mut start = 0;
        for end in memchr_iter(b'\n', plain) {
            out.extend_from_slice(&plain[start..end]);
            start = end + 1;
        }
        out.extend_from_slice(&plain[start..]);
        if self.fold_case {
            out[old_len..].make_ascii_uppercase();
        }
        self.seen = if start == plain.len() {
            Seen::Nothing
        } else {
            Seen::Letter
        };
        let added = out.len() - old_len;
        lines.advance(plain.len(), plain.len() - added);
        if added > 0 {
            lines.note_content();
        }
    }

    fn skip_space(&mut self, lines: &mut Lines, len: usize) {
        lines.advance(len, 0);
        if self.seen == Seen::Letter {
            self.seen = Seen::SpaceAfterLetter;
        }
    }

    fn skip_number(&mut self, lines: &mut Lines, seen: Seen) -> Result<()> {
        while let Some(b'0'..=b'9') = lines.peek_byte()? {
            lines.advance(1, 0);
        }
        self.seen = seen;
        Ok(())
    }
}

/// Written without branches, so that a loop over it becomes vector code.
#[inline(always)]
fn is_plain(byte: u8) -> bool {
    let is_letter = (byte | 0x20).wrapping_sub(b'a') < 26;
    is_letter | (byte == b'\n') | (byte == b'*') | (byte == b'-') | (byte == b'.')
}

/// The longest prefix that holds only letters and line ends.
fn plain_prefix(bytes: &[u8]) -> &[u8] {
    const BLOCK: usize = 32;
    let all_plain = |block: &&[u8; BLOCK]| block.iter().fold(true, |all, &b| all & is_plain(b));
    let whole = BLOCK * bytes.as_chunks().0.iter().take_while(all_plain).count();
    let rest = bytes[whole..].iter().take_while(|&&byte| is_plain(byte));
    &bytes[..whole + rest.count()]
}

/// The length of the one of [`WIDE_SPACES`] that comes next.
fn wide_space(lines: &mut Lines) -> Result<Option<usize>> {
    let next = lines.peek(3)?;
    let space = WIDE_SPACES.iter().find(|space| next.starts_with(space));
    Ok(space.map(|space| space.len()))
}

/// Passes the white space at the start of a line.
pub(super) fn skip_indent(lines: &mut Lines) -> Result<()> {
    loop {
        let len = match lines.peek_byte()? {
            Some(b' ' | b'\t') => Some(1),
            Some(0x80..) => wide_space(lines)?,
            _ => None,
        };
        let Some(len) = len else { return Ok(()) };
        lines.advance(len, 0);
    }
}

/// Whether nucleotides came `before` a space and other letters follow it, as when a second file with
/// a title was appended to the first.
fn is_word_in_dna(before: &[u8], lines: &mut Lines) -> Result<bool> {
    let next = lines.peek_line(10)?.unwrap_or_default();
    let mut word = next.iter().take_while(|byte| byte.is_ascii_alphabetic());
    let before = &before[before.len().saturating_sub(60)..];
    Ok(word.any(|&byte| !is_iupac(byte)) && before.len() >= 8 && nucleotide_percent(before) >= 70)
}

/// Whether this is the `//` that follows a sequence in GenBank and EMBL.
fn ends_flat_file(lines: &mut Lines) -> Result<bool> {
    Ok(lines.peek_line(80)?.map(<[u8]>::trim_ascii) == Some(b"//"))
}

/// Passes the `ORIGIN` line above a sequence pasted from GenBank, which would pass for letters.
pub(super) fn skip_origin(lines: &mut Lines) -> Result<()> {
    if lines.peek_byte()? == Some(b'O')
        && let Some(rest) = lines.peek(40)?.strip_prefix(b"ORIGIN")
        && rest.trim_ascii_start().starts_with(b"1")
    {
        lines.advance(b"ORIGIN".len(), 0);
    }
    Ok(())
}
