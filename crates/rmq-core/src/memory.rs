//! Hints to the processor and the kernel. None changes a result.

#![allow(unsafe_code)]

/// Starts loading the cache line of `items[index]`, so that a later read need not wait for memory.
///
/// It is only a hint: the index may be out of bounds, and on processors other than x86-64 and
/// AArch64 it does nothing. [`Rmq::prefetch`](crate::Rmq::prefetch) does the same for a range.
///
/// ```
/// let (values, places) = ([31, 41, 59, 26], [3, 0, 2]);
/// places.iter().for_each(|&place| rmq_core::prefetch(&values, place));
/// assert_eq!(places.map(|place| values[place]), [26, 31, 59]);
/// ```
#[inline(always)]
pub fn prefetch<T>(items: &[T], index: usize) {
    let address = items.as_ptr().wrapping_add(index);
    #[cfg(target_arch = "x86_64")]
    // SAFETY: a prefetch never faults, and every x86-64 processor has SSE.
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(address.cast());
    }
    #[cfg(target_arch = "aarch64")]
    // SAFETY: a prefetch never faults and changes no state.
    unsafe {
        std::arch::asm!("prfm pldl1keep, [{}]", in(reg) address, options(nostack, readonly, preserves_flags));
    }
    let _ = address;
}

/// Zeroed words, on huge pages where Linux grants them: random reads then seldom miss the TLB.
pub(crate) fn zeroed(len: usize) -> Vec<u64> {
    #[allow(unused_mut)]
    let mut words = vec![0; len];
    #[cfg(all(target_os = "linux", not(miri)))]
    advise_huge_pages(&mut words);
    words
}

#[cfg(all(target_os = "linux", not(miri)))]
fn advise_huge_pages(words: &mut [u64]) {
    use std::ffi::{c_int, c_void};

    const HUGE_PAGE: usize = 2 << 20;
    const MADV_HUGEPAGE: c_int = 14;
    unsafe extern "C" {
        fn madvise(address: *mut c_void, len: usize, advice: c_int) -> c_int;
    }

    let skip = words.as_ptr().align_offset(HUGE_PAGE).min(words.len());
    let aligned = &mut words[skip..];
    let len = size_of_val(aligned) / HUGE_PAGE * HUGE_PAGE;
    if len > 0 {
        // SAFETY: the pages lie within `words`, and this advice leaves their contents as they are.
        unsafe { madvise(aligned.as_mut_ptr().cast(), len, MADV_HUGEPAGE) };
    }
}
