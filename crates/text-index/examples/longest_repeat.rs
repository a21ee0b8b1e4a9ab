//! The longest repeat of a genome is the largest entry of its LCP array.
//!
//! `cargo run --release -p text-index --example longest_repeat [FASTA]`

use text_index::TextIndex;

fn main() -> Result<(), text_index::Error> {
    let path = std::env::args_os()
        .nth(1)
        .unwrap_or("datasets/genome.fa".into());
    let index = TextIndex::from_fasta(path)?;
    let (sa, lcp, records) = (index.sa()?, index.lcp()?, index.records());

    if let Some(rank) = (1..index.len()).max_by_key(|&rank| lcp.get(rank)) {
        for position in [sa.get(rank - 1), sa.get(rank)] {
            let (record, offset) = records.locate(position);
            println!(
                "{} letters at {}:{offset}",
                lcp.get(rank),
                records.get(record).name
            );
        }
    }
    Ok(())
}
