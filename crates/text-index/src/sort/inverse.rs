//! The rank array of a suffix array in memory.

use rayon::prelude::*;

use crate::Result;
use crate::progress::Meter;
use crate::storage::word::Word;
use crate::system::pages::Pages;
use crate::system::prefetch::prefetch;

/// The inverse of a permutation: `rank[sa[r]] = r`.
pub(crate) fn inverse<W: Word>(sa: &[W], meter: &Meter) -> Result<Pages<W>> {
    let mut rank = Pages::zeroed(sa.len())?;
    invert(sa, &mut rank, meter).map(|()| rank)
}

/// As [`inverse`], in memory that the caller has.
pub(crate) fn invert<W: Word>(sa: &[W], rank: &mut [W], meter: &Meter) -> Result<()> {
    const PIECE: usize = 1 << 18;
    const AHEAD: usize = 48;
    let shared = W::share(rank);
    sa.par_chunks(PIECE)
        .enumerate()
        .try_for_each(|(number, piece)| {
            for (k, position) in piece.iter().enumerate() {
                prefetch(shared, piece.get(k + AHEAD).map_or(0, |later| later.get()));
                W::store(&shared[position.get()], number * PIECE + k);
            }
            meter.advance(piece.len())
        })
}
