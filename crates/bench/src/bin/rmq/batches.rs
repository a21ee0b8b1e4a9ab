//! `Rmq`'s batched queries beside a loop of single ones.

use anyhow::Result;
use bench::{Contest, Table, checksum};
use rmq_core::Rmq;

use crate::queries::{Query, WIDTHS, answer_with, random_values};

const QUERIES: usize = 1_000_000;
const ROUNDS: usize = 5;

pub fn run(lens: &[u32]) -> Result<()> {
    let header = ["n, width", "a loop of `argmin`", "`argmin_batch`", "gain"];
    let table = Table::new("Batches, ns a query", &header);
    for len in lens.iter().map(|&len| len as usize) {
        let rmq = Rmq::new(random_values(len));
        for width in WIDTHS {
            let queries = width.queries(len, QUERIES);
            let seconds = Contest::new()
                .enter(header[1], || answer_with(&queries, &rmq))
                .enter(header[2], || answer_in_a_batch(&queries, &rmq))
                .run(ROUNDS)?;
            let [single, batched] = [0, 1].map(|k| seconds[k] * 1e9 / QUERIES as f64);
            table.row([
                format!("{len:e}, {width}"),
                format!("{single:.1}"),
                format!("{batched:.1}"),
                format!("**{:.1}**", single / batched),
            ]);
        }
    }
    Ok(())
}

#[inline(never)]
fn answer_in_a_batch(queries: &[Query], rmq: &Rmq<Vec<u32>>) -> u64 {
    let range = |&(first, last): &Query| first as usize..last as usize + 1;
    let places = rmq.argmin_batch(queries.iter().map(range));
    checksum(places.map(|place| place.unwrap_or(0)))
}
