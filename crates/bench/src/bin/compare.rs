//! `match` and `repeats` beside MUMmer, GenomeTools and Vmatch, as whole commands.
//!
//! Each contender's output is parsed into a set of matches, and all the sets must be equal.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use bench::Table;
use clap::Parser;

#[derive(Parser)]
struct Args {
    /// The tables to print [default: all]
    #[arg(value_parser = ["mum", "mem", "repeats", "large"])]
    tables: Vec<String>,
    /// The runs of each peer; the best counts. lce-index runs three times as often
    #[arg(long, default_value_t = 3)]
    rounds: usize,
}

/// The two starts on the forward strand, from 0, the length, and whether it is reversed.
type Row = (usize, usize, usize, bool);

/// One or more commands, timed together. `parse` reads the output of the last.
struct Contender {
    commands: Vec<String>,
    parse: fn(&str) -> Result<Vec<Row>>,
}

fn contender(commands: &[&str], parse: fn(&str) -> Result<Vec<Row>>) -> Contender {
    let commands = commands.iter().map(|&command| command.to_owned()).collect();
    Contender { commands, parse }
}

struct Bench {
    cli: PathBuf,
    scratch: tempfile::TempDir,
    rounds: usize,
}

impl Bench {
    /// Runs commands in the scratch directory. Gives their time, peak memory and last output.
    fn run(&self, commands: &[String]) -> Result<(f64, u64, String)> {
        let (mut seconds, mut peak, mut stdout) = (0.0, 0, Vec::new());
        for line in commands {
            let mut words = line.split(' ');
            let mut command = match words.next() {
                Some("lce-index") => Command::new(&self.cli),
                program => Command::new(program.unwrap_or_default()),
            };
            let usage = bench::run(command.args(words).current_dir(&self.scratch))?;
            (seconds, peak, stdout) = (
                seconds + usage.seconds,
                peak.max(usage.peak_bytes),
                usage.stdout,
            );
        }
        Ok((seconds, peak, String::from_utf8(stdout)?))
    }

    /// The best time, the peak memory and the last output.
    fn best(&self, commands: &[String]) -> Result<(f64, u64, String)> {
        let ours = commands[0].starts_with("lce-index");
        let mut best = self.run(commands)?;
        for _ in 1..self.rounds * if ours { 3 } else { 1 } {
            best.0 = best.0.min(self.run(commands)?.0);
        }
        Ok(best)
    }

    /// A contender that builds an index comes before those that use it.
    fn contest(&self, title: &str, contenders: &[Contender]) -> Result<()> {
        let table = Table::new(
            title,
            &["commands", "seconds", "speed-up", "peak MB", "rows"],
        );
        let mut first = None;
        for Contender { commands, parse } in contenders {
            let (seconds, peak, output) = self.best(commands)?;
            let mut rows = parse(&output)?;
            rows.sort_unstable();
            let (first_seconds, first_rows) = first.get_or_insert_with(|| (seconds, rows.clone()));
            ensure!(
                rows == *first_rows,
                "{commands:?} gives {} rows that differ from the first {}",
                rows.len(),
                first_rows.len()
            );
            table.row([
                format!("`{}`", commands.join("`; `")),
                format!("{seconds:.3}"),
                format!("{:.1}", *first_seconds / seconds),
                (peak / 1_000_000).to_string(),
                rows.len().to_string(),
            ]);
        }
        Ok(())
    }

    /// Inputs on which the peers take minutes. One thread and all must print the same bytes.
    fn large(&self) -> Result<()> {
        fs::write(
            self.scratch.path().join("a.fa"),
            format!(">a\n{}\n", "A".repeat(5_000_000)),
        )?;
        let table = Table::new(
            "Larger and harder",
            &["command", "1 thread", "all threads", "peak MB", "rows"],
        );
        for (genome, searches) in [
            (
                "chrx.fa",
                &[
                    "repeats -l 100 --strand both",
                    "repeats --longest --strand both",
                    "match chrx.fa --mode mum --strand both",
                ][..],
            ),
            (
                "pan.fa",
                &[
                    "repeats -l 50 --strand both",
                    "match ec536.fa --strand both",
                ],
            ),
            ("a.fa", &["repeats -l 20"]),
        ] {
            self.run(&[format!("lce-index build {genome} -o large.lce")])?;
            for search in searches {
                let command = format!("lce-index {search} -x large.lce");
                let (one, _, expected) = self.run(&[format!("{command} -t 1")])?;
                let (all, peak, output) = self.run(&[command])?;
                ensure!(
                    output == expected,
                    "{search} depends on the number of threads"
                );
                table.row([
                    format!("{genome}: `{search}`"),
                    format!("{one:.2}"),
                    format!("{all:.2}"),
                    (peak / 1_000_000).to_string(),
                    (output.lines().count() - 1).to_string(),
                ]);
            }
        }
        Ok(())
    }
}

fn main() -> Result<()> {
    let Args { tables, rounds } = Args::parse();
    let wanted = |name| tables.is_empty() || tables.iter().any(|table| table == name);
    let bench = Bench {
        cli: bench::cli()?,
        scratch: tempfile::tempdir()?,
        rounds,
    };
    let large: &[_] = if wanted("large") {
        &["chrx.fa", "pan.fa"]
    } else {
        &[]
    };
    for name in ["k12.fa", "ec536.fa"].iter().chain(large) {
        fs::copy(bench::genome(name)?, bench.scratch.path().join(name))?;
    }
    let build = "lce-index build k12.fa";
    let mkvtree = "mkvtree -db k12.fa -dna -pl -suf -lcp -tis -bwt -bck -sti1 -indexname vm";
    let suffixerator = "gt suffixerator -db k12.fa -dna -suf -lcp -tis -indexname gt";
    let ours = |search: &str| {
        let search = format!("lce-index {search} --strand both -x k12.fa.lce");
        let one_thread = format!("{search} -t 1");
        [&[build, &search][..], &[&search], &[&one_thread]]
            .map(|commands| contender(commands, bedpe))
    };

    if wanted("mum") {
        let mut contenders = vec![contender(
            &["mummer -mum -b -c -n -l 20 k12.fa ec536.fa"],
            mummer,
        )];
        contenders.extend(ours("match ec536.fa --mode mum -l 20"));
        bench.contest("Maximal unique matches", &contenders)?;
    }
    if wanted("mem") {
        let search = "vmatch -d -p -l 20 -noevalue -noscore -noidentity -q ec536.fa vm";
        let mut contenders = vec![
            contender(&["mummer -maxmatch -b -c -n -l 20 k12.fa ec536.fa"], mummer),
            contender(&[mkvtree, search], vmatch),
            contender(&[search], vmatch),
        ];
        contenders.extend(ours("match ec536.fa -l 20"));
        bench.contest("Maximal exact matches", &contenders)?;
    }
    if wanted("repeats") {
        let repfind = "gt repfind -f -p -l 50 -ii gt";
        let search = "vmatch -d -p -l 50 -noevalue -noscore -noidentity vm";
        let mut contenders = vec![
            contender(&["repeat-match -n 50 k12.fa"], repeat_match),
            contender(&[suffixerator, repfind], vmatch),
            contender(&[repfind], vmatch),
            contender(&[mkvtree, search], vmatch),
            contender(&[search], vmatch),
        ];
        contenders.extend(ours("repeats -l 50"));
        bench.contest("Maximal pairs", &contenders)?;
    }
    if wanted("large") {
        bench.large()?;
    }
    Ok(())
}

/// The numbers in these columns of a line. `repeat-match` marks one with an `r`.
fn numbers<const N: usize>(line: &str, columns: [usize; N]) -> Result<[usize; N]> {
    let fields: Vec<_> = line.split_whitespace().collect();
    let mut numbers = [0; N];
    for (number, column) in numbers.iter_mut().zip(columns) {
        let parsed = fields
            .get(column)
            .and_then(|field| field.trim_end_matches('r').parse().ok());
        *number = parsed.with_context(|| format!("cannot read {line:?}"))?;
    }
    Ok(numbers)
}

fn rows(output: &str) -> impl Iterator<Item = &str> {
    output.lines().filter(|line| !line.starts_with('#'))
}

fn bedpe(output: &str) -> Result<Vec<Row>> {
    let row = |line| numbers(line, [1, 4, 7]).map(|[a, b, len]| (a, b, len, line.ends_with('-')));
    rows(output).map(row).collect()
}

/// GenomeTools prints the same columns.
fn vmatch(output: &str) -> Result<Vec<Row>> {
    let row = |line| numbers(line, [2, 6, 0]).map(|[a, b, len]| (a, b, len, line.contains('P')));
    rows(output).map(row).collect()
}

/// MUMmer's tools count from 1, and give a reversed copy by its last position.
fn mummer_row(line: &str, reversed: bool) -> Result<Row> {
    let [a, b, len] = numbers(line, [0, 1, 2])?;
    Ok((a - 1, b - if reversed { len } else { 1 }, len, reversed))
}

fn mummer(output: &str) -> Result<Vec<Row>> {
    let (mut rows, mut reversed) = (Vec::new(), false);
    for line in output.lines() {
        if line.starts_with('>') {
            reversed = line.ends_with(" Reverse");
        } else {
            rows.push(mummer_row(line, reversed)?);
        }
    }
    Ok(rows)
}

fn repeat_match(output: &str) -> Result<Vec<Row>> {
    output
        .lines()
        .skip(2)
        .map(|line| mummer_row(line, line.contains('r')))
        .collect()
}
