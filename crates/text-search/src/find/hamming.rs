//! Counting the mismatches between a pattern and a place in the text.

use crate::view::View;

/// Comparing this many letters directly costs about as much as one jump through the index.
const JUMP: usize = if cfg!(test) { 2 } else { 256 };

/// A stretch of the pattern and a place where the text has the same letters.
#[derive(Debug)]
struct Anchor {
    offset: usize,
    position: usize,
    len: usize,
}

/// A pattern that is allowed some mismatches. Testing a place takes O(mismatches) however long
/// the pattern is.
#[derive(Debug)]
pub(super) struct Hamming<'a> {
    view: View<'a>,
    pattern: Vec<u8>,
    allowed: usize,
    /// A long pattern is cut into stretches that occur in the text, with one letter after each.
    /// The index can then jump over its matching letters (Landau and Vishkin's kangaroo method).
    anchors: Option<Vec<Anchor>>,
}

impl<'a> Hamming<'a> {
    /// `None` if it is already clear that the pattern occurs nowhere.
    pub(super) fn new(view: View<'a>, pattern: Vec<u8>, allowed: usize) -> Option<Self> {
        if pattern.len() > view.len() {
            return None;
        }
        let allowed = allowed.min(pattern.len());
        let mut anchors = None;
        if pattern.len() / JUMP > allowed {
            anchors = Some(cut(&view, &pattern, allowed)?);
        }
        Some(Self {
            view,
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
        let window = self.view.text.get(start..end)?;
        let mismatches = match &self.anchors {
            None => self.by_comparing(window),
            Some(anchors) => self.by_jumping(anchors, start),
        };
        (mismatches <= self.allowed && end <= self.view.record_around(start).end)
            .then_some(mismatches)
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
            let mut done = self.view.lce(anchor.position, here);
            while done < anchor.len {
                mismatches += 1;
                if mismatches > self.allowed {
                    return mismatches;
                }
                done += 1;
                done += self.view.lce(anchor.position + done, here + done);
            }
            if let Some(&letter) = self.pattern.get(anchor.offset + anchor.len) {
                mismatches += usize::from(letter != self.view.text[here + anchor.len]);
            }
        }
        mismatches
    }
}

/// Cuts greedily. A stretch with its next letter occurs nowhere and so holds a mismatch wherever
/// the pattern is put: `None` if there are too many.
fn cut(view: &View, pattern: &[u8], allowed: usize) -> Option<Vec<Anchor>> {
    let mut anchors = Vec::new();
    let mut offset = 0;
    while offset < pattern.len() {
        if anchors.len() > allowed {
            return None;
        }
        let (position, len) = view.longest_prefix(&pattern[offset..], 0..view.len(), 0);
        // A zero byte of the pattern does not match a separator.
        let len = len.min(view.record_around(position).end.saturating_sub(position));
        anchors.push(Anchor {
            offset,
            position,
            len,
        });
        offset += len + 1;
    }
    Some(anchors)
}
