//! Builds an index file with options, opens it, and asks a batch of queries.
//!
//! `cargo run -p text-index --example save_and_query`

use text_index::{Builder, Text, TextIndex};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let path = std::env::temp_dir().join(format!("example-{}.lce", std::process::id()));
    let text = Text::from_records([("first", "GATTACAGATTACA"), ("second", "GATTACC")])?;
    Builder::new().threads(2).build_file(text, &path)?;

    let index = TextIndex::open(&path)?;
    let (first, second) = (index.records().get(0), index.records().get(1));
    let pairs: Vec<_> = first
        .range()
        .map(|position| (position, second.start))
        .collect();
    let mut lengths = vec![0; pairs.len()];
    index.lce_batch(&pairs, &mut lengths);
    println!("how much of `second` starts at each position of `first`: {lengths:?}");

    drop(index);
    Ok(std::fs::remove_file(path)?)
}
