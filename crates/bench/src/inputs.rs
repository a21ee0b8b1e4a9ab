//! Where the benchmarks find genomes and the command under test.

use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

/// The root of the checkout.
pub fn workspace() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

/// The path of a genome such as `chrx.fa`, in `$LCE_GENOMES` or else in `datasets/large`.
pub fn genome(name: &str) -> Result<PathBuf> {
    let directory = env::var_os("LCE_GENOMES")
        .map_or_else(|| workspace().join("datasets/large"), PathBuf::from);
    let path = directory.join(name);
    path.canonicalize()
        .with_context(|| format!("{} is missing: run datasets/fetch", path.display()))
}

/// Brings the release build of `lce-index` up to date and gives its path.
pub fn cli() -> Result<PathBuf> {
    let status = Command::new(env!("CARGO"))
        .args(["build", "--quiet", "--release", "--package", "lce-index"])
        .args(["--target-dir", "target"])
        .current_dir(workspace())
        .status()?;
    ensure!(status.success(), "cannot build lce-index");
    Ok(workspace()
        .join("target/release/lce-index")
        .canonicalize()?)
}
