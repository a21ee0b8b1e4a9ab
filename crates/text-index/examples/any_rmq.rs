//! Answers LCE with range-minimum structures of your choice over an index's LCP array.

use std::error::Error;

use rmq_core::{FischerHeun, RangeMin, SegmentTree, SparseTable, SqrtBlocks, Succinct};
use text_index::TextIndex;

fn main() -> Result<(), Box<dyn Error>> {
    let index = TextIndex::from_bytes(b"GATTACAGATTACCA".repeat(1000))?;
    let lcp = index
        .lcp()?
        .values()
        .as_u32()
        .ok_or("the text is too long for this example")?;

    println!("{:14} lce(0, 7) = {}", "built in", index.lce(0, 7));
    show("sqrt blocks", &index, &SqrtBlocks::new(lcp))?;
    show("segment tree", &index, &SegmentTree::new(lcp))?;
    show("sparse table", &index, &SparseTable::new(lcp))?;
    show("Fischer-Heun", &index, &FischerHeun::new(lcp))?;
    show("succinct", &index, &Succinct::<2>::new(lcp))?;
    Ok(())
}

fn show(name: &str, index: &TextIndex, rmq: &impl RangeMin) -> Result<(), text_index::Error> {
    let length = index.lce_with(rmq, 0, 7)?;
    println!(
        "{name:14} lce(0, 7) = {length}, with {} bytes",
        rmq.size_in_bytes()
    );
    Ok(())
}
