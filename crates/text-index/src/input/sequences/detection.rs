//! Tells FASTA, FASTQ and raw text apart, by content first and by name second.

use crate::input::Format;
use crate::input::alphabet::{is_one_case, is_word, looks_like_prose, looks_like_sequence};

/// How many bytes at the start of a file decide its format.
pub(crate) const HEAD_LEN: usize = 64 << 10;

/// The format of a text that starts with `head`, and whose name suggests `named`.
pub(crate) fn detect(head: &[u8], named: Option<Format>) -> Format {
    let mut lines = filled_lines(head).filter(|line| line[0] != b';');
    let (mut is_first, mut follows_comments) = (true, true);
    let (mut has_sequence, mut has_prose) = (false, false);
    while let Some(line) = lines.next() {
        // Prose has lines that start with `>` or `@` too, so what follows has to bear them out.
        let following = lines.clone().take(8);
        let mut body = lines.clone().take(64).filter(|line| is_body(line)).take(8);
        match line[0] {
            b'>' if named.is_some() => return Format::Fasta,
            _ if named.is_none() && control_byte(line).is_some() => return Format::Raw,
            b'>' if is_first => {
                let is_quotation = body.clone().next().is_some_and(looks_like_prose);
                if !is_quotation || body.any(looks_like_sequence) {
                    return Format::Fasta;
                }
            }
            b'>' if body.next().is_some_and(|below| {
                let is_header = follows_comments && line.get(1) != Some(&b' ');
                looks_like_sequence(below) || is_header && is_word(below) && is_one_case(below)
            }) =>
            {
                return Format::Fasta;
            }
            b'@' if named == Some(Format::Fastq) || continues_fastq(following) => {
                return Format::Fastq;
            }
            b'#' if named.is_some() => {}
            _ if looks_like_sequence(line) => has_sequence = true,
            _ => has_prose |= !is_word(line),
        }
        (is_first, follows_comments) = (false, follows_comments && line[0] == b'#');
    }
    match named {
        Some(format) if has_sequence || !has_prose => format,
        // Nothing but white space: the FASTA reader will look further, or say so.
        None if head.trim_ascii().is_empty() => Format::Fasta,
        _ => Format::Raw,
    }
}

/// Whether a line of FASTA is neither a header nor a comment.
fn is_body(line: &[u8]) -> bool {
    !matches!(line[0], b'>' | b';' | b'#')
}

/// Whether the first line that FASTA would take for letters reads as words.
pub(crate) fn has_prose_below_header(head: &[u8]) -> bool {
    let mut lines = filled_lines(head).skip_while(|line| line[0] != b'>');
    lines
        .find(|line| is_body(line))
        .is_some_and(looks_like_prose)
}

/// Whether a line with no header to vouch for it is sequence, however short.
pub(crate) fn is_bare_sequence(line: &[u8]) -> bool {
    looks_like_sequence(line) || !line.is_empty() && line.iter().all(u8::is_ascii_uppercase)
}

fn continues_fastq<'a>(mut following: impl Iterator<Item = &'a [u8]>) -> bool {
    match (following.next(), following.next()) {
        (Some(letters), _) if looks_like_sequence(letters) => true,
        (Some(letters), Some([b'+', ..])) => is_word(letters),
        (Some(b"+"), _) => true,
        _ => false,
    }
}

/// Whether the first line is a JSON object, as far as `head` shows.
pub(crate) fn is_json_lines(head: &[u8]) -> bool {
    filled_lines(head).next().is_some_and(|line| {
        let is_cut = head.len() >= HEAD_LEN / 2 && !head.trim_ascii().contains(&b'\n');
        let keys = line.strip_prefix(b"{").map(<[u8]>::trim_ascii_start);
        keys.is_some_and(|it| it.starts_with(b"\"")) && (line.ends_with(b"}") || is_cut)
    })
}

/// The lines that are not blank, trimmed.
pub(crate) fn filled_lines(text: &[u8]) -> impl Iterator<Item = &[u8]> + Clone {
    let lines = text.split(|&byte| byte == b'\n').map(<[u8]>::trim_ascii);
    lines.filter(|line| !line.is_empty())
}

/// The first byte that text does not hold. NCBI joins the headers of equal proteins with 0x01.
pub(crate) fn control_byte(line: &[u8]) -> Option<u8> {
    let is_control = |byte: &u8| byte.is_ascii_control() && !matches!(byte, b'\t' | 0x01);
    line.iter().copied().find(is_control)
}

pub(super) fn is_number(field: &[u8]) -> bool {
    !field.is_empty() && field.iter().all(u8::is_ascii_digit)
}
