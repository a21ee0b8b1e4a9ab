//! Searches pieces on many threads and yields their matches in order, in bounded memory.

use std::collections::VecDeque;
use std::iter::Fuse;

use rayon::prelude::*;

use super::found::Match;
use super::query::Piece;
use crate::tuning::Tuning;

/// The matches that `sweep` gives for each piece in turn.
pub(super) fn stream<S: Iterator<Item = Match> + Send>(
    pieces: impl Iterator<Item = Piece> + Send,
    tuning: &'static Tuning,
    sweep: impl Fn(Piece) -> S + Send + Sync,
) -> impl Iterator<Item = Match> + Send {
    Stream {
        sweep,
        tuning,
        pieces: pieces.fuse(),
        jobs: VecDeque::new(),
    }
}

/// A window of jobs slides over the query. They run only while the caller waits in `next`, so a
/// caller that stops early leaves no work behind.
struct Stream<P, F, S> {
    sweep: F,
    tuning: &'static Tuning,
    pieces: Fuse<P>,
    jobs: VecDeque<Job<S>>,
}

impl<P, F, S> Stream<P, F, S>
where
    P: Iterator<Item = Piece>,
    F: Fn(Piece) -> S + Sync,
    S: Iterator<Item = Match> + Send,
{
    /// Fills the window with jobs and runs each until it is full or done.
    fn run_jobs(&mut self) {
        const JOBS_PER_THREAD: usize = 8;
        while self.jobs.len() < JOBS_PER_THREAD * rayon::current_num_threads() {
            let (mut job, mut len) = (Job::new(), 0);
            while len < self.tuning.chunk
                && let Some(piece) = self.pieces.next()
            {
                len += piece.starts.len();
                job.pieces.push_back(piece);
            }
            if job.is_done() {
                break;
            }
            self.jobs.push_back(job);
        }
        let (sweep, capacity) = (&self.sweep, self.tuning.job_capacity);
        let jobs = self.jobs.par_iter_mut().with_max_len(1);
        jobs.for_each(|job| job.run(sweep, capacity));
    }
}

impl<P, F, S> Iterator for Stream<P, F, S>
where
    P: Iterator<Item = Piece>,
    F: Fn(Piece) -> S + Sync,
    S: Iterator<Item = Match> + Send,
{
    type Item = Match;

    #[inline]
    fn next(&mut self) -> Option<Match> {
        loop {
            while let Some(job) = self.jobs.front_mut() {
                if let Some(found) = job.found.pop_front() {
                    return Some(found);
                }
                if !job.is_done() {
                    break;
                }
                self.jobs.pop_front();
            }
            self.run_jobs();
            self.jobs.front()?;
        }
    }
}

/// Consecutive pieces, searched by one thread at a time.
struct Job<S> {
    pieces: VecDeque<Piece>,
    sweep: Option<S>,
    found: VecDeque<Match>,
}

impl<S: Iterator<Item = Match>> Job<S> {
    fn new() -> Self {
        Self {
            pieces: VecDeque::new(),
            sweep: None,
            found: VecDeque::new(),
        }
    }

    fn is_done(&self) -> bool {
        self.sweep.is_none() && self.pieces.is_empty()
    }

    fn run(&mut self, sweep: impl Fn(Piece) -> S, capacity: usize) {
        while self.found.len() < capacity && !self.is_done() {
            match self.sweep.as_mut().and_then(S::next) {
                Some(found) => self.found.push_back(found),
                None => self.sweep = self.pieces.pop_front().map(&sweep),
            }
        }
    }
}
