//! Telling beforehand which sorter will be faster.
//!
//! libsais takes about the same time on any text, most of it on one thread. The bucket sorter uses
//! every thread, but pays for each suffix that ties after its first key, and more if it ties with
//! many. A few hundred places show how common that is.

use std::collections::HashMap;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use rayon::prelude::*;

use super::strings::scramble;
use crate::text::packed_dna::LETTERS_PER_RUN;
use crate::text::two_bit::is_base;

/// A shorter text stays in cache, where libsais is as fast.
const SHORT: usize = 1 << 20;

const PLACES: usize = 256;

/// A place is so many words in a row, and the text is read in steps of this length. So each copy of a
/// place is met once.
const STEP: usize = 128;

/// The letters that the first sort of a bin orders by.
const DNA_WORD: usize = 22;
const OTHER_WORD: usize = 6;

pub(super) fn favours_buckets(text: &[u8], threads: usize) -> bool {
    if text.len() < SHORT {
        return false;
    }
    let place =
        |k: usize| &text[scramble(k as u64) % (text.len() - STEP - DNA_WORD)..][..STEP + DNA_WORD];
    let places: Vec<_> = (0..PLACES).map(place).collect();
    let is_dna = are_dna(&places);
    let word = if is_dna { DNA_WORD } else { OTHER_WORD };
    let words = |place| <[u8]>::windows(place, word).take(STEP);

    let counts: HashMap<_, _> = places
        .iter()
        .copied()
        .flat_map(words)
        .map(|word| (word, AtomicUsize::new(0)))
        .collect();
    text.par_chunks_exact(STEP).for_each(|letters| {
        if let Some(count) = counts.get(&letters[..word]) {
            count.fetch_add(1, Relaxed);
        }
    });
    let gain = |place| {
        let copies = words(place).map(|word| counts[word].load(Relaxed)).sum();
        let is_run = place[2..] == place[..place.len() - 2];
        gain(copies, is_run, is_dna, threads as f64)
    };
    places.into_iter().map(gain).sum::<f64>() > 0.0
}

fn are_dna(places: &[&[u8]]) -> bool {
    let pairs = || places.iter().flat_map(|place| place.windows(2));
    let runs = pairs().filter(|pair| pair[0] != pair[1] && !is_base(pair[1]));
    runs.count() <= pairs().count() / LETTERS_PER_RUN
}

/// The nanoseconds that the bucket sorter saves on a suffix whose first key occurs so many times,
/// or that lies in a run. The figures are fitted to the benchmarks' texts.
fn gain(copies: usize, is_run: bool, is_dna: bool, threads: f64) -> f64 {
    let (libsais, buckets) = match copies {
        _ if is_run => (12.0 + 12.0 / threads, 65.0),
        0 | 1 => (46.0 + 40.0 / threads, 42.0),
        // Its keys are long enough to reach an anchor.
        _ if is_dna => (46.0 + 40.0 / threads, 105.0 + 5.0 * (copies as f64).log2()),
        _ => (46.0 + 40.0 / threads, 100.0 + 15.0 * (copies as f64).log2()),
    };
    libsais - buckets / threads
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn libsais_gets_short_texts_and_those_of_many_copies_unless_threads_are_many() {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut random = |letters: &[u8], len| -> Vec<u8> {
            (0..len)
                .map(|_| letters[rng.usize(..letters.len())])
                .collect()
        };
        let bases = random(b"ACGT", SHORT);
        let gapped = [&bases[..], &vec![b'N'; SHORT / 4]].concat();
        let satellite = bases[..171].repeat(SHORT / 100);
        let cases = [
            (&bases[..SHORT / 2], 2, false),
            (&bases, 1, true),
            (&gapped, 2, true),
            (&random(b"ACDEFGHIKLMNPQRSTVWY", SHORT), 2, true),
            (&random(b"ab", SHORT), 2, false),
            (&vec![b'A'; SHORT], 2, false),
            (&bases[..SHORT / 4].repeat(4), 2, true),
            (&satellite, 2, false),
            (&satellite, 32, true),
        ];
        for (k, (text, threads, expected)) in cases.into_iter().enumerate() {
            assert_eq!(favours_buckets(text, threads), expected, "case {k}");
        }
    }
}
