//! Counting the mismatches of a long pattern in O(mismatches), by Landau and Vishkin's kangaroo
//! method.

use crate::access::{Hint, Letters, Prefix, Suffixes};

/// A stretch of the pattern, a place where the text has the same letters, and the letter after it.
#[derive(Clone, Debug)]
struct Anchor {
    offset: usize,
    position: usize,
    len: usize,
    next: Option<u8>,
}

/// A pattern cut into stretches that occur in the text, so that the index can jump over them.
#[derive(Clone, Debug)]
pub(super) struct Kangaroo<'a> {
    text: Letters<'a>,
    allowed: usize,
    anchors: Vec<Anchor>,
}

impl<'a> Kangaroo<'a> {
    /// Cuts greedily. A stretch with its next letter occurs nowhere, and so holds a mismatch
    /// wherever the pattern is put. The cutting stops once there are too many.
    pub(super) fn new(suffixes: &Suffixes<'a>, pattern: &[u8], allowed: usize) -> Self {
        let (text, mut anchors, mut offset) = (suffixes.text, Vec::new(), 0);
        while offset < pattern.len() && anchors.len() <= allowed + 1 {
            let Prefix { position, len } =
                suffixes.longest_prefix(&pattern[offset..], Hint::default());
            // A zero byte of the pattern does not match a separator.
            let len = len.min(text.record_around(position).end.saturating_sub(position));
            let next = pattern.get(offset + len).copied();
            anchors.push(Anchor {
                offset,
                position,
                len,
                next,
            });
            offset += len + 1;
        }
        Self {
            text,
            allowed,
            anchors,
        }
    }

    /// Whether the pattern is known to occur nowhere.
    pub(super) fn is_absent(&self) -> bool {
        self.anchors.len() > self.allowed + 1
    }

    /// The mismatches at `start`; exact up to the number allowed.
    pub(super) fn mismatches(&self, start: usize) -> usize {
        let mut mismatches = 0;
        for anchor in &self.anchors {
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
            if anchor.next.is_some() {
                mismatches += usize::from(anchor.next != self.text.get(here + anchor.len));
            }
        }
        mismatches
    }
}
