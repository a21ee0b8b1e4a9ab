//! The last common ancestor of species in a small tree of life.

use rmq_core::{Error, Lca};

fn main() -> Result<(), Error> {
    let taxa = [
        ("amniotes", None),
        ("mammals", Some(0)),
        ("primates", Some(1)),
        ("human", Some(2)),
        ("macaque", Some(2)),
        ("mouse", Some(1)),
        ("chicken", Some(0)),
    ];
    let tree = Lca::from_parents(taxa.map(|(_, parent)| parent))?;
    let name = |node: usize| taxa[node].0;
    for other in 4..taxa.len() {
        println!(
            "{} and {}: {}",
            name(3),
            name(other),
            name(tree.lca(3, other))
        );
    }
    Ok(())
}
