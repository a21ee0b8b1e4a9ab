//! Reports from a running build, and the way to stop one.

use std::fmt;
use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crate::{Error, Result};

/// A part of a build.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stage {
    /// Sorting a sample of the suffixes, which makes the compact index.
    Sample,
    /// Sorting suffixes.
    Sort,
    /// Computing the LCP and rank arrays.
    Lcp,
    /// Computing the rank array on disk and writing the rest of the file.
    Assemble,
    /// Writing the index file.
    Write,
    /// Waiting for the disk to hold the file.
    Sync,
    /// Sorting a second sample, before [`Sort`](Self::Sort), in a text that is mostly copies.
    Anchors,
}

impl fmt::Display for Stage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Sample => "sorting a sample",
            Self::Anchors => "sorting anchors",
            Self::Sort => "sorting suffixes",
            Self::Lcp => "computing LCP and rank",
            Self::Assemble => "assembling",
            Self::Write => "writing",
            Self::Sync => "syncing to disk",
        })
    }
}

/// How far a build has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// What is being done.
    pub stage: Stage,
    /// The work done in this stage, in the unit of `total`.
    pub done: u64,
    /// All the work of this stage, or 0 if the stage cannot tell how far it is.
    pub total: u64,
}

type Callback = dyn Fn(Progress) -> ControlFlow<()> + Send + Sync;

/// Whoever listens to a build, if anyone does.
#[derive(Clone, Default)]
pub(crate) struct Monitor(pub(crate) Option<Arc<Callback>>);

impl Monitor {
    /// Announces a stage of `total` units of work.
    pub(crate) fn start(&self, stage: Stage, total: u64) -> Result<Meter> {
        let meter = Meter {
            monitor: self.clone(),
            stage,
            done: AtomicU64::new(0),
            total,
        };
        meter.advance(0)?;
        Ok(meter)
    }
}

impl fmt::Debug for Monitor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Monitor").finish_non_exhaustive()
    }
}

/// Counts the work of one stage, from any number of threads.
pub(crate) struct Meter {
    monitor: Monitor,
    stage: Stage,
    done: AtomicU64,
    total: u64,
}

impl Meter {
    /// For work that is reported some other way, or is too brief to report.
    pub(crate) fn unheard() -> Self {
        Self {
            monitor: Monitor::default(),
            stage: Stage::Write,
            done: AtomicU64::new(0),
            total: 0,
        }
    }

    /// Reports `work` more units, and fails if the listener wants the build to stop.
    pub(crate) fn advance(&self, work: usize) -> Result<()> {
        let done = (self.done.fetch_add(work as u64, Relaxed) + work as u64).min(self.total);
        let progress = Progress {
            stage: self.stage,
            done,
            total: self.total,
        };
        match &self.monitor.0 {
            Some(listener) if listener(progress).is_break() => Err(Error::Cancelled),
            _ => Ok(()),
        }
    }
}
