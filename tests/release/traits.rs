//! Compiles only if each type has each of the traits.

macro_rules! implement {
    ([$($type:ty),+ $(,)?]: $($bounds:tt)+) => {{
        fn has<T: $($bounds)+>() {}
        $(has::<$type>();)+
    }};
}

/// What a type gets unasked, and can lose by a new private field.
pub trait Auto: Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe {}

impl<T: Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe> Auto for T {}
