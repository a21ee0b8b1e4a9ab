//! Sorting suffixes that tie with no comparison, by the ranks of later ones.
//!
//! An *anchor* is a suffix that starts with one chosen word, and the anchors are sorted first. If
//! the letters that some suffixes share hold that word, all of them reach an anchor by the same
//! shift. They are then in the order of those anchors, and have their LCPs plus the shift.

mod places;

use rayon::prelude::*;
use rmq_core::Rmq;

use self::places::Places;
use super::entry::{Entry, Layout};
use super::{Order, StringSorter};
use crate::progress::Monitor;
use crate::sort::{formula, inverse};
use crate::storage::buffer::Buffer;
use crate::system::pages::Pages;
use crate::system::prefetch::prefetch;
use crate::text::Letters;
use crate::{Result, Stage};

/// At most one suffix in so many should be an anchor. More would take longer to sort, and fewer
/// would be reached less often.
const SPACING: usize = 13;

/// A rank, an LCP and a share of the range minima.
const BYTES_PER_ANCHOR: usize = 9;

/// The sorted anchors.
pub(crate) struct Anchors {
    places: Places,
    /// Of each anchor in text order.
    rank: Buffer<u32>,
    lcp: Rmq<Buffer<u32>>,
    /// In bytes.
    pub(crate) size: usize,
}

impl Anchors {
    /// Gives `None` if the text is too long or has no fit word, or if they would take over `room`
    /// bytes. While they are sorted they take up to twice that.
    pub(crate) fn new(
        sorter: &StringSorter<impl Order>,
        room: usize,
        monitor: &Monitor,
    ) -> Result<Option<Self>> {
        let letters = sorter.order.letters();
        if u32::try_from(letters.len()).is_err() {
            return Ok(None);
        }
        let most = room.saturating_sub(Places::size(letters.len())) / BYTES_PER_ANCHOR;
        // The word is chosen by a draw, which may miscount it.
        let wanted = (most - most / 8).min(letters.len() / SPACING);
        let Some(places) = Places::find(letters, wanted)?.filter(|places| places.len <= most)
        else {
            return Ok(None);
        };
        let (mut order, mut lcp) = (
            Pages::<u32>::zeroed(places.len)?,
            Pages::zeroed(places.len)?,
        );
        let meter = monitor.start(Stage::Anchors, 2 * places.len as u64)?;
        sorter.sort_into(&(&places, letters), &mut order, &mut lcp, &meter)?;
        (order.par_iter_mut()).for_each(|at| *at = places.number(*at as usize) as u32);
        Ok(Some(Self {
            rank: inverse(&order, &meter)?.into(),
            lcp: Rmq::new(lcp.into()),
            size: Places::size(letters.len()) + places.len * BYTES_PER_ANCHOR,
            places,
        }))
    }

    /// The shift to an anchor that lies in the first `depth` letters of a suffix, if one is near.
    #[inline(always)]
    pub(super) fn shift(&self, position: usize, depth: usize) -> Option<usize> {
        self.places.shift(position, depth)
    }

    #[inline(always)]
    pub(super) fn prefetch(&self, position: usize) {
        self.places.prefetch(position);
    }

    /// The anchor that lies `shift` after an entry's suffix, for [`rank`](Self::rank).
    #[inline(always)]
    pub(super) fn after(&self, entry: Entry, shift: usize, layout: Layout) -> u64 {
        let position = layout.position(entry) + shift;
        self.prefetch(position);
        position as u64
    }

    /// Puts the rank of each of a few hundred anchors above its position, so that they sort as
    /// integers.
    #[inline]
    pub(super) fn rank(&self, anchors: &mut [u64]) {
        for anchor in &mut *anchors {
            let number = self.places.number(*anchor as usize);
            prefetch(&self.rank, number);
            *anchor |= (number as u64) << u32::BITS;
        }
        for anchor in anchors {
            let (number, position) = halves(*anchor);
            *anchor = u64::from(self.rank[number]) << u32::BITS | position as u64;
        }
    }

    /// Starts to fetch what [`settle`](Self::settle) will read for a ranked anchor.
    #[inline(always)]
    pub(super) fn prefetch_lcp(&self, anchor: u64) {
        prefetch(self.lcp.values(), halves(anchor).0);
    }

    /// Turns sorted anchors into the entries of the suffixes that lie `shift` before them. The
    /// first gets `lcp`.
    #[inline(always)]
    pub(super) fn settle(&self, sorted: &mut [Entry], shift: usize, lcp: usize, layout: Layout) {
        let mut previous = None;
        for entry in sorted {
            let (rank, position) = halves(*entry);
            let lcp = match previous.replace(rank) {
                None => lcp,
                Some(low) => shift + formula::between(&self.lcp, low, rank),
            };
            *entry = layout.with_lcp((position - shift) as Entry, lcp);
        }
    }
}

#[inline(always)]
fn halves(anchor: u64) -> (usize, usize) {
    ((anchor >> u32::BITS) as usize, anchor as u32 as usize)
}
