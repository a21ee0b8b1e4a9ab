//! Arrays on huge pages, so that peers get the same memory as our own arrays do.
#![allow(unsafe_code)]

/// Collects `values` on huge pages.
pub fn huge_vec<T>(values: impl ExactSizeIterator<Item = T>) -> Vec<T> {
    let mut array = Vec::with_capacity(values.len());
    advise(&array);
    array.extend(values);
    array
}

/// `len` zeros on huge pages that have not been touched yet.
pub fn huge_zeros<T: Clone + Default>(len: usize) -> Vec<T> {
    let array = vec![T::default(); len];
    advise(&array);
    array
}

#[cfg(target_os = "linux")]
fn advise<T>(array: &Vec<T>) {
    let start = array
        .as_ptr()
        .map_addr(|address| address & !0xfff)
        .cast_mut();
    // SAFETY: the advice changes no contents, and a range that it cannot apply to is just refused.
    unsafe {
        libc::madvise(
            start.cast(),
            array.capacity() * size_of::<T>(),
            libc::MADV_HUGEPAGE,
        )
    };
}

#[cfg(not(target_os = "linux"))]
fn advise<T>(_: &Vec<T>) {}
