//! Times the input layer, and checks its records against `seqkit` and `samtools`.

use std::fmt::Write;
use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use bench::{Contest, Table, checksum, genome, run, timed};
use clap::{Parser, ValueEnum};
use text_index::input::{
    Base, PairReader, PatternBatch, PatternReader, Reader, parse_position, parse_region,
};
use text_index::{Builder, Records, Text};

const GENOMES: [&str; 6] = [
    "k12.fa",
    "ec536.fa",
    "chrx.fa",
    "pan.fa",
    "plasmodium.fa",
    "contigs.fa",
];
const ROUNDS: usize = 3;

#[derive(Parser)]
struct Args {
    /// The tables to print [default: all]
    tables: Vec<Part>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Part {
    Memory,
    Agreement,
    Sequences,
    Pairs,
    Patterns,
}

fn main() -> Result<()> {
    let tables = Args::parse().tables;
    let scratch = tempfile::tempdir()?;
    for part in Part::value_variants() {
        match part {
            _ if !tables.is_empty() && !tables.contains(part) => {}
            Part::Memory => memory(scratch.path())?,
            Part::Agreement => agreement(scratch.path())?,
            Part::Sequences => sequences(scratch.path())?,
            Part::Pairs => pairs(&scratch.path().join("pairs"))?,
            Part::Patterns => patterns(&scratch.path().join("patterns"))?,
        }
    }
    Ok(())
}

fn read(path: &Path) -> Text {
    Reader::new()
        .read(&[path])
        .expect("a genome is readable")
        .text
}

/// Reads a gzip stream of one line of over 2^32 letters. It runs first, as the peak only rises.
fn memory(scratch: &Path) -> Result<()> {
    const MEMBER_LEN: usize = 1_000_000;
    const MEMBERS: usize = 4_400;
    let gzip = |bytes: &[u8]| -> Result<Vec<u8>> {
        let path = scratch.join("member");
        fs::write(&path, bytes)?;
        Ok(run(Command::new("gzip").arg("--stdout").arg(path))?.stdout)
    };
    let mut file = gzip(b">long\n")?;
    file.extend(gzip(&b"acgt".repeat(MEMBER_LEN / 4))?.repeat(MEMBERS));
    file.extend(gzip(b"\n>last\nGATC\n")?);
    let text = Reader::new().read_from("long.fa.gz", &file[..])?.text;

    let len = MEMBER_LEN * MEMBERS;
    for position in [1 << 31, 1 << 32, len]
        .into_iter()
        .flat_map(|edge| [edge - 2, edge - 1])
    {
        let offset = parse_position(text.records(), &format!("long:{position}"), Base::Zero)?;
        ensure!(
            text.as_bytes()[offset] == b"ACGT"[position % 4],
            "wrong letter at {position}"
        );
    }
    let last = parse_region(text.records(), "last", Base::Zero)?;
    ensure!(
        last.start == len + 1 && text.as_bytes()[last] == *b"GATC",
        "wrong last record"
    );

    let status = fs::read_to_string("/proc/self/status")?;
    let peak = status
        .split_whitespace()
        .skip_while(|&word| word != "VmHWM:")
        .nth(1);
    let bytes = peak.context("no peak memory")?.parse::<f64>()? * 1024.0;
    println!(
        "\nA gzip stream with {len} letters on one line: {:.3} bytes a letter at the peak.",
        bytes / len as f64
    );
    Ok(())
}

/// Both programs print every record as two lines, which must equal ours byte for byte.
fn agreement(scratch: &Path) -> Result<()> {
    let title = "Names and letters equal to those of seqkit and samtools faidx";
    let table = Table::new(title, &["genome", "records", "letters"]);
    for name in GENOMES {
        let path = genome(name)?;
        let text = Reader::new().keep_case(true).read(&[&path])?.text;
        let (mut ours, mut names) = (Vec::new(), String::new());
        for record in text.records().iter() {
            let letters = &text.as_bytes()[record.range()];
            ours.extend([b">", record.name.as_bytes(), b"\n", letters, b"\n"].concat());
            writeln!(names, "{}", record.name)?;
        }
        let seqkit = run(Command::new("seqkit")
            .args(["seq", "--only-id", "--line-width=0"])
            .arg(&path))?;
        ensure!(seqkit.stdout == ours, "seqkit reads {name} differently");

        let (regions, fai) = (scratch.join("regions"), scratch.join(name));
        fs::write(&regions, names)?;
        let mut samtools = Command::new("samtools");
        samtools
            .args(["faidx", "--length=1000000000", "--fai-idx"])
            .arg(&fai);
        let samtools = run(samtools.arg("--region-file").arg(&regions).arg(&path))?;
        ensure!(samtools.stdout == ours, "samtools reads {name} differently");

        let records = text.records();
        ensure!(
            fs::read_to_string(fai)?.lines().count() == records.len(),
            "samtools finds more records"
        );
        table.row([
            name.to_owned(),
            records.len().to_string(),
            records.letters().to_string(),
        ]);
    }
    Ok(())
}

fn sequences(scratch: &Path) -> Result<()> {
    let chrx = genome("chrx.fa")?;
    let crlf = scratch.join("crlf.fa");
    fs::write(&crlf, fs::read_to_string(&chrx)?.replace('\n', "\r\n"))?;
    let table = Table::new(
        "Reading FASTA",
        &["file", "ms", "`bio`, ms", "times faster"],
    );
    for (name, path) in [
        ("chrx.fa", &chrx),
        ("chrx.fa, CRLF", &crlf),
        ("contigs.fa", &genome("contigs.fa")?),
    ] {
        let mut contest = Contest::new();
        contest.enter("Reader", || sample(read(path).as_bytes()));
        let seconds = contest
            .enter("bio", || sample(&read_with_bio(path)))
            .run(ROUNDS)?;
        table.row(compared(name, &seconds, 1e3));
    }

    let (text, reading) = timed(|| read(&chrx));
    let (index, building) = timed(|| Builder::new().build(text));
    index?;
    let share = 100.0 * reading / (reading + building);
    println!(
        "\nReading is {share:.1}% of indexing chrx.fa in memory ({:.2} s).",
        reading + building
    );
    Ok(())
}

/// The same joined, upper-cased text.
fn read_with_bio(path: &Path) -> Vec<u8> {
    use bio::io::fasta::{FastaRead, Reader, Record};
    let mut reader =
        Reader::from_file_with_capacity(128 << 10, path).expect("a genome is readable");
    let (mut record, mut text) = (Record::new(), Vec::new());
    while reader.read(&mut record).is_ok() && !record.is_empty() {
        text.extend(record.seq().iter().map(u8::to_ascii_uppercase));
        text.push(0);
    }
    text.pop();
    text
}

/// A checksum that costs little beside the reading. A lost letter would shift all later samples.
fn sample(text: &[u8]) -> u64 {
    checksum(
        text.iter()
            .step_by(997)
            .map(|&byte| byte.into())
            .chain([text.len()]),
    )
}

fn pairs(path: &Path) -> Result<()> {
    const LINES: usize = 2_000_000;
    let table = Table::new(
        "Reading pairs",
        &["lines", "ns a line", "`str::parse`, ns", "times faster"],
    );
    for (name, is_named) in [
        ("chrx.fa", false),
        ("contigs.fa", false),
        ("plasmodium.fa", true),
        ("pan.fa", true),
        ("contigs.fa", true),
    ] {
        let text = read(&genome(name)?);
        let records = text.records();
        let mut rng = fastrand::Rng::with_seed(1);
        let mut file = String::new();
        for end in ['\t', '\n'].repeat(LINES) {
            let record = records.get(rng.usize(..records.len()));
            let offset = rng.usize(..record.len);
            match is_named {
                true => write!(file, "{}:{offset}{end}", record.name)?,
                false => write!(file, "{}{end}", record.start + offset)?,
            }
        }
        fs::write(path, file)?;

        let mut contest = Contest::new();
        contest.enter("PairReader", || {
            sum_pairs(path, records).expect("the pairs are valid")
        });
        contest.enter("str::parse", || {
            sum_pairs_plainly(path, records).expect("the pairs are valid")
        });
        let form = if is_named { "`NAME:POS`" } else { "offsets" };
        table.row(compared(
            &format!("{form} in {name}"),
            &contest.run(ROUNDS)?,
            1e9 / LINES as f64,
        ));
    }
    Ok(())
}

fn sum_pairs(path: &Path, records: &Records) -> Result<u64> {
    let mut reader = PairReader::open(path, records, Base::Zero)?;
    let (mut batch, mut sum) = (Vec::new(), 0);
    while reader.read_batch(&mut batch)? {
        sum += batch.iter().map(|&(i, j)| i + 3 * j).sum::<usize>();
    }
    Ok(sum as u64)
}

/// What one would write first. It checks no range.
fn sum_pairs_plainly(path: &Path, records: &Records) -> Option<u64> {
    let starts: std::collections::HashMap<_, _> =
        records.iter().map(|it| (it.name, it.start)).collect();
    let position = |field: &str| match field.parse::<usize>() {
        Ok(offset) => Some(offset),
        Err(_) => {
            let (name, offset) = field.rsplit_once(':')?;
            Some(starts.get(name)? + offset.parse::<usize>().ok()?)
        }
    };
    let mut sum = 0;
    for line in fs::read_to_string(path).ok()?.lines() {
        let (i, j) = line.split_once('\t')?;
        sum += position(i)? + 3 * position(j)?;
    }
    Some(sum as u64)
}

fn patterns(path: &Path) -> Result<()> {
    const COUNT: usize = 1_000_000;
    let text = read(&genome("k12.fa")?);
    let patterns = text.as_bytes().windows(32).take(COUNT);
    let expected = patterns
        .clone()
        .map(|letters| u64::from(letters[31]))
        .sum::<u64>();
    let table = Table::new(
        "Reading a million 32-letter patterns",
        &["form", "ns a pattern"],
    );
    for (form, start, middle) in [
        ("one a line", "", ""),
        ("name and pattern", "p", "\t"),
        ("FASTA", ">p", "\n"),
    ] {
        let mut file = String::new();
        for (number, letters) in patterns.clone().enumerate() {
            if !start.is_empty() {
                write!(file, "{start}{number}{middle}")?;
            }
            writeln!(file, "{}", str::from_utf8(letters)?)?;
        }
        fs::write(path, file)?;
        ensure!(sum_patterns(path)? == expected, "the patterns were misread");
        let read = || sum_patterns(path).expect("the patterns are valid");
        let seconds = Contest::new().enter(form, read).run(ROUNDS)?;
        table.row([
            form.to_owned(),
            format!("{:.0}", seconds[0] * 1e9 / COUNT as f64),
        ]);
    }
    Ok(())
}

fn sum_patterns(path: &Path) -> Result<u64> {
    let mut reader = PatternReader::open(path, true)?;
    let (mut batch, mut sum) = (PatternBatch::new(), 0);
    while reader.read_batch(&mut batch)? {
        sum += batch
            .iter()
            .map(|(_, letters)| u64::from(letters[31]))
            .sum::<u64>();
    }
    Ok(sum)
}

/// A row of our time, the peer's, and their ratio.
fn compared(name: &str, seconds: &[f64], scale: f64) -> [String; 4] {
    [
        name.to_owned(),
        format!("{:.0}", seconds[0] * scale),
        format!("{:.0}", seconds[1] * scale),
        format!("{:.1}", seconds[1] / seconds[0]),
    ]
}
