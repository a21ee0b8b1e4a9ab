//! Counting the mismatches between a pattern and a place in the text.

use crate::access::{Hint, Letters, Prefix, Suffixes};

/// A stretch of the pattern and a place where the text has the same letters.
#[derive(Clone, Debug)]
struct Anchor {
    offset: usize,
    position: usize,
    len: usize,
}

/// A pattern that is allowed some mismatches. Testing a place takes O(mismatches) however long
/// the pattern is.
#[derive(Clone, Debug)]
pub(super) struct Hamming<'a> {
    text: Letters<'a>,
    pattern: Vec<u8>,
    allowed: usize,
    /// A long pattern is cut into stretches that occur in the text, with one letter after each.
    /// The index can then jump over its matching letters (Landau and Vishkin's kangaroo method).
    anchors: Option<Vec<Anchor>>,
}

impl<'a> Hamming<'a> {
    /// `None` if it is already clear that the pattern occurs nowhere.
    pub(super) fn new(suffixes: &Suffixes<'a>, pattern: Vec<u8>, allowed: usize) -> Option<Self> {
        let text = suffixes.text;
        if pattern.len() > text.len() {
            return None;
        }
        let allowed = allowed.min(pattern.len());
        let mut anchors = None;
        if pattern.len() / text.tuning.jump > allowed {
            anchors = Some(cut(suffixes, &pattern, allowed)?);
        }
        Some(Self {
            text,
            pattern,
            allowed,
            anchors,
        })
    }

    pub(super) fn pattern(&self) -> &[u8] {
        &self.pattern
    }

    pub(super) fn allowed(&self) -> usize {
        self.allowed
    }

    /// The number of mismatches at `start`, if the pattern occurs there.
    #[inline]
    pub(super) fn mismatches(&self, start: usize) -> Option<usize> {
        let end = start + self.pattern.len();
        if end > self.text.len() {
            return None;
        }
        let mismatches = match &self.anchors {
            None => self.text.with(start..end, |it| self.by_comparing(it)),
            Some(anchors) => self.by_jumping(anchors, start),
        };
        (mismatches <= self.allowed && end <= self.text.record_around(start).end)
            .then_some(mismatches)
    }

    /// Every start at which the pattern occurs, by testing them all.
    pub(super) fn scan(&self) -> impl Iterator<Item = usize> {
        let (len, chunk_len) = (
            self.pattern.len(),
            self.text.tuning.chunk.max(self.pattern.len()),
        );
        (0..self.text.len())
            .step_by(chunk_len)
            .flat_map(move |first| {
                let window = self.text.window(first..first + chunk_len + len);
                (first..self.text.len().min(first + chunk_len)).filter(move |&start| {
                    let is_near = |letters| self.by_comparing(letters) <= self.allowed;
                    (self.anchors.is_some() || window.get(start..start + len).is_some_and(is_near))
                        && self.mismatches(start).is_some()
                })
            })
    }

    /// Exact up to the number allowed.
    #[inline]
    fn by_comparing(&self, window: &[u8]) -> usize {
        const ONES: u64 = u64::from_ne_bytes([1; 8]);
        const LOW_BITS: u64 = 0x7f * ONES;

        let ((words, tail), (text_words, text_tail)) =
            (self.pattern.as_chunks(), window.as_chunks());
        let mut mismatches = 0;
        for (&a, &b) in words.iter().zip(text_words) {
            let difference = u64::from_ne_bytes(a) ^ u64::from_ne_bytes(b);
            let nonzero = (((difference & LOW_BITS) + LOW_BITS) | difference) >> 7 & ONES;
            mismatches += (nonzero.wrapping_mul(ONES) >> 56) as usize;
            if mismatches > self.allowed {
                return mismatches;
            }
        }
        mismatches + tail.iter().zip(text_tail).filter(|(a, b)| a != b).count()
    }

    /// Exact up to the number allowed.
    fn by_jumping(&self, anchors: &[Anchor], start: usize) -> usize {
        let mut mismatches = 0;
        for anchor in anchors {
            let here = start + anchor.offset;
            let mut done = self.text.lce(anchor.position, here);
            while done < anchor.len {
                mismatches += 1;
                if mismatches > self.allowed {
                    return mismatches;
                }
                done += 1;
                done += self.text.lce(anchor.position + done, here + done);
            }
            if let Some(&letter) = self.pattern.get(anchor.offset + anchor.len) {
                mismatches += usize::from(Some(letter) != self.text.get(here + anchor.len));
            }
        }
        mismatches
    }
}

/// Cuts greedily. A stretch with its next letter occurs nowhere and so holds a mismatch wherever
/// the pattern is put: `None` if there are too many.
fn cut(suffixes: &Suffixes, pattern: &[u8], allowed: usize) -> Option<Vec<Anchor>> {
    let mut anchors = Vec::new();
    let mut offset = 0;
    while offset < pattern.len() {
        if anchors.len() > allowed {
            return None;
        }
        let Prefix { position, len } = suffixes.longest_prefix(&pattern[offset..], Hint::default());
        // A zero byte of the pattern does not match a separator.
        let end = suffixes.text.record_around(position).end;
        let len = len.min(end.saturating_sub(position));
        anchors.push(Anchor {
            offset,
            position,
            len,
        });
        offset += len + 1;
    }
    Some(anchors)
}
