//! The time and peak memory of a whole command.

use std::fs;
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};

use crate::timed;

/// What a command used and what it printed.
#[derive(Debug)]
pub struct Usage {
    /// Wall-clock time.
    pub seconds: f64,
    /// Peak resident memory, mapped pages included.
    pub peak_bytes: u64,
    /// Standard output, which went to a file while the command ran.
    pub stdout: Vec<u8>,
    /// Standard error.
    pub stderr: String,
}

/// Runs a command, with its arguments, directory and environment, and fails if it does.
///
/// GNU `time` stands between: a direct child would inherit this process's own peak memory.
pub fn run(command: &Command) -> Result<Usage> {
    let scratch = tempfile::tempdir()?;
    let (peak, stdout) = (scratch.path().join("peak"), scratch.path().join("stdout"));
    let mut time = Command::new("time");
    time.args(["--format=%M", "--output"]).arg(&peak);
    time.arg(command.get_program()).args(command.get_args());
    time.envs(
        command
            .get_envs()
            .filter_map(|(name, value)| Some((name, value?))),
    );
    time.stdin(Stdio::null()).stdout(fs::File::create(&stdout)?);
    if let Some(directory) = command.get_current_dir() {
        time.current_dir(directory);
    }

    let (output, seconds) = timed(|| time.output());
    let output = output.context("cannot run GNU time")?;
    let stderr = String::from_utf8_lossy(&output.stderr).into_owned();
    ensure!(output.status.success(), "{command:?} failed: {stderr}");
    let peak_bytes = fs::read_to_string(peak)?.trim().parse::<u64>()? * 1024;
    Ok(Usage {
        seconds,
        peak_bytes,
        stdout: fs::read(stdout)?,
        stderr,
    })
}
