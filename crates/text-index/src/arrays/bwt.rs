//! The Burrows–Wheeler transform and its inverse.

use std::mem;

use rayon::prelude::*;

use super::{Integer, Sequence};
use crate::sort::integers::Codes;
use crate::storage::array::{Column, either_width};
use crate::storage::word::Word;
use crate::system::pages::Pages;
use crate::system::prefetch::{pipeline, prefetch};
use crate::{Error, Result};

/// The last column of the sorted rotations of a text followed by an end marker that is below every
/// letter, in the form that libdivsufsort and libsais give it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Bwt<T> {
    /// The row of the end marker: from 1 to the number of letters, or 0 if there are none.
    pub primary: usize,
    /// The column without the end marker.
    pub letters: Vec<T>,
}

/// The Burrows–Wheeler transform. The separators of an index are the letter 0. O(n).
///
/// ```
/// use text_index::arrays::{bwt, inverse_bwt};
///
/// let found = bwt(b"banana")?; // annb$aa
/// assert_eq!((found.primary, &found.letters[..]), (4, &b"annbaa"[..]));
/// assert_eq!(inverse_bwt(found.primary, &found.letters)?, b"banana");
/// # Ok::<(), text_index::Error>(())
/// ```
pub fn bwt<S: Sequence + ?Sized>(sequence: &S) -> Result<Bwt<S::Letter>> {
    sequence.verify()?;
    let sa = sequence.sa()?;
    let mut bwt = either_width!(Column, &sa.0, sa => last_column(&sequence.letters(), sa));
    sequence.spell(&mut bwt.letters)?;
    Ok(bwt)
}

fn last_column<T: Integer, W: Word>(text: &[T], sa: &[W]) -> Bwt<T> {
    const PIECE: usize = 1 << 16;
    let mut letters = bytemuck::zeroed_vec(text.len());
    let pieces = letters.par_chunks_mut(PIECE).zip(sa.par_chunks(PIECE));
    let whole = pieces
        .enumerate()
        .filter_map(|(number, (letters, suffixes))| {
            let mut whole = None;
            let fetch = |suffix: &W| prefetch(text, suffix.get().wrapping_sub(1));
            pipeline(suffixes, fetch, |k, suffix| match suffix.get() {
                0 => (letters[k], whole) = (text[text.len() - 1], Some(number * PIECE + k)),
                start => letters[k] = text[start - 1],
            });
            whole
        });
    let primary = whole.max().map_or(0, |rank| rank + 1);
    // The last letter comes before the marker's own rotation, which is the first row.
    letters[..primary].rotate_right(primary.min(1));
    Bwt { primary, letters }
}

/// The text whose [`bwt`] this is. O(n), and O(n log n) for integers that lie far apart.
///
/// # Errors
/// [`Error::NotABwt`] if there is none.
pub fn inverse_bwt<T: Integer>(primary: usize, letters: &[T]) -> Result<Vec<T>> {
    match (primary, letters.len()) {
        (0, 0) => Ok(Vec::new()),
        (_, len) if primary == 0 || primary > len => Err(Error::NotABwt),
        (_, len) if u32::try_from(len).is_ok() => {
            LastToFirst::<T, u32>::new(primary, letters)?.text()
        }
        _ => LastToFirst::<T, u64>::new(primary, letters)?.text(),
    }
}

/// A walk through the text takes a cache miss a letter. So a walk starts at every so many entries,
/// many go side by side, and each ends where another starts.
const SPACING: usize = 1 << 10;

/// The permutation that leads from each letter of the last column to the letter before it.
struct LastToFirst<T, W> {
    primary: usize,
    /// The place of each entry among the entries in stable order: the first column.
    places: Pages<W>,
    /// Each letter that occurs, and where its places end.
    letters: Vec<T>,
    ends: Vec<usize>,
}

/// The letters that one walk passes, last first, and the walk that it runs into.
#[derive(Clone)]
struct Walk<T> {
    letters: Vec<T>,
    /// Until the walk ends, the entry that it has come to.
    next: usize,
}

impl<T: Integer, W: Word> LastToFirst<T, W> {
    fn new(primary: usize, last: &[T]) -> Result<Self> {
        let codes = Codes::of(last);
        let mut counts = vec![(0, last[0]); codes.count()];
        for &letter in last {
            let count = &mut counts[codes.get(letter)];
            *count = (count.0 + 1, letter);
        }
        let (mut letters, mut ends, mut end) = (Vec::new(), Vec::new(), 0);
        for (count, letter) in counts.iter_mut().filter(|(count, _)| *count > 0) {
            end += mem::replace(count, end);
            letters.push(*letter);
            ends.push(end);
        }
        let mut places = Pages::zeroed(last.len())?;
        for (place, &letter) in places.iter_mut().zip(last) {
            let (next, _) = &mut counts[codes.get(letter)];
            *place = W::new(*next);
            *next += 1;
        }
        Ok(Self {
            primary,
            places,
            letters,
            ends,
        })
    }

    fn text(&self) -> Result<Vec<T>> {
        let len = self.places.len();
        let start = |next| Walk {
            letters: Vec::new(),
            next,
        };
        let mut walks: Vec<_> = (0..len).step_by(SPACING).map(start).collect();
        walks.par_chunks_mut(256).for_each(|walks| self.walk(walks));

        let (mut text, mut next) = (Vec::with_capacity(len), 0);
        loop {
            let walk = &mut walks[next / SPACING];
            text.append(&mut walk.letters);
            next = walk.next;
            if next == 0 {
                text.reverse();
                // The permutation of a true transform is a single cycle.
                return (text.len() == len).then_some(text).ok_or(Error::NotABwt);
            }
        }
    }

    fn walk(&self, walks: &mut [Walk<T>]) {
        const SIDE_BY_SIDE: usize = 32;
        let (places, mut waiting) = (&*self.places, walks.iter_mut());
        let mut walking: Vec<_> = waiting.by_ref().take(SIDE_BY_SIDE).collect();
        while !walking.is_empty() {
            walking.retain_mut(|walk| {
                let place = places[walk.next].get();
                walk.letters
                    .push(self.letters[self.ends.partition_point(|&end| end <= place)]);
                // Its row is one further, and the marker's row is not among the entries.
                walk.next = match place + 1 == self.primary {
                    true => 0,
                    false => place + usize::from(place < self.primary),
                };
                prefetch(places, walk.next);
                walk.next % SPACING != 0 || waiting.next().map(|next| *walk = next).is_some()
            });
        }
    }
}
