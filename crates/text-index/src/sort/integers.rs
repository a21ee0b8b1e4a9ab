//! The suffix array of any integers.

use bytemuck::Pod;
use rayon::prelude::*;

use super::{Sorter, convert, sais};
use crate::Result;
use crate::storage::widths::Thresholds;
use crate::storage::word::Word;
use crate::system::pages::Pages;
use crate::text::Integer;

/// Small numbers in the order of a text's integers.
pub(crate) enum Codes<T> {
    /// The distance from the least.
    Offsets { least: u64, count: usize },
    /// The place among those that occur, if they lie too far apart for that.
    Places(Vec<T>),
}

impl<T: Integer> Codes<T> {
    pub(crate) fn of(text: &[T]) -> Self {
        let extremes =
            |(least, most): (T, T), (low, high): (T, T)| (least.min(low), most.max(high));
        let of_part = |part: &[T]| {
            part.iter()
                .fold((part[0], part[0]), |all, &x| extremes(all, (x, x)))
        };
        let Some((least, most)) = text.par_chunks(1 << 16).map(of_part).reduce_with(extremes)
        else {
            return Self::Places(Vec::new());
        };
        let (least, span) = (least.key(), most.key() - least.key());
        if span < text.len().max(1 << 8) as u64 {
            let count = span as usize + 1;
            return Self::Offsets { least, count };
        }
        let mut distinct = text.to_vec();
        distinct.par_sort_unstable();
        distinct.dedup();
        distinct.shrink_to_fit();
        Self::Places(distinct)
    }

    /// Every code is below this.
    pub(crate) fn count(&self) -> usize {
        match self {
            Self::Offsets { count, .. } => *count,
            Self::Places(distinct) => distinct.len(),
        }
    }

    #[inline(always)]
    pub(crate) fn get(&self, value: T) -> usize {
        match self {
            Self::Offsets { least, .. } => (value.key() - least) as usize,
            Self::Places(distinct) => distinct.partition_point(|&other| other < value),
        }
    }

    fn encode<C: Pod + Send>(
        &self,
        text: &[T],
        narrow: impl Fn(usize) -> C + Sync,
    ) -> Result<Pages<C>> {
        let mut codes = Pages::zeroed(text.len())?;
        let parts = codes.par_chunks_mut(1 << 16).zip(text.par_chunks(1 << 16));
        parts.for_each(|(codes, values)| {
            let pairs = codes.iter_mut().zip(values);
            pairs.for_each(|(code, &value)| *code = narrow(self.get(value)));
        });
        Ok(codes)
    }
}

/// The start of every suffix of `text` in sorted order, by the narrowest sorter that takes it.
pub(crate) fn suffix_array<T: Integer, W: Word>(
    text: &[T],
    thresholds: Thresholds,
) -> Result<Pages<W>> {
    let codes = Codes::of(text);
    if codes.count() <= 1 << 8 {
        let bytes = codes.encode(text, |code| code as u8)?;
        super::suffix_array(&bytes, Sorter::Libsais, thresholds)
    } else if text.len() > thresholds.sort32 {
        convert(sais::sort_long(
            &mut codes.encode(text, u64::new)?,
            codes.count(),
        )?)
    } else if codes.count() <= 1 << 16 {
        convert(sais::sort_short(&codes.encode(text, |code| code as u16)?)?)
    } else {
        convert(sais::integer_suffix_array(
            &mut codes.encode(text, u32::new)?,
        )?)
    }
}
