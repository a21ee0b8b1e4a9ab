//! What a structure's values may be held in.

/// A slice, or a container that is one: an array, a `Vec` or a boxed slice.
///
/// A structure takes anything that dereferences to one of these, so `&values`, `&values[..]`,
/// `values` and an `Arc` of them all work. Since several types would do, a call that only converts
/// its argument must say to which: write `values.as_slice()`, and not `values.as_ref()`.
pub trait Slice: Sealed {
    /// The type of the values.
    type Item;

    /// The values.
    fn items(&self) -> &[Self::Item];
}

/// Keeps [`Slice`] to types whose length does not change between calls.
pub trait Sealed {}

macro_rules! slices {
    ($([$($parameters:tt)*] $container:ty),*) => {$(
        impl<$($parameters)*> Sealed for $container {}

        impl<$($parameters)*> Slice for $container {
            type Item = T;

            #[inline(always)]
            fn items(&self) -> &[T] {
                self
            }
        }
    )*};
}

slices!([T] [T], [T, const N: usize] [T; N], [T] Vec<T>, [T] Box<[T]>);
