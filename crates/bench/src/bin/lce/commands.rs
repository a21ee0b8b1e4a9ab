//! `query` as a process, beside processes that do next to nothing.

use std::fmt::Write;
use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Result, ensure};
use bench::{Table, checksum, random_pairs, timed};
use text_index::TextIndex;

const LINES: usize = 10_000_000;

pub fn run(name: &str, path: &Path) -> Result<()> {
    let (scratch, cli) = (tempfile::tempdir()?, bench::cli()?);
    let command = |program: &Path, arguments: &str| {
        let mut command = Command::new(program);
        command
            .args(arguments.split(' '))
            .current_dir(scratch.path());
        command
    };
    bench::run(command(&cli, "build -o index.lce").arg(path))?;
    let index = TextIndex::open(scratch.path().join("index.lce"))?;
    // The command refuses a separator's position.
    let separators: Vec<_> = index.records().iter().map(|record| record.end()).collect();
    let is_letter = |position| separators.binary_search(position).is_err();
    let pairs = random_pairs(index.len(), LINES + LINES / 100);
    let pairs = pairs.iter().filter(|(i, j)| is_letter(i) && is_letter(j));
    let pairs: Vec<_> = pairs.copied().take(LINES).collect();
    ensure!(pairs.len() == LINES, "the genome has too many records");

    let table = Table::new(
        &format!("{name}: commands"),
        &["command", "ms", "baseline", "ms", "ratio"],
    );
    let row = |what: &str, ours: f64, baseline: &str, theirs: f64| {
        let (ms, ratio) = (
            |seconds| format!("{:.2}", seconds * 1e3),
            format!("{:.2}", ours / theirs),
        );
        table.row([what, &ms(ours), baseline, &ms(theirs), &ratio]);
    };

    let (mut query, mut version) = (0.0, 0.0);
    let few = &pairs[..500];
    for &(i, j) in few {
        let (output, seconds) = timed(|| command(&cli, &format!("query {i} {j}")).output());
        ensure!(
            output?.stdout == format!("{}\n", index.lce(i, j)).as_bytes(),
            "query {i} {j} is wrong"
        );
        query += seconds / few.len() as f64;
        version += timed(|| command(&cli, "--version").output()).1 / few.len() as f64;
    }
    row("`query i j`", query, "`--version`", version);

    let mut lines = String::new();
    pairs
        .iter()
        .try_for_each(|(i, j)| writeln!(lines, "{i}\t{j}"))?;
    fs::write(scratch.path().join("pairs.tsv"), lines)?;
    let expected = checksum(pairs.iter().map(|&(i, j)| index.lce(i, j)));
    let (mut query, mut cut) = (f64::INFINITY, f64::INFINITY);
    for _ in 0..3 {
        let usage = bench::run(&command(&cli, "query --pairs pairs.tsv"))?;
        let answers = String::from_utf8(usage.stdout)?
            .lines()
            .map(str::parse)
            .collect::<Result<Vec<_>, _>>()?;
        ensure!(checksum(answers) == expected, "query --pairs is wrong");
        query = query.min(usage.seconds);
        cut = cut.min(
            bench::run(command(Path::new("cut"), "-f1 pairs.tsv").env("LC_ALL", "C"))?.seconds,
        );
    }
    row("`query --pairs`, 10 million lines", query, "`cut -f1`", cut);
    Ok(())
}
