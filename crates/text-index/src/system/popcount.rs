//! Counting bits with one instruction, on the x86-64 processors that have it.
#![allow(unsafe_code)]

/// Whether this processor has been seen to count and shift bits in one instruction each.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Popcount(#[allow(dead_code, reason = "only x86-64 has a choice")] bool);

impl Popcount {
    pub(crate) fn detect() -> Self {
        #[cfg(target_arch = "x86_64")]
        return Self(
            is_x86_feature_detected!("popcnt")
                && is_x86_feature_detected!("bmi1")
                && is_x86_feature_detected!("bmi2"),
        );
        #[cfg(not(target_arch = "x86_64"))]
        Self(false)
    }

    /// Calls `work`, compiled with those instructions as far as it is always inlined.
    #[inline(always)]
    pub(crate) fn run<R>(self, work: impl FnOnce() -> R) -> R {
        #[cfg(target_arch = "x86_64")]
        if self.0 {
            #[target_feature(enable = "popcnt,bmi1,bmi2")]
            fn enabled<R>(work: impl FnOnce() -> R) -> R {
                work()
            }
            // SAFETY: only `detect` sets the flag, and it has seen the three features.
            return unsafe { enabled(work) };
        }
        work()
    }
}

/// Evaluates `$body` through [`Popcount::run`].
macro_rules! with_popcount {
    ($popcount:expr, $body:expr) => {
        $popcount.run(
            #[inline(always)]
            || $body,
        )
    };
}
pub(crate) use with_popcount;
