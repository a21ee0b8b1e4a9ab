//! Version 0.1.0 as a baseline, built from the project's history.

use std::path::PathBuf;
use std::process::Command;
use std::{env, fs};

use anyhow::{Result, ensure};

use crate::workspace;

const COMMIT: &str = "82b8ebc";

/// The `lce-index` command of version 0.1.0: `$LCE_RELEASED`, or else built here.
pub fn released() -> Result<PathBuf> {
    env::var_os("LCE_RELEASED").map_or_else(|| build("lce-index", None), |path| Ok(path.into()))
}

/// Compiles a program against the libraries of version 0.1.0.
pub fn released_program(name: &str, source: &str) -> Result<PathBuf> {
    build(name, Some(source))
}

fn build(name: &str, source: Option<&str>) -> Result<PathBuf> {
    let root = workspace().join("target/released");
    if !root.join("Cargo.lock").exists() {
        fs::create_dir_all(&root)?;
        let archive = root.join("source.tar");
        succeed(
            Command::new("git")
                .args(["archive", COMMIT, "--output"])
                .arg(&archive)
                .current_dir(workspace()),
        )?;
        succeed(
            Command::new("tar")
                .arg("-xf")
                .arg(archive)
                .current_dir(&root),
        )?;
    }
    let path = root.join(format!("cli/src/bin/{name}.rs"));
    if let Some(source) =
        source.filter(|&source| fs::read(&path).ok().as_deref() != Some(source.as_bytes()))
    {
        fs::create_dir_all(root.join("cli/src/bin"))?;
        fs::write(path, source)?;
    }
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args([
        "build",
        "--quiet",
        "--release",
        "--locked",
        "--target-dir",
        "target",
        "--bin",
        name,
    ]);
    succeed(cargo.current_dir(&root))?;
    Ok(root.join("target/release").join(name))
}

fn succeed(command: &mut Command) -> Result<()> {
    ensure!(command.status()?.success(), "{command:?} failed");
    Ok(())
}
