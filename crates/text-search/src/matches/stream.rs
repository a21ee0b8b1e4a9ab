//! Searches pieces on many threads and yields their matches in order, in bounded memory.

use std::collections::VecDeque;
use std::iter::Fuse;

use rayon::prelude::*;
use text_index::Records;

use super::Match;
use super::piece::{Piece, Sweep, pieces};
use super::search::{Alphabet, Goal, Request, Search};
use crate::view::View;

/// Thresholds that decide the speed and never the answer. Tests lower them.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tuning {
    /// The letters of the query in one job, at least.
    pub(crate) job_len: usize,
    /// The matches that a job holds before it waits for them to be taken.
    pub(crate) job_capacity: usize,
    /// How many times longer than the query the reference may be and still get the tables that
    /// speed up its searches, and those that speed up the listing of its intervals.
    pub(crate) filter_ratio: usize,
    pub(crate) intervals_ratio: usize,
}

impl Default for Tuning {
    fn default() -> Self {
        Self {
            job_len: 1 << 16,
            job_capacity: 1 << 15,
            filter_ratio: 256,
            intervals_ratio: 8,
        }
    }
}

/// The matches of a query with a reference.
pub(crate) fn stream<'a>(
    reference: View<'a>,
    query: &'a [u8],
    records: &'a Records,
    goal: Goal,
    request: Request,
) -> impl Iterator<Item = Match> + Send + 'a {
    let alphabet = Alphabet::new(&reference, records, request.all_letters);
    // An empty reference has no suffix to search among.
    let pieces = pieces(query, records, alphabet, request).filter(move |_| reference.len() > 0);
    Stream {
        search: Search::new(reference, query, goal, request),
        tuning: request.tuning,
        pieces: pieces.fuse(),
        jobs: VecDeque::new(),
    }
}

/// A window of jobs slides over the query. They run only while the caller waits in `next`, so a
/// caller that stops early leaves no work behind.
struct Stream<'a, P> {
    search: Search<'a>,
    tuning: Tuning,
    pieces: Fuse<P>,
    jobs: VecDeque<Job>,
}

impl<P: Iterator<Item = Piece>> Stream<'_, P> {
    /// Fills the window with jobs and runs each until it is full or done.
    fn run_jobs(&mut self) {
        const JOBS_PER_THREAD: usize = 8;
        while self.jobs.len() < JOBS_PER_THREAD * rayon::current_num_threads() {
            let (mut job, mut len) = (Job::default(), 0);
            while len < self.tuning.job_len
                && let Some(piece) = self.pieces.next()
            {
                len += piece.len();
                job.pieces.push_back(piece);
            }
            if job.is_done() {
                break;
            }
            self.jobs.push_back(job);
        }
        let (search, capacity) = (&self.search, self.tuning.job_capacity);
        let jobs = self.jobs.par_iter_mut().with_max_len(1);
        jobs.for_each(|job| job.run(search, capacity));
    }
}

impl<P: Iterator<Item = Piece>> Iterator for Stream<'_, P> {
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
#[derive(Default)]
struct Job {
    pieces: VecDeque<Piece>,
    sweep: Option<Sweep>,
    found: VecDeque<Match>,
}

impl Job {
    fn is_done(&self) -> bool {
        self.sweep.is_none() && self.pieces.is_empty()
    }

    fn run(&mut self, search: &Search, capacity: usize) {
        while self.found.len() < capacity && !self.is_done() {
            match self.sweep.as_mut().and_then(|sweep| sweep.next(search)) {
                Some(found) => self.found.push_back(found),
                None => {
                    self.sweep = self
                        .pieces
                        .pop_front()
                        .map(|piece| Sweep::new(search, piece))
                }
            }
        }
    }
}
