//! Compiles and drives `sdsl.cpp`.

use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdout, Command, Stdio};

use anyhow::{Context, Result, ensure};

use crate::queries::Query;

/// Compiles the peer into `directory`.
pub fn compile(directory: &Path) -> Result<PathBuf> {
    let (source, program) = (directory.join("sdsl.cpp"), directory.join("sdsl"));
    fs::write(&source, include_str!("sdsl.cpp"))?;
    let mut compiler = Command::new("c++");
    compiler
        .args(["-O3", "-march=native", "-DNDEBUG", "-o"])
        .args([&program, &source])
        .arg("-lsdsl");
    let status = compiler.status().context("cannot run c++")?;
    ensure!(
        status.success(),
        "cannot compile the sdsl peer: is libsdsl-dev installed?"
    );
    Ok(program)
}

/// A running peer that has built its structure.
pub struct Sdsl {
    pub build_seconds: f64,
    pub bytes: usize,
    process: Child,
    output: BufReader<ChildStdout>,
}

impl Sdsl {
    pub fn build(program: &Path, values: &[u32]) -> Result<Self> {
        let file = program.with_file_name("values");
        write_words(&file, values.iter().copied())?;
        let mut process = Command::new(program)
            .arg(&file)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()?;
        let mut output = BufReader::new(process.stdout.take().context("no pipe from the peer")?);
        let build_seconds = read_number(&mut output)? as f64 / 1e9;
        let bytes = read_number(&mut output)? as usize;
        // Or it would be written to the disk during some measurement.
        fs::remove_file(file)?;
        Ok(Self {
            build_seconds,
            bytes,
            process,
            output,
        })
    }

    /// Hands over queries, through a file that [`answer`](Self::answer) then names.
    pub fn load(&mut self, file: &Path, queries: &[Query]) -> Result<()> {
        write_words(
            file,
            queries.iter().flat_map(|&(first, last)| [first, last]),
        )?;
        self.answer(file).map(drop)
    }

    /// The checksum of the answers.
    pub fn answer(&mut self, file: &Path) -> Result<u64> {
        let input = self.process.stdin.as_mut().context("no pipe to the peer")?;
        writeln!(input, "{}", file.display())?;
        read_number(&mut self.output)
    }
}

impl Drop for Sdsl {
    fn drop(&mut self) {
        // This closes the peer's input, at which it exits.
        let _ = self.process.wait();
    }
}

fn write_words(file: &Path, words: impl Iterator<Item = u32>) -> Result<()> {
    Ok(fs::write(
        file,
        Vec::from_iter(words.flat_map(u32::to_ne_bytes)),
    )?)
}

fn read_number(output: &mut impl BufRead) -> Result<u64> {
    let mut line = String::new();
    output.read_line(&mut line)?;
    line.trim().parse().context("the sdsl peer gave no number")
}
