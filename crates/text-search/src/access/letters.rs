//! Reading and comparing the letters of an index, whether they are stored as bytes or packed.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::ops::Range;

use rmq_core::prefetch;
use text_index::{Alphabet, Records, TextIndex, common_prefix};

use super::work;
use crate::dna::base_prefix;
use crate::gallop::gallop;
use crate::tuning::Tuning;

/// Packed letters up to this many are unpacked on the stack.
const SHORT: usize = 128;

/// The text of an index of any kind. Nothing here unpacks more than it is asked for.
#[derive(Clone, Copy)]
pub(crate) struct Letters<'a> {
    pub(crate) index: &'a TextIndex,
    pub(crate) records: &'a Records,
    pub(crate) tuning: &'static Tuning,
    len: usize,
    /// The whole text, if the index can lend it.
    bytes: Option<&'a [u8]>,
}

impl<'a> Letters<'a> {
    pub(crate) fn new(index: &'a TextIndex) -> Self {
        // Asking for no letters shows whether they would have to be unpacked.
        let lent = |range| match index.extract(range) {
            Cow::Borrowed(bytes) => Some(bytes),
            Cow::Owned(_) => None,
        };
        Self {
            index,
            records: index.records(),
            tuning: &Tuning::SHIPPED,
            len: index.len(),
            bytes: lent(0..0).and_then(|_| lent(0..index.len())),
        }
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.len
    }

    pub(crate) fn alphabet(&self) -> Alphabet {
        self.index.alphabet()
    }

    /// The longest that a match is expected to be by chance in DNA: the logarithm to base 4.
    #[inline]
    pub(crate) fn chance_length(&self) -> usize {
        self.len.max(1).ilog2() as usize / 2 + 1
    }

    /// The positions of the record that holds `position`, or that ends on it.
    #[inline]
    pub(crate) fn record_around(&self, position: usize) -> Range<usize> {
        self.records.range(self.records.locate(position).0)
    }

    /// Whether `letters` holds the byte that separates records, and so occurs in none of them.
    #[inline]
    pub(crate) fn holds_separator(&self, letters: &[u8]) -> bool {
        self.records.len() > 1 && memchr::memchr(0, letters).is_some()
    }

    /// Starts to bring a letter into the cache. A position past the text is harmless.
    #[inline]
    pub(crate) fn prefetch(&self, position: usize) {
        match self.bytes {
            Some(bytes) => prefetch(bytes, position),
            None => self.index.prefetch(position),
        }
    }

    /// The letter at `position`, unless that is past the text.
    #[inline]
    pub(crate) fn get(&self, position: usize) -> Option<u8> {
        (position < self.len).then(|| self.with(position..position + 1, |letter| letter[0]))
    }

    /// Calls `read` with the letters of a range in the text. A short range allocates nothing.
    #[inline(always)]
    pub(crate) fn with<T>(&self, range: Range<usize>, read: impl FnOnce(&[u8]) -> T) -> T {
        work::count(range.len());
        let (mut short, long);
        read(match self.bytes {
            Some(bytes) => &bytes[range],
            None if range.len() <= SHORT => {
                short = [0; SHORT];
                self.index
                    .extract_into(range.start, &mut short[..range.len()]);
                &short[..range.len()]
            }
            None => {
                long = self.index.extract(range);
                &long
            }
        })
    }

    /// The letters of a range, cut at the end of the text, and more if that costs nothing.
    pub(crate) fn window(&self, range: Range<usize>) -> Window<'a> {
        let range = range.start.min(self.len)..range.end.min(self.len);
        let (start, letters) = match self.bytes {
            Some(bytes) => (0, Cow::Borrowed(bytes)),
            None => (range.start, self.index.extract(range)),
        };
        Window { start, letters }
    }

    /// The longest common extension, and 0 if either position is past the text.
    #[inline]
    pub(crate) fn lce(&self, i: usize, j: usize) -> usize {
        work::count(1);
        match self.len.saturating_sub(i.max(j)) {
            0 => 0,
            room => self.index.lce(i, j).min(room),
        }
    }

    /// The order of two suffixes in the suffix array.
    #[inline]
    pub(crate) fn compare_suffixes(&self, i: usize, j: usize) -> Ordering {
        work::count(1);
        self.index.compare_suffixes(i, j)
    }

    /// How many letters of `pattern` the joined text has from `position` on, by comparing them.
    #[inline]
    pub(crate) fn common_prefix(&self, pattern: &[u8], position: usize) -> usize {
        let rest = position.min(self.len)..self.len.min(position + pattern.len());
        let Some(bytes) = self.bytes else {
            return self.count_while(rest, |done, block| common_prefix(&pattern[done..], block));
        };
        let len = common_prefix(pattern, &bytes[rest.start..]);
        work::count(len);
        len
    }

    /// How many letters at the end of `letters` the text has before `position`, by comparing them.
    /// There must be as many there.
    #[inline]
    pub(crate) fn common_suffix_with(&self, letters: &[u8], position: usize) -> usize {
        let before = position - letters.len()..position;
        self.with(before, |own| common_suffix(letters, own))
    }

    /// The length, up to `limit`, of the common suffix of the texts before `i` and before `j`, in
    /// O(log length). The `limit` letters before each must lie in one record.
    #[inline]
    pub(crate) fn common_suffix(&self, i: usize, j: usize, limit: usize) -> usize {
        let by_comparing = |i: usize, j: usize, limit: usize| {
            self.with(i - limit..i, |it| self.common_suffix_with(it, j))
        };
        let direct = self.tuning.direct;
        let len = by_comparing(i, j, limit.min(direct));
        if len < direct {
            return len;
        }
        // In strides, since a probe of the index costs as much as comparing that many letters.
        let agree = |len| self.lce(i - len, j - len) >= len;
        let len = len + direct * gallop((limit - len) / direct, |k| agree(len + k * direct));
        len + by_comparing(i - len, j - len, (limit - len).min(direct - 1))
    }

    /// How many letters at the front of `range` are bases.
    pub(crate) fn bases(&self, range: Range<usize>) -> usize {
        self.count_while(range, |_, block| base_prefix(block))
    }

    /// How many letters at the front of `range` pass a test. `passing` is given the number so far
    /// and the next block, and says how many at its front do. The blocks start short and grow.
    #[inline]
    pub(crate) fn count_while(
        &self,
        range: Range<usize>,
        passing: impl Fn(usize, &[u8]) -> usize,
    ) -> usize {
        let (mut done, mut step) = (0, self.tuning.block.min(SHORT / 4));
        while done < range.len() {
            let start = range.start + done;
            let block = start..range.end.min(start + step);
            let passed = self.with(block.clone(), |letters| passing(done, letters));
            done += passed;
            if passed < block.len() {
                break;
            }
            step = self.tuning.chunk.min(2 * step);
        }
        done
    }
}

/// The length of the common suffix of two strings that are equally long.
#[inline]
fn common_suffix(a: &[u8], b: &[u8]) -> usize {
    let ((a_head, a_words), (b_head, b_words)) = (a.as_rchunks::<8>(), b.as_rchunks::<8>());
    let mut len = 0;
    for (&a, &b) in a_words.iter().rev().zip(b_words.iter().rev()) {
        match u64::from_le_bytes(a) ^ u64::from_le_bytes(b) {
            0 => len += 8,
            difference => return len + difference.leading_zeros() as usize / 8,
        }
    }
    let pairs = a_head.iter().rev().zip(b_head.iter().rev());
    len + pairs.take_while(|(a, b)| a == b).count()
}

impl std::fmt::Debug for Letters<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.index.fmt(f)
    }
}

/// A stretch of the text as bytes, addressed by positions of the whole.
pub(crate) struct Window<'a> {
    start: usize,
    letters: Cow<'a, [u8]>,
}

impl Window<'_> {
    /// The letters from `position` to the end of the window, which are none if it lies outside.
    #[inline(always)]
    pub(crate) fn from(&self, position: usize) -> &[u8] {
        let offset = position.wrapping_sub(self.start);
        self.letters.get(offset..).unwrap_or_default()
    }

    /// The letters of a range, if the window holds them all.
    #[inline(always)]
    pub(crate) fn get(&self, range: Range<usize>) -> Option<&[u8]> {
        self.from(range.start).get(..range.len())
    }
}
