//! The longest substring of two words, by a bottom-up walk of their suffix tree.
//!
//! `cargo run -p text-search --example longest_common_substring -- bandana cabanas`

use std::env;
use std::error::Error;

use text_index::{Builder, Text};
use text_search::{Node, SuffixTree};

fn main() -> Result<(), Box<dyn Error>> {
    let [_, first, second] = &env::args().collect::<Vec<_>>()[..] else {
        return Err("usage: longest_common_substring WORD WORD".into());
    };
    let index =
        Builder::new().build(Text::from_records([("first", first), ("second", second)])?)?;
    let tree = SuffixTree::new(&index)?;

    // For each subtree that awaits its parent, a bit for each word that has a leaf in it.
    let mut subtrees: Vec<(Node, u8)> = Vec::new();
    let mut deepest = tree.root();
    for node in tree.bottom_up(tree.root()) {
        let mut words = 0;
        if node.is_leaf() {
            for position in tree.positions(node) {
                words |= 1 << index.records().locate(position).0;
            }
        }
        let is_child = |(other, _): &mut (Node, u8)| node.ranks().contains(&other.ranks().start);
        while let Some((_, below)) = subtrees.pop_if(is_child) {
            words |= below;
        }
        if words == 0b11 && node.depth() > deepest.depth() {
            deepest = node;
        }
        subtrees.push((node, words));
    }
    println!("{}", String::from_utf8_lossy(tree.label(deepest)));
    Ok(())
}
