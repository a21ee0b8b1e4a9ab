//! Sorting entries that fit in cache by their keys.

use std::mem;

use super::entry::{Entry, MOST_KEY_BITS};

const DIGITS: usize = 3;
const DIGIT_BITS: u32 = MOST_KEY_BITS / DIGITS as u32;
const VALUES: usize = 1 << DIGIT_BITS;

/// Fewer entries than this are sorted sooner than the counters are summed.
const FEW: usize = 400;

/// Sorts by key, lowest digit first, with no branch that depends on the keys. Entries that tie
/// stay in text order.
#[inline]
pub(super) fn sort_by_key(entries: &mut [Entry], scratch: &mut Vec<Entry>) {
    if entries.len() < FEW {
        return entries.sort_unstable();
    }
    if scratch.len() < entries.len() {
        scratch.resize(entries.len(), 0);
    }
    radix_sort(entries, &mut scratch[..entries.len()]);
}

fn radix_sort(entries: &mut [Entry], scratch: &mut [Entry]) {
    let mut next = [[0u32; VALUES]; DIGITS];
    for (&entry, copy) in entries.iter().zip(&mut *scratch) {
        next[0][digit::<0>(entry)] += 1;
        next[1][digit::<1>(entry)] += 1;
        next[2][digit::<2>(entry)] += 1;
        *copy = entry;
    }
    let mut starts = [0; DIGITS];
    for value in 0..VALUES {
        for (next, start) in next.iter_mut().zip(&mut starts) {
            (next[value], *start) = (*start, *start + next[value]);
        }
    }
    scatter::<0>(scratch, entries, &mut next[0]);
    scatter::<1>(entries, scratch, &mut next[1]);
    scatter::<2>(scratch, entries, &mut next[2]);
}

#[inline(always)]
fn scatter<const DIGIT: u32>(from: &[Entry], to: &mut [Entry], next: &mut [u32; VALUES]) {
    let mut place = |entry: Entry| {
        let next = &mut next[digit::<DIGIT>(entry)];
        mem::replace(next, *next + 1) as usize
    };
    // A few places are found before any is written to, so that no load waits behind those stores.
    let (fours, rest) = from.as_chunks();
    for &[a, b, c, d] in fours {
        let places = [place(a), place(b), place(c), place(d)];
        (to[places[0]], to[places[1]], to[places[2]], to[places[3]]) = (a, b, c, d);
    }
    rest.iter().for_each(|&entry| to[place(entry)] = entry);
}

#[inline(always)]
fn digit<const DIGIT: u32>(entry: Entry) -> usize {
    (entry >> (u64::BITS - MOST_KEY_BITS + DIGIT * DIGIT_BITS)) as usize % VALUES
}
