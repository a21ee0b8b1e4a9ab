//! LCE queries on a compact index beside the full one, both opened from files.

use std::path::Path;

use anyhow::Result;
use bench::{Contest, Table, checksum, matching_pairs, random_pairs};
use fastrand::Rng;
use text_index::TextIndex;
use text_index::input::Reader;

use crate::builds::Site;
use crate::synthetic::{other_base, write_fasta};

const PAIRS: usize = 1_000_000;

/// The lengths of planted matches, each in a zone of its own, all zones of one size.
const LENGTHS: [usize; 3] = [10_000, 100_000, 1_000_000];
const ZONE: usize = 12_000_000;

pub fn run(site: &Site) -> Result<()> {
    let header = [
        "text",
        "pairs",
        "full",
        "compact",
        "ratio",
        "full, batch",
        "compact, batch",
        "ratio",
    ];
    let table = Table::new("Nanoseconds a query", &header);
    let rng = &mut Rng::with_seed(1);
    for name in ["chrx.fa", "pan.fa"] {
        let indexes = both_kinds(site, &bench::genome(name)?)?;
        let random = random_pairs(indexes[0].len(), PAIRS);
        race(site, &table, [name, "random"], &indexes, &random)?;
        for least in [32, 1000] {
            let pairs = matching_pairs(&indexes[0], least..=usize::MAX, PAIRS)?;
            race(
                site,
                &table,
                [name, &format!("matches of {least} or more")],
                &indexes,
                &pairs,
            )?;
        }
    }

    let fasta = site.directory.join("copies.fa");
    let offset = plant_matches(&fasta, rng)?;
    let indexes = both_kinds(site, &fasta)?;
    for (zone, length) in LENGTHS.into_iter().enumerate() {
        // From the first half of a gap between substitutions, a match is one to two lengths long.
        let starts = (0..)
            .map(|_| rng.usize(..ZONE))
            .filter(|at| at % (2 * length) < length);
        let starts = starts.take(PAIRS).map(|at| zone * ZONE + at);
        let pairs: Vec<_> = starts.map(|start| (start, start + offset)).collect();
        race(
            site,
            &table,
            ["synthetic", &format!("matches of {length}")],
            &indexes,
            &pairs,
        )?;
    }
    Ok(())
}

fn both_kinds(site: &Site, fasta: &Path) -> Result<[TextIndex; 2]> {
    Ok([
        site.build(fasta, &[])?.index,
        site.build(fasta, &["--compact"])?.index,
    ])
}

/// Writes bases of chromosome X and a copy with regular substitutions, and gives their distance.
fn plant_matches(path: &Path, rng: &mut Rng) -> Result<usize> {
    let text = Reader::new().read(&[bench::genome("chrx.fa")?])?.text;
    let bases = text
        .as_bytes()
        .iter()
        .copied()
        .filter(|&letter| letter != b'N');
    let original: Vec<u8> = bases.take(LENGTHS.len() * ZONE).collect();
    let mut copy = original.clone();
    for (zone, length) in copy.chunks_mut(ZONE).zip(LENGTHS) {
        for letter in zone.iter_mut().rev().step_by(2 * length) {
            *letter = other_base(*letter, rng);
        }
    }
    write_fasta(path, [&original[..], &copy])?;
    Ok(original.len() + 1)
}

fn race(
    site: &Site,
    table: &Table,
    labels: [&str; 2],
    indexes: &[TextIndex; 2],
    pairs: &[(usize, usize)],
) -> Result<()> {
    let mut contest = Contest::new();
    for (index, kind) in indexes.iter().zip(["full", "compact"]) {
        contest.enter(kind, move || {
            checksum(pairs.iter().map(|&(i, j)| index.lce(i, j)))
        });
        let mut lengths = vec![0; PAIRS];
        contest.enter(&format!("{kind}, batch"), move || {
            index.lce_batch(pairs, &mut lengths);
            checksum(lengths.iter().copied())
        });
    }
    // One round more, in which the files' pages are first touched.
    let seconds = contest.run(site.rounds + 1)?;
    let cells = [(0, 2), (1, 3)].into_iter().flat_map(|(full, compact)| {
        let [full, compact] = [full, compact].map(|k| seconds[k] * 1e9 / PAIRS as f64);
        [
            format!("{full:.1}"),
            format!("{compact:.1}"),
            format!("{:.2}", compact / full),
        ]
    });
    table.row(labels.map(str::to_owned).into_iter().chain(cells));
    Ok(())
}
