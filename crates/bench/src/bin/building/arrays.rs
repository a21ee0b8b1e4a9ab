//! From letters in memory to the suffix, LCP and rank arrays in memory.

use std::process::Command;

use anyhow::{Context, Result, anyhow, ensure};
use bench::{Table, checksum, huge_vec, huge_zeros, timed};
use libsais::{SuffixArrayConstruction, ThreadCount};
use text_index::input::Reader;
use text_index::{Builder, Text};

use crate::{Options, THREADS};

/// The seconds that a contender took, and the checksums of the arrays that it makes.
type Outcome = (f64, Vec<u64>);

pub fn run(options: &Options) -> Result<()> {
    let released = bench::released_program("arrays", include_str!("released_arrays.rs"))?;
    let header = [
        "genome",
        "ours, seconds",
        "ours on one thread",
        "0.1.0",
        "libsais, SA alone",
        "`caps-sa`, SA alone",
    ];
    let table = Table::new("The three arrays in memory: each time ÷ ours", &header);
    let names = ["chrx.fa", "contigs.fa", "plasmodium.fa", "pan.fa"];
    for name in names
        .into_iter()
        .filter(|name| name.contains(&options.only))
    {
        let path = bench::genome(name)?;
        let text = Reader::new().read(&[&path])?.text;
        let letters = huge_vec(text.as_bytes().iter().copied());
        let contenders: [(&dyn Fn() -> Result<Outcome>, usize); 5] = [
            (&|| ours(&text, THREADS), options.rounds),
            (&|| ours(&text, 1), options.rounds),
            (
                &|| from_program(Command::new(&released).arg(&path)),
                options.rounds,
            ),
            (&|| libsais(&letters), options.rounds),
            (&|| caps_sa(&letters), 1),
        ];
        let (mut best, mut agreed) = ([f64::INFINITY; 5], None);
        for round in 0..options.rounds {
            for (k, (contender, _)) in contenders.iter().enumerate().filter(|(_, it)| round < it.1)
            {
                let (seconds, sums) = contender()?;
                ensure!(
                    agreed.get_or_insert(sums.clone()).starts_with(&sums),
                    "{} disagrees",
                    header[k + 1]
                );
                best[k] = best[k].min(seconds);
            }
        }
        let ratios = best[1..]
            .iter()
            .map(|seconds| format!("{:.2}", seconds / best[0]));
        table.row(
            [name.to_owned(), format!("{:.2}", best[0])]
                .into_iter()
                .chain(ratios),
        );
    }
    Ok(())
}

fn ours(text: &Text, threads: u16) -> Result<Outcome> {
    let text = text.clone();
    let (index, seconds) = timed(|| Builder::new().threads(threads.into()).build(text));
    let index = index?;
    let arrays = [index.sa()?, index.lcp()?.values(), index.rank()?];
    Ok((seconds, arrays.map(checksum).to_vec()))
}

fn from_program(command: &Command) -> Result<Outcome> {
    let output = String::from_utf8(bench::run(command)?.stdout)?;
    let (seconds, sums) = output.split_once('\n').context("no output")?;
    let sums: Result<_, _> = sums.lines().map(str::parse).collect();
    Ok((seconds.parse()?, sums?))
}

fn libsais(letters: &[u8]) -> Result<Outcome> {
    let (sa, seconds) = timed(|| {
        let mut sa = huge_zeros::<i32>(letters.len());
        let sorted = SuffixArrayConstruction::for_text(letters)
            .in_borrowed_buffer(&mut sa)
            .multi_threaded(ThreadCount::fixed(THREADS))
            .run()
            .map(drop);
        sorted
            .map(|()| sa)
            .map_err(|error| anyhow!("libsais: {error:?}"))
    });
    Ok((seconds, vec![checksum(sa?.into_iter().map(|i| i as usize))]))
}

fn caps_sa(letters: &[u8]) -> Result<Outcome> {
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(THREADS.into())
        .build()?;
    let (sa, seconds) = timed(|| pool.install(|| caps_sa::build_in_memory::<u8, u32>(letters)));
    Ok((seconds, vec![checksum(sa.into_iter().map(|i| i as usize))]))
}
