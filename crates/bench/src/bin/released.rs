//! Builds this checkout's command and that of version 0.1.0, for the benchmarks that are scripts.

fn main() -> anyhow::Result<()> {
    bench::cli()?;
    bench::released().map(drop)
}
