//! A lock that the child of a `fork` never finds held.
#![allow(unsafe_code)]

use std::sync::atomic::AtomicPtr;
use std::sync::atomic::Ordering::{AcqRel, Acquire};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::{process, ptr};

/// A static `Mutex<T>` of which each process has its own. No thread but the one that forks lives
/// on in a child, so nobody there would unlock the parent's.
pub(crate) struct PerProcess<T>(AtomicPtr<(u32, Mutex<T>)>);

impl<T: Default + Send + 'static> PerProcess<T> {
    pub(crate) const fn new() -> Self {
        Self(AtomicPtr::new(ptr::null_mut()))
    }

    /// This process's value, which starts as the default.
    pub(crate) fn lock(&self) -> MutexGuard<'static, T> {
        loop {
            let current = self.0.load(Acquire);
            // SAFETY: the pointer is null, or one of those below, which are never freed.
            if let Some((owner, value)) = unsafe { current.as_ref() }
                && *owner == process::id()
            {
                return value.lock().unwrap_or_else(PoisonError::into_inner);
            }
            let fresh = Box::into_raw(Box::new((process::id(), Mutex::default())));
            let _ = self.0.compare_exchange(current, fresh, AcqRel, Acquire);
        }
    }
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use super::*;

    #[test]
    fn a_child_forked_while_it_is_locked_gets_a_fresh_one() {
        static COUNT: PerProcess<i32> = PerProcess::new();
        *COUNT.lock() = 7;
        let held = COUNT.lock();
        let mut status = -1;
        // SAFETY: the child only allocates, which the C library allows for, and exits.
        unsafe {
            let child = libc::fork();
            if child == 0 {
                libc::alarm(20);
                libc::_exit(*COUNT.lock());
            }
            libc::waitpid(child, &mut status, 0);
        }
        assert_eq!((*held, status), (7, 0));
    }
}
