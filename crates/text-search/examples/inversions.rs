//! How much of one genome lies in unique matches with another, on each strand, and the longest.
//!
//! `cargo run --release -p text-search --example inversions -- REFERENCE.fa QUERY.fa`

use text_index::TextIndex;
use text_index::input::Reader;
use text_search::{MatchMode, Matches, Strand, Strands};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let paths: Vec<_> = std::env::args_os().skip(1).collect();
    let [reference, query] = &paths[..] else {
        return Err("usage: inversions REFERENCE.fa QUERY.fa".into());
    };
    let index = TextIndex::from_fasta(reference)?;
    let query = Reader::new().read(&[query])?.text;

    let search = Matches::new(30).mode(MatchMode::Mum).strands(Strands::Both);
    let matches: Vec<_> = search.find(&index, &query)?.collect();
    for strand in [Strand::Forward, Strand::Reverse] {
        let on_strand = matches.iter().filter(|found| found.strand == strand);
        let letters: usize = on_strand.clone().map(|found| found.len).sum();
        println!(
            "{strand} {letters} letters in {} matches",
            on_strand.clone().count()
        );
        if let Some(longest) = on_strand.max_by_key(|found| found.len) {
            let (record, offset) = query.records().locate(longest.query);
            let name = query.records().get(record).name;
            println!("  the longest has {}, at {name}:{offset}", longest.len);
        }
    }
    Ok(())
}
