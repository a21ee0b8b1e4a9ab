//! A limit on a build's peak memory.

use crate::{Error, Result};

/// For the program itself, its file buffers, and arrays that end part of the way into a huge page.
const OVERHEAD: usize = 20 << 20;

/// What one thread may take for scratch space, counters and stack.
const BYTES_PER_THREAD: usize = 3 << 20;

/// The memory that a process may use, and how much of it is spoken for.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Budget {
    limit: usize,
    reserved: usize,
}

impl Budget {
    /// Sets aside what any build takes besides its arrays.
    pub(crate) fn new(limit: u64, threads: usize) -> Self {
        Self {
            limit: limit as usize,
            reserved: OVERHEAD + threads * BYTES_PER_THREAD,
        }
    }

    /// The most threads that leave nearly all of `limit` to the arrays.
    pub(crate) fn most_threads(limit: u64) -> usize {
        (limit as usize / 8 / BYTES_PER_THREAD).max(1)
    }

    /// The budget with `bytes` more spoken for.
    pub(crate) fn less(self, bytes: usize) -> Self {
        let reserved = self.reserved + bytes;
        Self { reserved, ..self }
    }

    /// The bytes left for arrays.
    pub(crate) fn room(self) -> usize {
        self.limit.saturating_sub(self.reserved)
    }

    /// How many threads there is still room for; at least one.
    pub(crate) fn threads(self) -> usize {
        (self.room() / BYTES_PER_THREAD).max(1)
    }

    /// Fails unless arrays of so many bytes fit, and then names a limit under which they would.
    pub(crate) fn check(self, bytes: usize) -> Result<()> {
        match self.reserved + bytes {
            needed if needed <= self.limit => Ok(()),
            needed => Err(Error::NotEnoughMemory {
                // A higher limit may start more threads.
                needed: (needed + needed / 7) as u64,
                available: self.limit as u64,
            }),
        }
    }
}
