//! genedex's side of `kinds patterns`. Its code is generic, so only as a program of its own can it
//! be compiled for this processor while ours is not.
//!
//! Usage: `fm_peer ROUNDS LETTERS PATTERNS...`. For each variant it prints a line of JSON.

use std::{env, fs};

use anyhow::{Context, Result};
use bench::{checksum, fastest, timed};
use genedex::text_with_rank_support::{
    Block64, Block512, CondensedTextWithRankSupport as Condensed, FlatTextWithRankSupport as Flat,
    TextWithRankSupport,
};
use genedex::{FmIndexConfig, alphabet};
use serde_json::json;

fn main() -> Result<()> {
    let mut arguments = env::args().skip(1);
    let rounds = arguments.next().context("no rounds")?.parse()?;
    let files = arguments.map(fs::read).collect::<Result<Vec<_>, _>>()?;
    measure::<Condensed<i32, Block64>>("genedex, default", 8, rounds, &files)?;
    measure::<Condensed<i32, Block64>>("genedex, table of 12", 12, rounds, &files)?;
    measure::<Condensed<i32, Block512>>("genedex, blocks of 512", 12, rounds, &files)?;
    measure::<Flat<i32, Block64>>("genedex, flat", 12, rounds, &files)
}

fn measure<R: TextWithRankSupport<i32>>(
    name: &str,
    depth: usize,
    rounds: usize,
    files: &[Vec<u8>],
) -> Result<()> {
    let before = resident_bytes()?;
    let config = FmIndexConfig::<i32, R>::new().lookup_table_depth(depth);
    let (index, build) =
        timed(|| config.construct_index(&files[..1], alphabet::ascii_dna_with_n()));
    let bytes = resident_bytes()? - before;

    let (mut counts, mut locates) = (Vec::new(), Vec::new());
    for file in &files[1..] {
        let patterns = Vec::from_iter(file.split(|&byte| byte == b'\n'));
        let all = || patterns.iter().copied();
        counts.push(fastest(rounds, || checksum(index.count_many(all()))));
        let positions = || index.locate_many(all()).flatten().map(|hit| hit.position);
        locates.push(fastest(rounds, || positions().sum::<usize>() as u64));
    }
    counts.append(&mut locates);
    println!("{}", json!([name, bytes, build, counts]));
    Ok(())
}

fn resident_bytes() -> Result<usize> {
    let status = fs::read_to_string("/proc/self/status")?;
    let mut words = status.split_whitespace().skip_while(|&it| it != "VmRSS:");
    Ok(words.nth(1).context("no VmRSS")?.parse::<usize>()? * 1024)
}
