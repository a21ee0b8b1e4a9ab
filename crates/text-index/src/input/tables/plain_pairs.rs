//! The fast path for pair files: lines as a program writes them, read eight bytes at a time.
//!
//! It never reports an error. It stops at the first line that it is not sure of, and leaves that
//! one to the general path.

use std::collections::HashMap;
use std::hash::{BuildHasherDefault, Hasher};
use std::ops::Range;

use crate::Records;
use crate::input::Base;

/// Eight copies of the byte 1.
const ONES: u64 = u64::MAX / 255;

/// The table of names stops growing here, so that memory stays bounded.
const MAX_CACHED_NAMES: usize = 1 << 20;

pub(super) struct PlainPairs<'a> {
    records: &'a Records,
    first: usize,
    /// Whether a position was given with no record.
    pub(super) has_offsets: bool,
    separators: Separators,
    /// The names met so far, by the hash of their bytes.
    names: HashMap<u64, Named<'a>, BuildHasherDefault<Prehashed>>,
}

struct Named<'a> {
    name: &'a [u8],
    range: Range<usize>,
}

impl<'a> PlainPairs<'a> {
    pub(super) fn new(records: &'a Records, base: Base) -> Self {
        Self {
            records,
            first: base.first(),
            has_offsets: false,
            separators: Separators::new(records),
            names: HashMap::default(),
        }
    }

    /// Appends the pairs of the plain lines that start `bytes`, and returns those lines' length.
    pub(super) fn read(
        &mut self,
        bytes: &[u8],
        delimiter: u8,
        pairs: &mut Vec<(usize, usize)>,
    ) -> usize {
        let mut rest = bytes;
        while let Some((i, after)) = self.position(rest, delimiter)
            && let Some((j, after)) = self.position(after, b'\n')
        {
            pairs.push((i, j));
            rest = after;
        }
        bytes.len() - rest.len()
    }

    /// Reads a position and the byte `end`, and returns what follows them too.
    #[inline(always)]
    fn position<'b>(&mut self, bytes: &'b [u8], end: u8) -> Option<(usize, &'b [u8])> {
        if let Some((number, rest)) = digits(bytes, end) {
            let position = number.checked_sub(self.first)?;
            self.has_offsets = true;
            return self.is_letter(position).then_some((position, rest));
        }
        let (len, hash) = scan_name(bytes)?;
        let (name, rest) = (&bytes[..len], &bytes[len + 1..]);
        let (number, rest) = digits(rest, end)?;
        let range = match self.names.get(&hash) {
            // A name shorter than a word is its own hash.
            Some(seen) if seen.name.len() == len && (len < 8 || seen.name == name) => {
                seen.range.clone()
            }
            _ => self.look_up(name, hash)?,
        };
        let offset = number.checked_sub(self.first)?;
        (offset < range.len()).then(|| (range.start + offset, rest))
    }

    #[inline(always)]
    fn is_letter(&self, position: usize) -> bool {
        position < self.records.text_len()
            && (!self.separators.may_hold(position) || self.records.remaining(position) > 0)
    }

    /// The positions of the one record with this name, if no rule of the general path could split it.
    #[cold]
    fn look_up(&mut self, name: &[u8], hash: u64) -> Option<Range<usize>> {
        let is_plain = |byte: &u8| byte.is_ascii_graphic() && !b",;\"".contains(byte);
        if !name.iter().all(is_plain) || name.starts_with(b"#") {
            return None;
        }
        let mut numbers = self.records.named(str::from_utf8(name).ok()?);
        let (Some(number), None) = (numbers.next(), numbers.next()) else {
            return None;
        };
        let record = self.records.get(number);
        if self.names.len() < MAX_CACHED_NAMES {
            let (name, range) = (record.name.as_bytes(), record.range());
            self.names.insert(hash, Named { name, range });
        }
        Some(record.range())
    }
}

/// Reads 1 to 15 digits and the byte `end`, and returns what follows them too.
#[inline(always)]
fn digits(bytes: &[u8], end: u8) -> Option<(usize, &[u8])> {
    const POWERS: [u64; 9] = [
        1,
        10,
        100,
        1_000,
        10_000,
        100_000,
        1_000_000,
        10_000_000,
        100_000_000,
    ];
    let window: &[u8; 16] = bytes.first_chunk()?;
    let (words, _) = window.as_chunks();
    let (mut value, mut len) = leading_digits(words[0])?;
    if window[len] != end {
        if len < 8 {
            return None;
        }
        let (low, more) = leading_digits(words[1])?;
        (value, len) = (value * POWERS[more] + low, len + more);
        if window.get(len) != Some(&end) {
            return None;
        }
    }
    Some((value.try_into().ok()?, &bytes[len + 1..]))
}

/// The value and the number of the digits that start `word`, if there is one.
#[inline(always)]
fn leading_digits(word: [u8; 8]) -> Option<(u64, usize)> {
    let values = u64::from_le_bytes(word) ^ (ONES * u64::from(b'0'));
    // Adding 0x76 sets the top bit of a byte from 10 up. A carry spoils only later bytes.
    let others = (values.wrapping_add(ONES * 0x76) | values) & (ONES * 0x80);
    let len = others.trailing_zeros() / 8;
    if len == 0 {
        return None;
    }
    // Shift the digits to the end, then join neighbours: into pairs, fours, and all eight.
    let ones = values << (64 - 8 * len);
    let pairs = (ones.wrapping_mul(10 << 8 | 1) >> 8) & 0x00ff_00ff_00ff_00ff;
    let fours = (pairs.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_ffff_0000_ffff;
    Some((fours.wrapping_mul(10_000 << 32 | 1) >> 32, len as usize))
}

/// The length and the hash of the bytes before the first colon, if that is near.
#[inline(always)]
fn scan_name(bytes: &[u8]) -> Option<(usize, u64)> {
    const MAX_WORDS: usize = 32;
    let mut hash = 0;
    for (k, word) in bytes.as_chunks().0.iter().take(MAX_WORDS).enumerate() {
        let word = u64::from_le_bytes(*word);
        let differences = word ^ (ONES * u64::from(b':'));
        let colons = differences.wrapping_sub(ONES) & !differences & (ONES * 0x80);
        if colons != 0 {
            let len = colons.trailing_zeros() / 8;
            return Some((8 * k + len as usize, hash ^ (word & ((1 << (8 * len)) - 1))));
        }
        hash = mix(hash ^ word);
    }
    None
}

#[inline(always)]
fn mix(word: u64) -> u64 {
    let product = u128::from(word) * 0x9e37_79b9_7f4a_7c15;
    (product >> 64) as u64 ^ product as u64
}

/// Spreads the bits of a key that is already a hash.
#[derive(Default)]
struct Prehashed(u64);

impl Hasher for Prehashed {
    fn write(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            self.write_u64(byte.into());
        }
    }

    #[inline]
    fn write_u64(&mut self, word: u64) {
        self.0 = mix(self.0 ^ word);
    }

    #[inline]
    fn finish(&self) -> u64 {
        self.0
    }
}

/// One bit for each block of the text, set if it holds a separator. With many more blocks than
/// records, few offsets need a search among the records.
struct Separators {
    bits: Vec<u64>,
    block_log: u32,
}

impl Separators {
    fn new(records: &Records) -> Self {
        const MAX_BLOCKS: usize = 1 << 27;
        let blocks = records.len().saturating_mul(128).min(MAX_BLOCKS);
        let block_log = (records.text_len() / blocks).max(1).ilog2();
        let mut bits = vec![0; (records.text_len() >> block_log) / 64 + 1];
        for number in 0..records.len() - 1 {
            let block = records.range(number).end >> block_log;
            bits[block / 64] |= 1 << (block % 64);
        }
        Self { bits, block_log }
    }

    #[inline(always)]
    fn may_hold(&self, position: usize) -> bool {
        let block = position >> self.block_log;
        self.bits[block / 64] >> (block % 64) & 1 == 1
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn digits_agree_with_the_standard_parser_at_every_length() {
        let mut rng = fastrand::Rng::with_seed(2);
        for len in 0..=17 {
            for after in 0..=u8::MAX {
                let number: String = (0..len).map(|_| rng.digit(10)).collect();
                let line = [number.as_bytes(), &[after], &[b'x'; 16]].concat();
                let expected = number.parse().ok().filter(|_| len < 16 && after == b'\t');
                assert_eq!(digits(&line, b'\t').map(|(value, _)| value), expected);
            }
        }
    }
}
