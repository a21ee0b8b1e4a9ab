//! The few vector operations that the searches are written over, and their back ends.

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "aarch64")]
mod neon;
mod portable;
pub(crate) mod window;

#[cfg(target_arch = "x86_64")]
pub(crate) use avx2::Avx2;
#[cfg(target_arch = "aarch64")]
pub(crate) use neon::Neon;
pub(crate) use portable::Portable;

use crate::key::{Coding, Word};

/// The keys in a vector, whatever their width.
pub(crate) const LANES: usize = 8;

/// A back end. Holding one proves that the processor can run it.
pub(crate) trait Simd: Copy {
    type Vector<W: Word>: Copy;

    /// Whether [`at_most`](Self::at_most) is cheap enough to be the way to find a minimum's lane.
    const HAS_LANE_MASKS: bool;

    /// Calls `f(a, b)`, compiled with this back end's instructions if `f` is always inlined.
    /// The arguments are passed, not captured, so that they stay in registers.
    fn run<A, B, R>(self, a: A, b: B, f: impl FnOnce(A, B) -> R) -> R;

    fn load<W: Word>(self, bits: &[W; LANES], coding: Coding) -> Self::Vector<W>;

    /// The lesser key in each lane.
    fn min<W: Word>(self, a: Self::Vector<W>, b: Self::Vector<W>) -> Self::Vector<W>;

    /// Keeps the first `count` lanes, or all if there are fewer, and fills the rest with `W::MAX`.
    fn keep<W: Word>(self, keys: Self::Vector<W>, count: usize) -> Self::Vector<W>;

    /// The least key of all lanes.
    fn least<W: Word>(self, keys: Self::Vector<W>) -> W;

    /// A bit for each lane that holds `key` or less.
    fn at_most<W: Word>(self, keys: Self::Vector<W>, key: W) -> u32;
}

/// The back end that a structure chose when it was made.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Backend {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2(Avx2),
    #[cfg(target_arch = "aarch64")]
    Neon(Neon),
}

impl Backend {
    #[inline]
    pub fn detect() -> Self {
        #[cfg(target_arch = "x86_64")]
        if let Some(avx2) = Avx2::detect() {
            return Self::Avx2(avx2);
        }
        #[cfg(target_arch = "aarch64")]
        if let Some(neon) = Neon::detect() {
            return Self::Neon(neon);
        }
        Self::Portable
    }
}

/// Evaluates `$body` with `$simd` bound to the [`Simd`] that a [`Backend`] stands for.
macro_rules! with_simd {
    ($backend:expr, |$simd:ident| $body:expr) => {
        match $backend {
            $crate::simd::Backend::Portable => {
                let $simd = $crate::simd::Portable;
                $body
            }
            #[cfg(target_arch = "x86_64")]
            $crate::simd::Backend::Avx2($simd) => $body,
            #[cfg(target_arch = "aarch64")]
            $crate::simd::Backend::Neon($simd) => $body,
        }
    };
}
pub(crate) use with_simd;
