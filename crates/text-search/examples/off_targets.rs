//! Lists the places where a guide or primer would bind with up to three mismatches.
//!
//! `cargo run -p text-search --example off_targets -- datasets/genome.fa AGAGTTTGATCCTGGCTCAG`

use std::env;
use std::error::Error;

use text_index::TextIndex;
use text_search::{Finder, Strands};

fn main() -> Result<(), Box<dyn Error>> {
    let [_, genome, guide] = &env::args().collect::<Vec<_>>()[..] else {
        return Err("usage: off_targets FASTA GUIDE".into());
    };
    let index = TextIndex::from_fasta(genome)?;
    let finder = Finder::new(&index)?.strands(Strands::Both)?.mismatches(3);
    for hit in finder.search(guide)?.hits() {
        let (number, offset) = index.records().locate(hit.start);
        let name = index.records().get(number).name;
        println!("{name}:{offset}\t{}\t{}", hit.strand, hit.mismatches);
    }
    Ok(())
}
