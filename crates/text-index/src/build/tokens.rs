//! Building an index of tokens.

use super::options::{Builder, SMALL, on_threads};
use crate::index::tokens::Wide;
use crate::kinds::full::Full;
use crate::storage::widths::with_widths;
use crate::storage::word::Word;
use crate::system::budget::Budget;
use crate::system::limits;
use crate::system::pages::Pages;
use crate::text::{Code, Coding};
use crate::{Error, IndexKind, Records, Result, Stage, TokenIndex, Tokens, sort};

impl Builder {
    /// Builds an index of tokens in memory, in time linear in their number. Of the options it takes
    /// the threads, the memory and the listener.
    ///
    /// # Errors
    /// If memory is short, which is found out before the work starts; if the build is cancelled; or
    /// if the kind is not the full one.
    pub fn build_tokens(&self, tokens: Tokens) -> Result<TokenIndex> {
        if self.kind != IndexKind::Full {
            return Err(Error::Unsupported {
                what: "an index of tokens of any kind but full",
            });
        }
        let (about, (coding, largest)) = (tokens.about.clone(), tokens.coding()?);
        let full = on_threads(self.threads, || match u16::try_from(largest) {
            Ok(_) => self.full_of(tokens, coding).map(Wide::U16),
            Err(_) => self.full_of(tokens, coding).map(Wide::U32),
        })?;
        Ok(TokenIndex {
            about,
            coding,
            full,
            file: None,
        })
    }

    fn full_of<C: Code>(&self, tokens: Tokens, coding: Coding) -> Result<Full<C>> {
        let (records, len) = (tokens.records().clone(), tokens.values.len());
        let size = Full::size(&records, self.thresholds) + (len * (size_of::<C>() - 1)) as u64;
        if let Some(limit) = self.memory {
            Budget::new(limit, 1).check(size as usize)?;
        }
        if len >= SMALL {
            limits::check_memory(size, size_of_val(&tokens.values[..]) as u64)?;
        }
        let text = { tokens }.encode::<C>(coding)?;
        self.monitor.start(Stage::Sort, 0)?;
        with_widths!(
            records.widths(self.thresholds),
            Full::of_codes(text, &records, self)
        )
    }
}

impl<C: Code> Full<C> {
    /// Positions and ranks are `W`s, and LCP values `L`s.
    fn of_codes<W: Word, L: Word>(
        text: Pages<C>,
        records: &Records,
        options: &Builder,
    ) -> Result<Self> {
        let sa = sort::integers::suffix_array::<C, W>(&text, options.thresholds)?;
        Self::from_sorted::<W, L>(text.into(), sa, records, &options.monitor)
    }
}

impl TokenIndex {
    /// Indexes documents, which are named by their numbers from 0. [`Builder`] has options.
    ///
    /// # Errors
    /// If there is no document, or memory is short.
    pub fn from_documents<T: Copy + Into<u32>>(
        documents: impl IntoIterator<Item: AsRef<[T]>>,
    ) -> Result<Self> {
        Builder::new().build_tokens(Tokens::from_documents(documents)?)
    }
}
