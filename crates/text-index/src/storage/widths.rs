//! Which arrays need 64 bits.

/// The sizes at which integers grow to 64 bits. Tests lower them.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Thresholds {
    /// The longest text given to the 32-bit libsais, which has overflowed close to 2^31.
    pub(crate) sort32: usize,
    /// The longest text whose positions are `u32`, and the longest record whose LCP values are.
    pub(crate) narrow: usize,
}

impl Thresholds {
    /// The letters that take any text longer than `sort32` past 2^31.
    pub(crate) fn padding(self) -> usize {
        self.sort32 / 1024 + 1
    }

    pub(crate) fn widths(self, text_len: usize, longest_record: usize) -> Widths {
        if text_len <= self.narrow {
            Widths::Narrow
        } else if longest_record <= self.narrow {
            Widths::WidePositions
        } else {
            Widths::Wide
        }
    }
}

/// Which of a full index's arrays need 64 bits.
#[derive(Clone, Copy)]
pub(crate) enum Widths {
    Narrow,
    WidePositions,
    Wide,
}

/// Calls a function that is generic over the [`Word`] of positions and that of LCP values.
macro_rules! with_widths {
    ($widths:expr, $($function:ident)::+($($argument:expr),*)) => {
        match $widths {
            $crate::storage::widths::Widths::Narrow => $($function)::+::<u32, u32>($($argument),*),
            $crate::storage::widths::Widths::WidePositions => $($function)::+::<u64, u32>($($argument),*),
            $crate::storage::widths::Widths::Wide => $($function)::+::<u64, u64>($($argument),*),
        }
    };
}
pub(crate) use with_widths;

impl Default for Thresholds {
    fn default() -> Self {
        Self {
            sort32: (1 << 31) - (1 << 20),
            narrow: u32::MAX as usize,
        }
    }
}
