//! Periodic texts make naive searches quadratic. Here the reads of the index are counted.

use crate::access::{Suffixes, work};
use crate::matches::Query;
use crate::samples::{Sample, in_pool, records};
use crate::{Finder, Matches, Palindromes, Repeats, Strands, Tandems, Unique};

/// Runs a search on a text of so many copies of AT, and gives the number of its results.
type Search = fn(Suffixes, usize) -> usize;

const SEARCHES: [(&str, Search); 6] = [
    ("tandems", |it, _| Tandems::new(2).find_in(it.text).count()),
    ("unique", |it, _| Unique::new().find_in(it).unwrap().count()),
    ("palindromes", |it, copies| {
        let search = Palindromes::new(copies).mismatches(1);
        search.find_in(it.text).count()
    }),
    ("find", |it, copies| {
        let finder = Finder::of(it).mismatches(2);
        let pattern = format!("{0}CT{0}", "AT".repeat(copies / 10));
        finder.search(pattern).unwrap().count()
    }),
    ("repeats", |it, _| {
        let search = Repeats::new(60).strands(Strands::Both);
        search.find_in(it.text).unwrap().count()
    }),
    ("match", |it, copies| {
        let query = records(&b"TA".repeat(copies));
        let found = Matches::new(60).find_in(Query::new(it.text, Some(&query)));
        found.unwrap().count()
    }),
];

#[test]
fn periodic_texts_take_linear_time() {
    const COPIES: [usize; 2] = [10_000, 40_000];

    in_pool(|| {
        let samples = COPIES.map(|copies| Sample::new(records(&b"AT".repeat(copies))));
        for (small, large) in samples[0].shipped().zip(samples[1].shipped()) {
            for (name, search) in SEARCHES {
                let [less, more] = [(small, COPIES[0]), (large, COPIES[1])].map(|(way, copies)| {
                    work::DONE.set(0);
                    assert!(search(way, copies) > 0, "{name} finds nothing");
                    work::DONE.get()
                });
                // Quadratic work would be 16 times as much.
                assert!(
                    less >= COPIES[0] && more <= 8 * less,
                    "{name} on {large:?}: {less}, {more}"
                );
            }
        }
    });
}
