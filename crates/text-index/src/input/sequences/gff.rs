//! GFF3, as Prokka and Bakta write it: features, and then the genome as FASTA.

use super::detection::{filled_lines, is_number};
use crate::input::streams::lines::Lines;
use crate::input::{InputError, Problem, Result};

pub(crate) fn is_gff(head: &[u8]) -> bool {
    let is_feature = |line: &[u8]| {
        let fields: Vec<_> = line.split(|&byte| byte == b'\t').take(10).collect();
        matches!(
            fields[..],
            [name, _, _, start, end, _, [b'+' | b'-' | b'.' | b'?'], [_], _]
                if !name.starts_with(b">") && is_number(start) && is_number(end)
        )
    };
    let mut lines = filled_lines(head);
    let mut comments = lines.clone().take_while(|line| line[0] == b'#');
    comments.any(|line| line.starts_with(b"##gff-version"))
        || lines.find(|line| line[0] != b'#').is_some_and(is_feature)
}

/// Passes everything above the FASTA section, which the format lets start without `##FASTA`.
pub(crate) fn skip_features(lines: &mut Lines) -> Result<()> {
    loop {
        match lines.peek(7)? {
            [b'>', ..] | b"##FASTA" => return Ok(()),
            [b'#' | b'\n', ..] => lines.skip_line()?,
            [_, ..] => lines.skip_content_line()?,
            [] => {
                let problem = Problem::OtherFormat {
                    found: "GFF or GTF with no ##FASTA section",
                    way_out: "give the genome that it annotates",
                };
                return Err(InputError::content(lines.path(), None, problem));
            }
        }
    }
}
