//! Regions of the text as FASTA, as bare letters or as JSON.

use anyhow::Result;
use text_index::{Alphabet, TextIndex};
use text_search::Region;

use crate::output::{Cell, Output, WriteError, plain};

/// Bytes on a line of FASTA.
const LINE: usize = 60;
/// Letters unpacked at a time.
const PIECE: usize = LINE << 12;
/// The most bytes by which a character of UTF-8 goes on after its first.
const TAIL: usize = 3;

/// How letters are printed, unless as JSON.
#[derive(Clone, Copy)]
pub enum Layout {
    Fasta,
    Raw,
}

pub struct Printer<'a> {
    output: Output,
    index: &'a TextIndex,
    layout: Layout,
    is_sequence: bool,
    is_first: bool,
}

impl<'a> Printer<'a> {
    pub fn new(output: Output, index: &'a TextIndex, layout: Layout) -> Self {
        let is_sequence = index.alphabet() != Alphabet::Other;
        Self {
            output,
            index,
            layout,
            is_sequence,
            is_first: true,
        }
    }

    pub fn print(&mut self, region: &Region) -> Result<()> {
        match self.layout {
            _ if self.output.json => self.json(region),
            Layout::Fasta => self.fasta(region),
            Layout::Raw => self.raw(region),
        }
    }

    pub fn finish(mut self) -> Result<(), WriteError> {
        self.output.flush()
    }

    fn json(&mut self, region: &Region) -> Result<()> {
        const KEYS: &[&str] = &["region", "letters", "text"];
        let keys = &KEYS[..if self.is_sequence { 2 } else { 3 }];
        let (title, bytes) = (region.title(), region.letters(self.index)?);
        // One character for each byte, so that offsets hold and no byte is lost.
        let letters: String = bytes.iter().copied().map(char::from).collect();
        let text = String::from_utf8_lossy(&bytes);
        self.output.bare_table(keys);
        Ok(self
            .output
            .row(&[&*title, &letters, &text].map(Cell::Text)[..keys.len()])?)
    }

    fn fasta(&mut self, region: &Region) -> Result<()> {
        let mut pieces = region.pieces(self.index, PIECE)?.peekable();
        self.output
            .bytes(format!(">{}\n", plain(&region.title())).as_bytes())?;
        let mut letters = Vec::new();
        while let Some(piece) = pieces.next() {
            letters.extend_from_slice(&piece);
            let held_back = pieces.peek().map_or(0, |_| LINE + TAIL);
            let mut rest = &letters[..];
            while rest.len() > held_back {
                let line;
                (line, rest) = rest.split_at(line_len(rest));
                self.output.bytes(line)?;
                self.output.bytes(b"\n")?;
            }
            letters = rest.to_vec();
        }
        Ok(())
    }

    /// A sequence is a line. Other text gets nothing added at the end, so that a file comes back whole.
    fn raw(&mut self, region: &Region) -> Result<()> {
        let mut pieces = region.pieces(self.index, PIECE)?;
        if !std::mem::take(&mut self.is_first) && !self.is_sequence {
            self.output.bytes(b"\n")?;
        }
        pieces.try_for_each(|piece| self.output.bytes(&piece))?;
        if self.is_sequence {
            self.output.bytes(b"\n")?;
        }
        Ok(())
    }
}

/// [`LINE`], or less if that would cut a character of UTF-8.
fn line_len(letters: &[u8]) -> usize {
    let is_cut = |&start: &usize| {
        let chunk = letters[start..letters.len().min(start + TAIL + 1)]
            .utf8_chunks()
            .next();
        let first = chunk.and_then(|chunk| chunk.valid().chars().next());
        first.is_some_and(|character| start + character.len_utf8() > LINE)
    };
    match letters.get(LINE) {
        None => letters.len(),
        Some(next) if next.is_ascii() => LINE,
        Some(_) => (LINE - TAIL..LINE).find(is_cut).unwrap_or(LINE),
    }
}
