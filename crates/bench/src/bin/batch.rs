//! The Rust side of `crates/bench/python.py`, which runs this and takes turns with it.
//!
//! It indexes `DIRECTORY/text`. For each line `SET THREADS` on standard input it then answers the
//! pairs in `DIRECTORY/SET`, leaves the answers in `DIRECTORY/answers`, and prints the seconds
//! that the call took. Numbers in files are native words. `THREADS` is `one` or `all`.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::time::Instant;
use std::{env, fs, io};

use anyhow::{Context, Result};
use text_index::TextIndex;

fn main() -> Result<()> {
    let directory = PathBuf::from(env::args_os().nth(1).context("usage: batch DIRECTORY")?);
    let index = TextIndex::from_bytes(fs::read(directory.join("text"))?)?;
    let (mut sets, mut lengths) = (HashMap::new(), Vec::new());
    for line in io::stdin().lines() {
        let line = line?;
        let (set, threads) = line.split_once(' ').context("expected SET THREADS")?;
        if !sets.contains_key(set) {
            sets.insert(set.to_owned(), read_pairs(&directory.join(set))?);
        }
        let pairs = &sets[set];
        lengths.clear();
        lengths.resize(pairs.len(), usize::MAX);

        let start = Instant::now();
        match threads {
            "one" => index.lce_batch(pairs, &mut lengths),
            _ => index.par_lce_batch(pairs, &mut lengths),
        }
        let seconds = start.elapsed().as_secs_f64();

        let bytes: Vec<u8> = lengths.iter().flat_map(|it| it.to_ne_bytes()).collect();
        fs::write(directory.join("answers"), bytes)?;
        println!("{seconds}");
    }
    Ok(())
}

fn read_pairs(path: &Path) -> Result<Vec<(usize, usize)>> {
    let bytes = fs::read(path)?;
    let pairs = bytes.as_chunks().0.as_chunks().0.iter();
    let pair = |&[i, j]: &[_; 2]| (usize::from_ne_bytes(i), usize::from_ne_bytes(j));
    Ok(pairs.map(pair).collect())
}
