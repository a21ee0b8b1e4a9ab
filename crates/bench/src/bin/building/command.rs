//! The whole `build` command beside that of version 0.1.0, with ample memory and with little.

use std::fs::{self, File};
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use bench::Table;
use text_index::{Section, TextIndex};

use crate::texts::Generator;
use crate::{Options, THREADS};

/// The budget of a bounded build, in bytes a letter.
const BUDGET: usize = 3;

struct Built {
    /// Up to the last write, and up to the disk's having it.
    busy: f64,
    seconds: f64,
    /// In bytes a letter.
    peak: f64,
    len: usize,
    sections: Vec<Section>,
}

pub fn run(title: &str, texts: &[Generator], options: &Options) -> Result<()> {
    let (programs, scratch) = ([bench::cli()?, bench::released()?], tempfile::tempdir()?);
    let header = [
        "text",
        "build",
        "seconds",
        "0.1.0 ÷ ours",
        "the same, less the last sync",
        "peak, bytes a letter",
    ];
    let table = Table::new(title, &header);
    let input = scratch.path().join("text");
    for (name, generate) in texts
        .iter()
        .filter(|(name, _)| name.contains(&options.only))
    {
        let Some(contents) = generate(options)? else {
            continue;
        };
        fs::write(&input, contents)?;
        File::open(&input)?.sync_all()?;
        let mut flags = Vec::new();
        for way in ["default", "`--memory`"] {
            let pair = || {
                programs
                    .each_ref()
                    .map(|program| build(program, &input, &flags))
            };
            let mut rounds = Vec::new();
            for [ours, theirs] in (0..options.rounds).map(|_| pair()) {
                let (ours, theirs) = (ours?, theirs?);
                ensure!(
                    ours.sections == theirs.sections,
                    "the files of {name} differ"
                );
                rounds.push([ours, theirs]);
            }
            let best = |who: usize, time: fn(&Built) -> f64| {
                rounds
                    .iter()
                    .map(|round| time(&round[who]))
                    .fold(f64::INFINITY, f64::min)
            };
            let ratio = |time| format!("{:.2}", best(1, time) / best(0, time));
            let peak = rounds.iter().map(|[ours, _]| ours.peak).fold(0.0, f64::max);
            table.row([
                name.to_string(),
                way.to_owned(),
                format!("{:.2}", best(0, |built| built.seconds)),
                ratio(|built| built.seconds),
                ratio(|built| built.busy),
                format!("{peak:.2}"),
            ]);
            ensure!(
                flags.is_empty() || peak <= BUDGET as f64,
                "{name} broke its budget"
            );
            flags = vec![
                "--memory".to_owned(),
                (BUDGET * rounds[0][0].len).to_string(),
            ];
        }
    }
    Ok(())
}

fn build(program: &Path, input: &Path, flags: &[String]) -> Result<Built> {
    let output = input.with_extension("lce");
    let mut command = Command::new(program);
    command.args(["build", "--json", "--threads", &THREADS.to_string()]);
    let usage = bench::run(command.arg(input).arg("-o").arg(&output).args(flags))?;
    let summary: serde_json::Value = serde_json::from_slice(&usage.stdout)?;
    let index = TextIndex::open(&output)?;
    fs::remove_file(output)?;
    Ok(Built {
        busy: usage.seconds - summary["sync_seconds"].as_f64().context("no sync time")?,
        seconds: usage.seconds,
        peak: usage.peak_bytes as f64 / index.len() as f64,
        len: index.len(),
        sections: index.file().context("no file")?.sections().to_vec(),
    })
}
