//! Running work on other threads, while the caller's waits without the GIL and heeds Ctrl-C.
//!
//! No thread survives `fork`, so a child that used its parent's pool would wait for ever. Hence
//! rayon's global pool is never used, and a pool remembers its process. libgomp ties its threads
//! to the one that calls it, which is never one of Python's, so it too starts afresh in a child.

use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{self, Receiver};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;
use std::{mem, process, thread};

use pyo3::exceptions::{PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyCFunction;
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::error::Result;

/// How often the waiting thread lets Python's signal handlers run.
const POLL: Duration = Duration::from_millis(50);

/// How long an interrupted job has to stop before it is left behind.
const GRACE: Duration = Duration::from_millis(200);

/// Far more than any machine has cores, and few enough to start.
const MOST_THREADS: usize = 4096;

/// The `threads` argument of a call. `None` is one for each core.
pub type Threads = Option<usize>;

/// Tells a job that nobody wants its result any more.
#[derive(Clone, Default)]
pub struct Stop(Arc<AtomicBool>);

impl Stop {
    pub fn is_requested(&self) -> bool {
        self.0.load(Relaxed)
    }

    pub fn check(&self) -> Result<()> {
        match self.is_requested() {
            true => Err(text_index::Error::Cancelled.into()),
            false => Ok(()),
        }
    }
}

/// Runs a job that may go long without looking at its [`Stop`], as libsais does. On a signal the
/// caller gets its exception at once, and the job ends by itself in the background.
pub fn run<T: Send + 'static>(
    py: Python<'_>,
    threads: Threads,
    job: impl FnOnce(&Stop) -> Result<T> + Send + 'static,
) -> Result<T> {
    let pool = Pool::take(py, threads)?;
    let (task, waiter) = split(job);
    pool.workers.spawn(task);
    let result = waiter.wait(py)?;
    pool.keep(py);
    result
}

/// Runs a job that borrows from the caller, and so must look at its [`Stop`] often.
pub fn run_borrowing<T: Send>(
    py: Python<'_>,
    threads: Threads,
    job: impl FnOnce(&Stop) -> Result<T> + Send,
) -> Result<T> {
    let pool = Pool::take(py, threads)?;
    let (task, waiter) = split(job);
    let result = pool.workers.in_place_scope(|scope| {
        scope.spawn(|_| task());
        waiter.wait(py)
    })?;
    pool.keep(py);
    result
}

/// The two ends of a job: what a worker runs, and what the caller waits on.
fn split<T: Send>(job: impl FnOnce(&Stop) -> T + Send) -> (impl FnOnce() + Send, Waiter<T>) {
    let (sender, outcome) = mpsc::channel();
    let stop = Stop::default();
    let waiter = Waiter {
        outcome,
        stop: stop.clone(),
    };
    // A panic that reached rayon would abort the interpreter.
    let task = move || drop(sender.send(panic::catch_unwind(AssertUnwindSafe(|| job(&stop)))));
    (task, waiter)
}

struct Waiter<T> {
    outcome: Receiver<thread::Result<T>>,
    stop: Stop,
}

impl<T: Send> Waiter<T> {
    /// The job's result, or the exception of a signal handler.
    fn wait(mut self, py: Python<'_>) -> PyResult<T> {
        loop {
            if let Some(result) = self.wait_for(py, POLL) {
                return Ok(result);
            }
            if let Err(interruption) = py.check_signals() {
                self.stop.0.store(true, Relaxed);
                if self.wait_for(py, GRACE).is_none() {
                    clean_up_at_exit(py)?;
                }
                return Err(interruption);
            }
        }
    }

    fn wait_for(&mut self, py: Python<'_>, time: Duration) -> Option<T> {
        let receiver = &mut self.outcome;
        let outcome = py.detach(move || receiver.recv_timeout(time)).ok()?;
        Some(outcome.unwrap_or_else(|panic| panic::resume_unwind(panic)))
    }
}

/// The interpreter may end before a job left behind has removed its temporary files.
fn clean_up_at_exit(py: Python<'_>) -> PyResult<()> {
    let owner = process::id();
    let clean_up = PyCFunction::new_closure(py, None, None, move |_, _| {
        if process::id() == owner {
            text_index::remove_temporary_files();
        }
    })?;
    py.import("atexit")?.call_method1("register", (clean_up,))?;
    Ok(())
}

/// Threads that serve one call at a time, so that no call queues behind a job left behind.
struct Pool {
    workers: ThreadPool,
    threads: Threads,
    process: u32,
}

/// Locked only under the GIL, which `os.fork` holds too, so a child never finds it locked.
static IDLE: Mutex<Option<Pool>> = Mutex::new(None);

impl Pool {
    /// The pool of the last call if it suits, and otherwise a new one.
    fn take(_: Python<'_>, threads: Threads) -> PyResult<Self> {
        if let Some(count) = threads.filter(|count| !(1..=MOST_THREADS).contains(count)) {
            let message = format!("threads must be from 1 to {MOST_THREADS}, not {count}");
            return Err(PyValueError::new_err(message));
        }
        let process = process::id();
        match IDLE.lock().unwrap_or_else(PoisonError::into_inner).take() {
            // Dropping it would take locks that the parent's threads may have held.
            Some(pool) if pool.process != process => mem::forget(pool),
            Some(pool) if pool.threads == threads => return Ok(pool),
            _ => {}
        }
        text_index::conserve_address_space();
        let workers = ThreadPoolBuilder::new()
            .num_threads(threads.unwrap_or(0))
            .build()
            .map_err(|cause| PyRuntimeError::new_err(format!("cannot start threads: {cause}")))?;
        Ok(Self {
            workers,
            threads,
            process,
        })
    }

    fn keep(self, _: Python<'_>) {
        *IDLE.lock().unwrap_or_else(PoisonError::into_inner) = Some(self);
    }
}
