//! The reference's seeds, sorted by their hashes.

use std::ops::Range;

use rayon::prelude::*;
use rmq_core::prefetch;

use super::sampling::Sampling;
use crate::access::{Letters, work};
use crate::dna::is_base;

/// The low bits of a slot, which are a Bloom filter of its entries.
const FILTER_BITS: u32 = 24;

/// About 11 bytes a seed. Most look-ups of an absent seed end at the first cache miss.
pub(super) struct SeedTable<'a> {
    pub(super) text: Letters<'a>,
    pub(super) sampling: Sampling,
    /// The high bits of a seed's hash, over its number. A crowd of seeds with the same hash is
    /// sorted by the period of letters before each.
    entries: Vec<u64>,
    number_bits: u32,
    /// For each value of the highest bits of a hash, its first entry over a filter.
    slots: Vec<u64>,
    slot_shift: u32,
}

impl<'a> SeedTable<'a> {
    pub(super) fn new(text: Letters<'a>, sampling: Sampling, bases_only: bool) -> Self {
        let seeds = (text.len() + 1).saturating_sub(sampling.seed_len);
        let seeds = seeds.div_ceil(sampling.reference_step);
        let number_bits = seeds.max(8).ilog2() + 1;
        let mut table = Self {
            text,
            sampling,
            entries: Vec::new(),
            number_bits,
            slots: Vec::new(),
            slot_shift: u64::BITS - (number_bits - 2),
        };
        let mut entries = table.hash_seeds(seeds, bases_only);
        entries.par_sort_unstable();
        entries.truncate(entries.partition_point(|&entry| entry != u64::MAX));
        table.sort_crowds(&mut entries);
        table.slots = table.slots_of(&entries);
        table.entries = entries;
        table
    }

    /// An entry for each seed. It is all ones for one that starts in a gap of the assembly.
    fn hash_seeds(&self, seeds: usize, bases_only: bool) -> Vec<u64> {
        let (step, len) = (self.sampling.reference_step, self.sampling.seed_len);
        let per_chunk = self.text.tuning.chunk.div_ceil(step);
        let mut entries = vec![0; seeds];
        let chunks = entries.par_chunks_mut(per_chunk).enumerate();
        chunks.for_each(|(chunk, entries)| {
            let first = chunk * per_chunk;
            let window = (self.text).window(first * step..(first + per_chunk) * step + len);
            for (number, entry) in (first..).zip(entries) {
                let letters = window.from(number * step);
                *entry = match bases_only && !is_base(letters[0]) {
                    true => u64::MAX,
                    false => self.key(letters) << self.number_bits | number as u64,
                };
            }
        });
        entries
    }

    fn sort_crowds(&self, entries: &mut [u64]) {
        let same = |a: &u64, b: &u64| (a ^ b) >> self.number_bits == 0;
        let crowds = entries.chunk_by_mut(same);
        let crowds: Vec<_> = crowds
            .filter(|it| it.len() > self.text.tuning.crowd)
            .collect();
        let before = |&entry: &u64| self.position(entry).checked_sub(self.sampling.period());
        // Unlike the standard sort, rayon's bears the contradictions of a damaged index.
        crowds.into_par_iter().for_each(|crowd| {
            crowd.par_sort_unstable_by(|a, b| match (before(a), before(b)) {
                (Some(a), Some(b)) => self.text.compare_suffixes(a, b),
                (a, b) => a.cmp(&b),
            });
        });
    }

    fn slots_of(&self, entries: &[u64]) -> Vec<u64> {
        let mut slots = vec![0; (1 << (u64::BITS - self.slot_shift)) + 1];
        for &entry in entries {
            let key = entry >> self.number_bits;
            let slot = &mut slots[self.slot(key)];
            *slot = (*slot | filter(key)) + (1 << FILTER_BITS);
        }
        let mut before = 0;
        for slot in &mut slots {
            let count = *slot >> FILTER_BITS << FILTER_BITS;
            *slot = *slot - count + before;
            before += count;
        }
        slots
    }

    /// The hash of the seed at the front of `letters`.
    #[inline(always)]
    pub(super) fn key(&self, letters: &[u8]) -> u64 {
        const ODD: [u64; 2] = [0x9e37_79b9_7f4a_7c15, 0xd6e8_feb8_6659_fd93];
        let mix = |hash: u64, words: &[u8; 16]| {
            let words = u128::from_le_bytes(*words);
            let (low, high) = (words as u64 ^ ODD[0], (words >> 64) as u64 ^ ODD[1]);
            let product = u128::from(low ^ hash) * u128::from(high);
            product as u64 ^ (product >> 64) as u64
        };
        let seed = &letters[..self.sampling.seed_len];
        let last = seed.last_chunk().copied().unwrap_or_else(|| {
            let mut padded = [0; 16];
            padded[..seed.len()].copy_from_slice(seed);
            padded
        });
        let earlier = seed[..seed.len() - 1].as_chunks().0;
        mix(earlier.iter().fold(0, mix), &last).wrapping_mul(ODD[0]) >> self.number_bits
    }

    #[inline(always)]
    fn slot(&self, key: u64) -> usize {
        (key << self.number_bits >> self.slot_shift) as usize
    }

    #[inline(always)]
    fn position(&self, entry: u64) -> usize {
        (entry & !(u64::MAX << self.number_bits)) as usize * self.sampling.reference_step
    }

    /// Starts to fetch what [`entries_near`](Self::entries_near) reads.
    #[inline(always)]
    pub(super) fn prefetch(&self, key: u64) {
        prefetch(&self.slots, self.slot(key));
    }

    /// The entries that may have `key`, if any may. They start to load.
    #[inline(always)]
    pub(super) fn entries_near(&self, key: u64) -> Option<Range<usize>> {
        let (slot, wanted) = (self.slot(key), filter(key));
        (self.slots[slot] & wanted == wanted).then(|| {
            let [start, end] = [slot, slot + 1].map(|it| (self.slots[it] >> FILTER_BITS) as usize);
            prefetch(&self.entries, start);
            start..end
        })
    }

    /// The positions of the seeds among `near` that have `key`. Those that follow `context`, a
    /// period of letters, may be left out: that keeps a periodic text from taking quadratic time.
    #[inline]
    pub(super) fn positions(
        &self,
        key: u64,
        near: Range<usize>,
        context: Option<&[u8]>,
    ) -> impl Iterator<Item = usize> {
        let near = &self.entries[near];
        let rest = &near[near.partition_point(|entry| entry >> self.number_bits < key)..];
        let same = &rest[..rest.partition_point(|entry| entry >> self.number_bits == key)];
        let mut following = 0..0;
        if let Some(context) = context.filter(|_| same.len() > self.text.tuning.crowd) {
            let order = |&entry: &u64| {
                let end = self.position(entry);
                let start = end.checked_sub(context.len())?;
                Some(self.text.with(start..end, |letters| letters.cmp(context)))
            };
            let start = same.partition_point(|it| order(it).is_none_or(|it| it.is_lt()));
            let len = same[start..].partition_point(|it| order(it).is_some_and(|it| it.is_eq()));
            following = start..start + len;
        }
        work::count(same.len() - following.len());
        let others = same[..following.start].iter().chain(&same[following.end..]);
        others.map(|&entry| self.position(entry))
    }
}

/// The two bits that stand for a key in its slot's filter.
#[inline(always)]
fn filter(key: u64) -> u64 {
    let bit = |five_bits: u64| 1 << ((five_bits & 31) * u64::from(FILTER_BITS) / 32);
    bit(key) | bit(key >> 5)
}
