//! Making the wavelet tree from the suffixes in sorted order.

use rayon::prelude::*;

use super::code::{Code, NO_LETTER, ROOT};
use super::inner::InnerBuilder;
use super::root::RootBuilder;
use super::{Bwt, last_letter};
use crate::Result;
use crate::storage::word::Word;
use crate::system::prefetch::pipeline;
use crate::text::{Letters, StoredText};

/// The letters that one thread counts or fetches at a time.
const PIECE: usize = 1 << 14;

/// In a fetched symbol, that its rank is marked.
const MARKED: u16 = 1 << 9;

pub(in crate::kinds::fm) struct BwtBuilder {
    text: StoredText,
    code: Code,
    root: RootBuilder,
    inner: InnerBuilder,
    /// For each node, where its next digit goes.
    cursors: Vec<usize>,
    /// The symbols that are not yet in the tree, for want of a whole line.
    symbols: Vec<u16>,
}

impl BwtBuilder {
    pub(in crate::kinds::fm) fn new(text: &StoredText) -> Result<Self> {
        let is_dna = matches!(text, StoredText::Dna(_));
        let code = Code::choose(&count_letters(text), last_letter(text), is_dna);
        Ok(Self {
            text: text.clone(),
            root: RootBuilder::new(text.len())?,
            inner: InnerBuilder::new(code.inner_len)?,
            cursors: code.nodes.iter().map(|node| node.places.start).collect(),
            code,
            symbols: Vec::new(),
        })
    }

    /// About the bytes that the finished tree takes.
    pub(in crate::kinds::fm) fn size(&self) -> usize {
        self.text.len() / 2 + self.code.inner_len / 3
    }

    /// Appends the next suffixes. Those at multiples of `interval`, a power of two, are marked.
    pub(in crate::kinds::fm) fn push<W: Word>(&mut self, positions: &[W], interval: usize) {
        let waiting = self.symbols.len();
        self.symbols.resize(waiting + positions.len(), 0);
        let pieces = self.symbols[waiting..].par_chunks_mut(PIECE);
        let pieces = pieces.zip(positions.par_chunks(PIECE));
        pieces.for_each(|(symbols, positions)| match &self.text {
            StoredText::Dna(dna) => fetch(dna, |at| dna.get(at), positions, interval, symbols),
            StoredText::Bytes(bytes) => fetch(bytes, |at| bytes[at], positions, interval, symbols),
        });
        let whole = self.symbols.len() / RootBuilder::LINE * RootBuilder::LINE;
        self.insert(whole, whole / RootBuilder::LINE);
    }

    pub(in crate::kinds::fm) fn finish(mut self) -> Bwt {
        self.insert(self.symbols.len(), 1);
        Bwt {
            len: self.text.len(),
            last_letter: last_letter(&self.text),
            code: self.code,
            root: self.root.finish(),
            inner: self.inner.finish(),
        }
    }

    /// Moves the first `count` symbols into so many `lines` of the root, and the nodes below.
    fn insert(&mut self, count: usize, lines: usize) {
        let (nodes, mut set) = (&self.code.nodes[..], self.inner.setter());
        // A symbol's byte in the root, above which 16 says that its path goes on.
        let rows: [u8; 2 * MARKED as usize] = std::array::from_fn(|marked| {
            let symbol = (marked % usize::from(MARKED)).min(NO_LETTER);
            let digit = nodes[ROOT].digit_of(symbol).unwrap_or(0);
            let goes_on = nodes[ROOT].edges[digit].node as usize != ROOT;
            digit as u8 | u8::from(marked >= MARKED.into()) << 3 | u8::from(goes_on) << 4
        });
        let mut rest = &self.symbols[..count];
        for _ in 0..lines {
            let symbols;
            (symbols, rest) = rest.split_at(rest.len().min(RootBuilder::LINE));
            let mut line = [0; RootBuilder::LINE];
            for (row, &symbol) in line.iter_mut().zip(symbols) {
                *row = rows[usize::from(symbol) % rows.len()];
            }
            self.root.push(&line);
            if line.iter().fold(0, |any, row| any | row) < 16 {
                continue;
            }
            for (row, symbol) in line.iter().zip(symbols) {
                let mut node = nodes[ROOT].edges[usize::from(row % 8)].node as usize;
                while node != ROOT {
                    let digit = nodes[node].digit_of((symbol % MARKED).into());
                    let digit = digit.expect("every symbol of the text has a leaf");
                    set(self.cursors[node], digit);
                    self.cursors[node] += 1;
                    node = nodes[node].edges[digit].node as usize;
                }
            }
        }
        self.symbols.drain(..count);
    }
}

/// Sets each symbol to the letter before its position, with its mark.
#[inline(always)]
fn fetch<W: Word>(
    letters: &impl Letters,
    letter_at: impl Fn(usize) -> u8,
    positions: &[W],
    interval: usize,
    symbols: &mut [u16],
) {
    let start = |position: &W| letters.prefetch(position.get().saturating_sub(1));
    pipeline(positions, start, |k, position| {
        let before = position.get().checked_sub(1);
        let symbol = before.map_or(NO_LETTER as u16, |at| letter_at(at).into());
        symbols[k] = symbol | (u16::from(position.get() & (interval - 1) == 0) * MARKED);
    });
}

fn count_letters(text: &StoredText) -> [usize; 256] {
    let count_piece = |start: usize| {
        let mut letters = [0; PIECE];
        let letters = &mut letters[..PIECE.min(text.len() - start)];
        text.copy_into(start, letters);
        // With one table, equal neighbours would wait for each other.
        let mut tables = [[0u16; 256]; 4];
        let (fours, rest) = letters.as_chunks::<4>();
        for four in fours {
            (0..4).for_each(|k| tables[k][usize::from(four[k])] += 1);
        }
        (rest.iter()).for_each(|&letter| tables[0][usize::from(letter)] += 1);
        std::array::from_fn(|letter| tables.iter().map(|table| usize::from(table[letter])).sum())
    };
    let add = |a: [usize; 256], b: [usize; 256]| std::array::from_fn(|k| a[k] + b[k]);
    let starts = (0..text.len().div_ceil(PIECE)).into_par_iter();
    (starts.map(|piece| count_piece(piece * PIECE))).reduce(|| [0; 256], add)
}
