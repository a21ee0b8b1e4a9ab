//! The words of one length in a text: hashing them, and comparing them.

use std::ops::{Range, RangeInclusive};

use bytemuck::{Pod, cast_slice};
use text_index::common_prefix;

/// A byte or a token.
pub(crate) trait Letter: Pod + Into<u64> + Sync {}
impl Letter for u8 {}
impl Letter for u32 {}

/// The letter that pairs with each byte, or a number above all bytes if none does.
pub(crate) type Complement = [u16; 256];

/// The base of the rolling hash (Karp and Rabin), which is taken modulo 2^64.
const BASE: u64 = 0x9e37_79b9_7f4a_7c15;
const INVERSE: u64 = 0xf1de_83e1_9937_733d;
const _: () = assert!(BASE.wrapping_mul(INVERSE) == 1);

/// A word, by its hash and its start.
#[derive(Clone, Copy, Default)]
pub(super) struct Word {
    pub(super) hash: u64,
    pub(super) start: usize,
}

impl Word {
    /// On both strands, this holds of every word that is its own reverse complement.
    pub(super) fn may_be_palindrome(self) -> bool {
        self.hash & 1 == 1
    }
}

/// Every `len` consecutive letters that lie in one of a text's stretches.
pub(crate) struct Words<'a, T> {
    letters: &'a [T],
    pub(super) len: usize,
    /// Where words start: a range for each stretch that has any, in order.
    pub(super) starts: Vec<Range<usize>>,
    /// If there is one, a word and its reverse complement count as the same.
    complement: Option<Complement>,
    /// `BASE` to the power `len`.
    power: u64,
}

/// Consecutive words of a text, each equal to one of as many consecutive words of another.
pub(super) struct Agreement {
    pub(super) ours: Range<usize>,
    pub(super) theirs: Range<usize>,
}

impl<'a, T: Letter> Words<'a, T> {
    /// `len` is not 0. Stretches out of order, as a damaged index may give, are left out.
    pub(crate) fn new(
        letters: &'a [T],
        stretches: impl Iterator<Item = Range<usize>>,
        len: usize,
        complement: Option<Complement>,
    ) -> Self {
        let (mut starts, mut end) = (Vec::new(), 0);
        for stretch in stretches.filter(|stretch| stretch.len() >= len) {
            if stretch.start >= end {
                starts.push(stretch.start..stretch.end - len + 1);
                end = stretch.end;
            }
        }
        let power = (0..usize::BITS).rev().fold(1u64, |power, bit| {
            power
                .wrapping_mul(power)
                .wrapping_mul([1, BASE][len >> bit & 1])
        });
        Self {
            letters,
            len,
            starts,
            complement,
            power,
        }
    }

    pub(super) fn text_len(&self) -> usize {
        self.letters.len()
    }

    pub(super) fn has_strands(&self) -> bool {
        self.complement.is_some()
    }

    pub(super) fn count(&self) -> usize {
        self.starts.iter().map(Range::len).sum()
    }

    /// Gives `visit` the words that start in `part` and have one of `hashes`, in order, a
    /// `batch` or less at a time, until it gives false.
    pub(super) fn scan(
        &self,
        part: Range<usize>,
        hashes: &RangeInclusive<u64>,
        batch: &mut [Word],
        visit: impl FnMut(&mut [Word]) -> bool,
    ) -> bool {
        match &self.complement {
            None => self.scan_strands::<false>(part, hashes, &[0; 256], batch, visit),
            Some(complement) => self.scan_strands::<true>(part, hashes, complement, batch, visit),
        }
    }

    fn scan_strands<const BOTH: bool>(
        &self,
        part: Range<usize>,
        hashes: &RangeInclusive<u64>,
        complement: &Complement,
        batch: &mut [Word],
        mut visit: impl FnMut(&mut [Word]) -> bool,
    ) -> bool {
        let (least, span, power) = (*hashes.start(), hashes.end() - hashes.start(), self.power);
        let paired = |letter: u64| u64::from(complement[letter as u8 as usize]);
        let first = self
            .starts
            .partition_point(|starts| starts.end <= part.start);
        let mut count = 0;
        for starts in self.starts[first..]
            .iter()
            .take_while(|starts| starts.start < part.end)
        {
            let (mut start, end) = (starts.start.max(part.start), starts.end.min(part.end));
            // A word's hash is the sum of each letter times BASE^(letters from it to the end).
            // Between two words, these hold the hashes of the letters that both share.
            let (mut forward, mut reverse) = (0u64, 0u64);
            for &letter in &self.letters[start..start + self.len - 1] {
                forward = forward.wrapping_add(letter.into()).wrapping_mul(BASE);
                reverse = reverse
                    .wrapping_add(paired(letter.into()).wrapping_mul(power))
                    .wrapping_mul(INVERSE);
            }
            while start < end {
                let room = (batch.len() - count).min(end - start);
                let firsts = &self.letters[start..][..room];
                let lasts = &self.letters[start + self.len - 1..][..room];
                for (&first, &last) in firsts.iter().zip(lasts) {
                    let (first, last): (u64, u64) = (first.into(), last.into());
                    let mut hash = forward.wrapping_add(last).wrapping_mul(BASE);
                    forward = hash.wrapping_sub(first.wrapping_mul(power));
                    if BOTH {
                        let other = reverse.wrapping_add(paired(last).wrapping_mul(power));
                        reverse = other.wrapping_mul(INVERSE).wrapping_sub(paired(first));
                        hash = hash.min(other).wrapping_mul(BASE) & !1 | u64::from(hash == other);
                    }
                    // Whether a word is wanted is a coin toss, so nothing branches on it.
                    batch[count] = Word { hash, start };
                    count += usize::from(hash.wrapping_sub(least) <= span);
                    start += 1;
                }
                if 2 * count > batch.len() && !visit(&mut batch[..std::mem::take(&mut count)]) {
                    return false;
                }
            }
        }
        visit(&mut batch[..count])
    }

    /// Whether the word at `start` is its own reverse complement, and that counts.
    pub(super) fn is_palindrome(&self, start: usize) -> bool {
        let word = &self.letters[start..][..self.len];
        self.paired_prefix(word, word) == self.len
    }

    /// Our words from `ours` on, and below `limit`, as far as they equal the words of `other` from
    /// `theirs` on, or the reverse complements of those from `theirs` back.
    pub(super) fn agreement(
        &self,
        ours: usize,
        limit: usize,
        other: &Self,
        theirs: usize,
    ) -> Option<Agreement> {
        let letters = &self.letters[ours..self.starts_around(ours).end.min(limit) + self.len - 1];
        let around = other.starts_around(theirs);
        let words = |letters: usize| (letters >= self.len).then(|| letters - self.len + 1);

        let after = &other.letters[theirs..around.end + self.len - 1];
        let same = common_prefix(cast_slice(letters), cast_slice(after)) / size_of::<T>();
        let forward = words(same).map(|count| theirs..theirs + count);
        let theirs = forward.or_else(|| {
            let before = &other.letters[around.start..theirs + self.len];
            words(self.paired_prefix(letters, before)).map(|count| theirs + 1 - count..theirs + 1)
        })?;
        Some(Agreement {
            ours: ours..ours + theirs.len(),
            theirs,
        })
    }

    /// How many of the first letters of `a` pair with the last of `b`; on one strand, none.
    fn paired_prefix(&self, a: &[T], b: &[T]) -> usize {
        self.complement.as_ref().map_or(0, |complement| {
            let pair =
                |&(&x, &y): &(&T, &T)| u64::from(complement[x.into() as u8 as usize]) == y.into();
            a.iter().zip(b.iter().rev()).take_while(pair).count()
        })
    }

    fn starts_around(&self, start: usize) -> &Range<usize> {
        &self.starts[self.starts.partition_point(|starts| starts.end <= start)]
    }
}
