//! What the arrays are computed from: a slice, or an index.

use std::borrow::Cow;
use std::ops::Range;

use crate::index::Arrays;
use crate::index::tokens::{Wide, with_full};
use crate::kinds::full::{Full, lcp_and_rank};
use crate::progress::{Meter, Monitor};
use crate::sort::{self, integers};
use crate::storage::array::{ArrayBuf, Column, either_width};
use crate::storage::widths::Thresholds;
use crate::storage::word::Word;
use crate::system::pages::Pages;
use crate::text::Integer;
use crate::{
    Builder, Error, IndexFile, Records, Result, SortedSuffixes, Sorter, Text, TextIndex, TokenIndex,
};

/// A slice, array or vector of [`Integer`]s, or an index. No other type can be one.
///
/// An index that has no suffix array is sorted again, and the arrays asked for are held in memory.
pub trait Sequence: Parts<<Self as Sequence>::Letter> {
    /// The type of its letters.
    type Letter: Integer;
}

/// Public, to be a bound of [`Sequence`], and out of reach, to seal it.
pub trait Parts<T: Integer> {
    /// Integers in the order of the letters. If there are several records, 0 separates them.
    fn letters(&self) -> Cow<'_, [T]>;

    /// Turns some of those integers into the letters that they stand for.
    fn spell(&self, _letters: &mut [T]) -> Result<()> {
        Ok(())
    }

    fn records(&self) -> impl ExactSizeIterator<Item = Range<usize>>;

    /// Fails unless the arrays can be trusted.
    fn verify(&self) -> Result<()> {
        Ok(())
    }

    fn sa(&self) -> Result<ArrayBuf>;

    fn rank(&self) -> Result<ArrayBuf> {
        inverse(&self.sa()?)
    }

    fn lcp(&self) -> Result<ArrayBuf> {
        self.sa_rank_lcp().map(|[.., lcp]| lcp)
    }

    fn sa_rank_lcp(&self) -> Result<[ArrayBuf; 3]>;
}

/// Calls a function that is generic over the [`Word`] that holds positions up to `$len`.
macro_rules! for_len {
    ($len:expr, $function:ident $(::<$($before:ty),*>)? ($($argument:expr),*)) => {
        match $len <= Thresholds::default().narrow {
            true => $function::<$($($before,)*)? u32>($($argument),*),
            false => $function::<$($($before,)*)? u64>($($argument),*),
        }
    };
}

impl<T: Integer> Sequence for [T] {
    type Letter = T;
}

impl<T: Integer> Sequence for Vec<T> {
    type Letter = T;
}

impl<T: Integer, const N: usize> Sequence for [T; N] {
    type Letter = T;
}

/// Lets one implementation serve slices, arrays and vectors.
pub trait Plain<T>: AsRef<[T]> {}
impl<T> Plain<T> for [T] {}
impl<T> Plain<T> for Vec<T> {}
impl<T, const N: usize> Plain<T> for [T; N] {}

impl<T: Integer, P: Plain<T> + ?Sized> Parts<T> for P {
    fn letters(&self) -> Cow<'_, [T]> {
        self.as_ref().into()
    }

    fn records(&self) -> impl ExactSizeIterator<Item = Range<usize>> {
        std::iter::once(0..self.as_ref().len())
    }

    fn sa(&self) -> Result<ArrayBuf> {
        fn sorted<T: Integer, W: Word>(text: &[T]) -> Result<ArrayBuf> {
            integers::suffix_array::<T, W>(text, Thresholds::default()).map(ArrayBuf::new)
        }
        match by_buckets(self.as_ref()) {
            Some([sa, ..]) => Ok(sa),
            None => for_len!(self.as_ref().len(), sorted::<T>(self.as_ref())),
        }
    }

    fn sa_rank_lcp(&self) -> Result<[ArrayBuf; 3]> {
        fn sorted<T: Integer, W: Word>(text: &[T]) -> Result<[ArrayBuf; 3]> {
            let sa = integers::suffix_array::<T, W>(text, Thresholds::default())?;
            let (lcp, rank) = lcp_and_rank::<T, W, W>(text, false, &sa, &Monitor::default())?;
            Ok([sa, rank, lcp].map(ArrayBuf::new))
        }
        match by_buckets(self.as_ref()) {
            Some(arrays) => Ok(arrays),
            None => for_len!(self.as_ref().len(), sorted::<T>(self.as_ref())),
        }
    }
}

/// The arrays of plain bytes by way of an index, if the bucket sorter is the faster and has room.
fn by_buckets<T: Integer>(text: &[T]) -> Option<[ArrayBuf; 3]> {
    let (bytes, is_u8) = (
        bytemuck::cast_slice(text),
        size_of::<T>() == 1 && T::zeroed().key() == 0,
    );
    if !is_u8 || Sorter::Auto.for_text(bytes) != Sorter::Buckets {
        return None;
    }
    let text = Text::from_records([("", bytes)]).ok()?;
    Builder::new()
        .sorter(Sorter::Buckets)
        .build(text)
        .ok()?
        .sa_rank_lcp()
        .ok()
}

impl Sequence for TextIndex {
    type Letter = u8;
}

impl Parts<u8> for TextIndex {
    fn letters(&self) -> Cow<'_, [u8]> {
        self.extract(0..self.len())
    }

    fn records(&self) -> impl ExactSizeIterator<Item = Range<usize>> {
        ranges(self.records())
    }

    fn verify(&self) -> Result<()> {
        self.file().map_or(Ok(()), IndexFile::verify)
    }

    fn sa(&self) -> Result<ArrayBuf> {
        match &self.arrays {
            Arrays::Full(full) => Ok(ArrayBuf(full.sa.clone())),
            _ => gather(self, [POSITIONS]).map(|[sa]| sa),
        }
    }

    fn rank(&self) -> Result<ArrayBuf> {
        match &self.arrays {
            Arrays::Full(full) => Ok(ArrayBuf(full.rank.clone())),
            _ => inverse(&Parts::sa(self)?),
        }
    }

    fn lcp(&self) -> Result<ArrayBuf> {
        match &self.arrays {
            Arrays::Full(full) => Ok(ArrayBuf(full.lcp.column())),
            _ => gather(self, [LCP]).map(|[lcp]| lcp),
        }
    }

    fn sa_rank_lcp(&self) -> Result<[ArrayBuf; 3]> {
        if let Arrays::Full(full) = &self.arrays {
            return Ok(shared(full));
        }
        let [sa, lcp] = gather(self, [POSITIONS, LCP])?;
        let rank = inverse(&sa)?;
        Ok([sa, rank, lcp])
    }
}

impl Sequence for TokenIndex {
    type Letter = u32;
}

impl Parts<u32> for TokenIndex {
    fn letters(&self) -> Cow<'_, [u32]> {
        match &self.full {
            Wide::U16(full) => full.text.iter().map(|&code| code.into()).collect(),
            Wide::U32(full) => Cow::Borrowed(&full.text),
        }
    }

    fn spell(&self, letters: &mut [u32]) -> Result<()> {
        if self.records().are_separated() {
            let what = "the BWT of several documents of tokens, for 0 is a token and no separator";
            return Err(Error::Unsupported { what });
        }
        letters
            .iter_mut()
            .for_each(|letter| *letter = self.coding.decode(*letter));
        Ok(())
    }

    fn records(&self) -> impl ExactSizeIterator<Item = Range<usize>> {
        ranges(self.records())
    }

    fn verify(&self) -> Result<()> {
        self.file().map_or(Ok(()), IndexFile::verify)
    }

    fn sa(&self) -> Result<ArrayBuf> {
        self.sa_rank_lcp().map(|[sa, ..]| sa)
    }

    fn rank(&self) -> Result<ArrayBuf> {
        self.sa_rank_lcp().map(|[_, rank, _]| rank)
    }

    fn sa_rank_lcp(&self) -> Result<[ArrayBuf; 3]> {
        Ok(with_full!(self, full => shared(full)))
    }
}

fn ranges(records: &Records) -> impl ExactSizeIterator<Item = Range<usize>> {
    (0..records.len()).map(|number| records.range(number))
}

fn shared<T>(full: &Full<T>) -> [ArrayBuf; 3] {
    [full.sa.clone(), full.rank.clone(), full.lcp.column()].map(ArrayBuf)
}

fn inverse(sa: &ArrayBuf) -> Result<ArrayBuf> {
    either_width!(Column, &sa.0, sa => sort::inverse(sa, &Meter::unheard()).map(ArrayBuf::new))
}

type Field = fn(SortedSuffixes<'_>) -> crate::Array<'_>;
const POSITIONS: Field = |part| part.positions;
const LCP: Field = |part| part.lcp;

/// Sorts an index again, and keeps some fields of the stream whole.
fn gather<const N: usize>(index: &TextIndex, fields: [Field; N]) -> Result<[ArrayBuf; N]> {
    fn gather_as<W: Word>(index: &TextIndex, fields: &[Field]) -> Result<Vec<ArrayBuf>> {
        let arrays = fields.iter().map(|_| Pages::<W>::zeroed(index.len()));
        let mut arrays = arrays.collect::<Result<Vec<_>>>()?;
        Builder::new().for_each_sorted(index, |part| {
            for (array, field) in arrays.iter_mut().zip(fields) {
                let pairs = array[part.first_rank..].iter_mut().zip(field(part));
                pairs.for_each(|(entry, value)| *entry = W::new(value));
            }
            Ok(())
        })?;
        Ok(arrays.into_iter().map(ArrayBuf::new).collect())
    }
    let arrays = for_len!(index.len(), gather_as(index, &fields))?;
    Ok(arrays.try_into().expect("there is an array for each field"))
}
