//! Times off-target searches, mappability and edit distance beside bowtie, sassy and edlib.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Result, ensure};
use bench::{Table, Usage};
use clap::{Parser, ValueEnum};
use fastrand::Rng;
use text_index::TextIndex;
use text_search::dna::is_base;

const GUIDE: usize = 20;

#[derive(Parser)]
struct Args {
    /// The rows to print [default: all]
    #[arg(value_enum)]
    parts: Vec<Part>,

    /// Where indexes and inputs are made, and kept for the next run
    #[arg(long, default_value = "target/biology")]
    directory: PathBuf,

    /// Each of our times is the best of this many; a peer runs once
    #[arg(long, default_value_t = 2, value_parser = clap::value_parser!(u8).range(1..))]
    rounds: u8,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Part {
    /// Guides with mismatches, beside bowtie
    Mismatches,
    /// Guides with edits, beside sassy
    Edits,
    /// Exact tracks, beside the first release's `build`
    Tracks,
    /// Mappability with mismatches, beside bowtie
    Reads,
    /// Edit distance, beside edlib
    Distance,
}

/// A guide's number, whether it is on the reverse strand, and a position.
type Site = (usize, bool, usize);

struct Bench {
    args: Args,
    cli: PathBuf,
    table: Table,
}

fn main() -> Result<()> {
    let (args, cli) = (Args::parse(), bench::cli()?);
    fs::create_dir_all(&args.directory)?;
    let header = ["ours", "time", "peer", "time", "speed-up"];
    let table = Table::new("Whole commands on two threads", &header);
    let bench = Bench { args, cli, table };
    for part in Part::value_variants() {
        match part {
            _ if !bench.args.parts.is_empty() && !bench.args.parts.contains(part) => {}
            Part::Mismatches => bench.mismatches()?,
            Part::Edits => bench.edits()?,
            Part::Tracks => bench.tracks()?,
            Part::Reads => bench.reads()?,
            Part::Distance => bench.distance()?,
        }
    }
    Ok(())
}

impl Bench {
    fn mismatches(&self) -> Result<()> {
        let text = self.guides()?;
        self.bowtie_index("chrx")?;
        let peer = self.run(
            "bowtie",
            "-p 2 -v 3 -a -f --suppress 3,5,6,7,8 -x chrx guides.fa",
        )?;
        let mut expected = sites(&peer, 0, |row| (row[0], row[1], row[2]))?;
        for pam in ["", " --pam NGG"] {
            let flags = format!("find --strand both -k 3{pam}");
            let ours = self.ours(&format!("{flags} -p guides.fa -t 2 -x chrx.lce"))?;
            let mut found = sites(&ours, 1, |row| (row[3], row[5], row[1]))?;
            // Bowtie has no N, not even as a mismatch.
            found.retain(|&(.., start)| are_bases(&text[start..start + GUIDE]));
            ensure!(found == expected, "bowtie finds other sites");
            self.row(
                &format!("`{flags}`: {} sites", found.len()),
                &ours,
                "`bowtie -v 3 -a`",
                peer.seconds,
            );
            expected.retain(|&(_, is_reverse, start)| match is_reverse {
                false => matches!(text[start + GUIDE..], [n, b'G', b'G', ..] if is_base(n)),
                true => matches!(text[..start], [.., b'C', b'C', n] if is_base(n)),
            });
        }
        Ok(())
    }

    fn edits(&self) -> Result<()> {
        let text = self.guides()?;
        // To sassy N matches everything, so it gets only the stretches of bases, named by their starts.
        let (mut stretches, mut start) = (Vec::new(), 0);
        for bases in text.split(|&letter| !is_base(letter)) {
            if !bases.is_empty() {
                stretches.extend([format!(">{start}\n").as_bytes(), bases, b"\n"].concat());
            }
            start += bases.len() + 1;
        }
        self.write("stretches.fa", stretches)?;
        let ours = self.ours("find --strand both --edits 2 -p guides.fa -t 2 -x chrx.lce")?;
        // Several starts may be equally good, so sites are compared by their ends along the strand.
        let found = sites(&ours, 1, |row| {
            (row[3], row[5], row[if row[5] == "-" { 1 } else { 2 }])
        })?;
        let name = format!("`find --strand both --edits 2`: {} sites", found.len());

        // The faster mode chooses among the ends on the forward strand, whichever strand matches.
        for (mode, both_agree) in [("search", true), ("search --v2", false)] {
            let arguments = format!("{mode} -j 2 -k 2 --pattern-fasta guides.fa stretches.fa");
            let (peer, mut expected) = (self.run("sassy", &arguments)?, BTreeSet::new());
            for row in rows(&peer, 1)? {
                let (is_reverse, stretch) = (row[3] == "-", row[1].parse::<usize>()?);
                let end: usize = row[if is_reverse { 4 } else { 5 }].parse()?;
                expected.insert((row[0].parse()?, is_reverse, stretch + end));
            }
            let is_comparable = |&&(_, is_reverse, end): &&Site| {
                let around = end.saturating_sub(2 * GUIDE)..text.len().min(end + 2 * GUIDE);
                (both_agree || !is_reverse) && are_bases(&text[around])
            };
            let differing = found.symmetric_difference(&expected).find(is_comparable);
            ensure!(differing.is_none(), "sassy differs at {differing:?}");
            self.row(&name, &ours, &format!("`sassy {mode}`"), peer.seconds);
        }
        Ok(())
    }

    fn tracks(&self) -> Result<()> {
        self.index("chrx")?;
        let mut build = self.command(bench::released()?, "build -t 2 -o released.lce");
        let build = bench::run(build.arg(bench::genome("chrx.fa")?))?;
        fs::remove_file(self.args.directory.join("released.lce"))?;

        let mappability = self.ours("mappability -l 36 -t 2 -x chrx.lce")?;
        let unique = self.ours("unique --strand both -t 2 -x chrx.lce")?;
        let (values, lens) = (track(&mappability)?, track(&unique)?);
        let is_unique = |start| lens.get(start).is_some_and(|&len| 0.0 < len && len <= 36.0);
        let agrees = |(start, &value)| value == 0.0 || (value == 1.0) == is_unique(start);
        ensure!(values.iter().enumerate().all(agrees), "the tracks disagree");
        for (name, ours) in [
            ("`mappability -l 36`", mappability),
            ("`unique --strand both`", unique),
        ] {
            self.row(name, &ours, "`build` of version 0.1", build.seconds);
        }
        Ok(())
    }

    fn reads(&self) -> Result<()> {
        self.index("k12")?;
        self.bowtie_index("k12")?;
        // With -F bowtie cuts the reads itself, and names each by its start.
        let mut bowtie = self.command(
            "bowtie",
            "-p 2 -v 2 -a -F 100,1 --suppress 2,3,4,5,6,7,8 -x k12",
        );
        let peer = bench::run(bowtie.arg(bench::genome("k12.fa")?))?;
        let ours = self.ours("mappability -l 100 -k 2 -t 2 -x k12.lce")?;

        let values = track(&ours)?;
        let mut counts = vec![0.0; values.len()];
        for row in rows(&peer, 0)? {
            counts[row[0]
                .rsplit('_')
                .next()
                .unwrap_or_default()
                .parse::<usize>()?] += 1.0;
        }
        ensure!(
            values.iter().map(|it| it.recip().round()).eq(counts),
            "bowtie counts otherwise"
        );
        self.row(
            "`mappability -l 100 -k 2` of k12.fa",
            &ours,
            "`bowtie -v 2 -a`",
            peer.seconds,
        );
        Ok(())
    }

    fn distance(&self) -> Result<()> {
        const EDLIB: &str = "\
import edlib, timeit
a, b = open('pair.fa').read().split()[1::2]
print(edlib.align(a, b)['editDistance'], min(timeit.repeat(lambda: edlib.align(a, b), number=1, repeat=2)))";

        let (index, mut rng) = (self.index("k12")?, Rng::with_seed(2));
        let region = index.extract(1_000_000..2_000_000);
        for spacing in [1000, 100] {
            let mut copy = Vec::new();
            for &letter in region.iter() {
                match rng.usize(..3 * spacing) {
                    0 => copy.push(if letter == b'A' { b'C' } else { b'A' }),
                    1 => copy.extend([letter, b"ACGT"[rng.usize(..4)]]),
                    2 => {}
                    _ => copy.push(letter),
                }
            }
            self.write(
                "pair.fa",
                [b">a\n", &region[..], b"\n>b\n", &copy, b"\n"].concat(),
            )?;
            self.run(&self.cli, "build pair.fa")?;
            let ours = self.ours("distance a b -x pair.fa.lce")?;
            let peer = bench::run(self.command("python3", "-c").arg(EDLIB))?;
            let peer = Vec::from_iter(str::from_utf8(&peer.stdout)?.split_whitespace());
            ensure!(
                ours.stdout.trim_ascii() == peer[0].as_bytes(),
                "edlib measures otherwise"
            );
            let name = format!("`distance` of 1 Mb regions: {}", peer[0]);
            self.row(&name, &ours, "`edlib.align`", peer[1].parse()?);
        }
        Ok(())
    }

    /// Writes 1,000 stretches of chrx.fa from seeded places to `guides.fa`, and gives the genome.
    fn guides(&self) -> Result<Vec<u8>> {
        let (text, mut rng) = (self.index("chrx")?.text()?.to_vec(), Rng::with_seed(1));
        let places = std::iter::repeat_with(|| &text[rng.usize(..text.len() - GUIDE)..][..GUIDE]);
        let guides = places.filter(|it| are_bases(it)).take(1000).enumerate();
        let guides = guides.map(|(number, guide)| format!(">{number}\n{}\n", guide.escape_ascii()));
        self.write("guides.fa", String::from_iter(guides))?;
        Ok(text)
    }

    fn index(&self, genome: &str) -> Result<TextIndex> {
        let path = self.args.directory.join(format!("{genome}.lce"));
        if !path.exists() {
            let mut build = self.command(&self.cli, &format!("build -o {genome}.lce"));
            bench::run(build.arg(bench::genome(&format!("{genome}.fa"))?))?;
        }
        Ok(TextIndex::open(path)?)
    }

    fn bowtie_index(&self, genome: &str) -> Result<()> {
        if !self
            .args
            .directory
            .join(format!("{genome}.rev.2.ebwt"))
            .exists()
        {
            let file = bench::genome(&format!("{genome}.fa"))?;
            bench::run(
                self.command("bowtie-build", "-q -o 2")
                    .arg(file)
                    .arg(genome),
            )?;
        }
        Ok(())
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> Result<()> {
        Ok(fs::write(self.args.directory.join(name), contents)?)
    }

    fn command(&self, program: impl AsRef<Path>, arguments: &str) -> Command {
        let mut command = Command::new(program.as_ref());
        command
            .args(arguments.split(' '))
            .current_dir(&self.args.directory);
        command
    }

    fn run(&self, program: impl AsRef<Path>, arguments: &str) -> Result<Usage> {
        bench::run(&self.command(program, arguments))
    }

    fn ours(&self, arguments: &str) -> Result<Usage> {
        let mut best = self.run(&self.cli, arguments)?;
        for _ in 1..self.args.rounds {
            best.seconds = best.seconds.min(self.run(&self.cli, arguments)?.seconds);
        }
        Ok(best)
    }

    fn row(&self, name: &str, ours: &Usage, peer: &str, seconds: f64) {
        let [our_time, time] = [ours.seconds, seconds].map(|it| format!("{it:.3} s"));
        let ratio = format!("{:.1}", seconds / ours.seconds);
        self.table.row([name, &our_time, peer, &time, &ratio]);
    }
}

fn are_bases(letters: &[u8]) -> bool {
    letters.iter().all(|&letter| is_base(letter))
}

/// The fields of each row that a command printed after so many lines of header.
fn rows(usage: &Usage, header: usize) -> Result<impl Iterator<Item = Vec<&str>>> {
    let lines = str::from_utf8(&usage.stdout)?.lines().skip(header);
    Ok(lines.map(|line| line.split('\t').collect()))
}

fn sites(
    usage: &Usage,
    header: usize,
    fields: impl for<'r> Fn(&[&'r str]) -> (&'r str, &'r str, &'r str),
) -> Result<BTreeSet<Site>> {
    let site = |row: Vec<&str>| {
        let (guide, strand, position) = fields(&row);
        Ok((guide.parse()?, strand == "-", position.parse()?))
    };
    rows(usage, header)?.map(site).collect()
}

/// The value at each position of a bedGraph of one record, and 0 where it has none.
fn track(usage: &Usage) -> Result<Vec<f32>> {
    let mut values = Vec::new();
    for row in str::from_utf8(&usage.stdout)?.lines().skip(1) {
        let mut fields = row.split('\t').skip(1);
        let mut next = || fields.next().unwrap_or_default();
        values.resize(next().parse()?, 0.0);
        values.resize(next().parse()?, next().parse()?);
    }
    Ok(values)
}
