//! Ordering and turning the records of a query so that they follow the reference.

use std::borrow::Cow;
use std::collections::BTreeMap;

use text_index::{Records, Text};

use crate::dna::reverse_complement;
use crate::{Match, Result, Strand};

/// A query with its records in a new order. Those that match nothing come last, as they were.
pub struct Layout {
    pub text: Text,
    /// Whether each record of `text` is the reverse complement of the query's.
    pub turned: Vec<bool>,
}

impl Layout {
    /// `matches` are those of `query`, by its records.
    pub fn new(
        reference: &Records,
        query: &Text,
        matches: impl Iterator<Item = Match>,
    ) -> Result<Self> {
        let (records, mut matches) = (query.records(), matches.peekable());
        let (mut placed, mut unplaced) = (Vec::new(), Vec::new());
        for record in records {
            let own = std::iter::from_fn(|| matches.next_if(|it| it.query < record.end()));
            let middle = record.start + record.len / 2;
            // Insertions and deletions move the matches of one stretch across a band of diagonals.
            let band = (record.len / 4).max(reference.text_len() / 4096).max(1);
            match anchor(own, middle, band) {
                Some(anchor) => {
                    let holder = reference.locate(anchor.reference).0;
                    placed.push(((holder, projection(anchor, middle)), record, anchor.strand));
                }
                None => unplaced.push((record, Strand::Forward)),
            }
        }
        placed.sort_by_key(|&(place, ..)| place);
        let placed = placed
            .into_iter()
            .map(|(_, record, strand)| (record, strand));
        let order: Vec<_> = placed.chain(unplaced).collect();

        let text = Text::from_records(order.iter().map(|(record, strand)| {
            let letters = &query.as_bytes()[record.range()];
            match strand {
                Strand::Forward => (record.name, Cow::Borrowed(letters)),
                Strand::Reverse => (record.name, Cow::Owned(reverse_complement(letters))),
            }
        }))?;
        let turned = order.iter().map(|it| it.1 == Strand::Reverse).collect();
        Ok(Self { text, turned })
    }
}

/// The longest match in the band of diagonals that holds the most matched letters. The longest of
/// all might be another copy of a repeat.
fn anchor(matches: impl Iterator<Item = Match>, middle: usize, band: usize) -> Option<Match> {
    let mut bands = BTreeMap::new();
    for found in matches {
        let number = projection(found, middle).div_euclid(band as isize);
        let (letters, longest) = bands.entry((found.strand, number)).or_insert((0, found));
        *letters += found.len;
        if found.len > longest.len {
            *longest = found;
        }
    }
    // Backwards, so that a tie goes to the forward strand.
    let fullest = bands
        .into_values()
        .rev()
        .max_by_key(|&(letters, _)| letters);
    fullest.map(|(_, longest)| longest)
}

/// Where the diagonal of a match puts a position of the query on the reference.
fn projection(found: Match, position: usize) -> isize {
    let along = position as isize - found.query as isize;
    match found.strand {
        Strand::Forward => found.reference as isize + along,
        Strand::Reverse => (found.reference + found.len) as isize - along,
    }
}

#[cfg(test)]
mod tests {
    use text_index::TextIndex;

    use super::*;
    use crate::{Matches, Strands};

    #[test]
    fn shuffled_and_turned_contigs_spell_the_reference_again() {
        let mut rng = fastrand::Rng::with_seed(8);
        let mut genome: Vec<u8> = (0..6000).map(|_| b"ACGT"[rng.usize(..4)]).collect();
        genome.copy_within(100..300, 4100);
        let mut contigs: Vec<_> = genome.chunks(500).map(<[u8]>::to_vec).collect();
        // This contig's longest match is then the other copy of the repeat.
        genome[4150..4500]
            .iter_mut()
            .step_by(60)
            .for_each(|it| *it = b'N');
        genome[4050] = b'N';
        let expected = [contigs.join(&0), b"\0ATATAT".to_vec()].concat();

        let turn = |contig: &mut Vec<u8>| *contig = reverse_complement(contig);
        contigs.iter_mut().step_by(3).for_each(turn);
        contigs.push(b"ATATAT".to_vec());
        rng.shuffle(&mut contigs);
        let query = Text::from_records(contigs.iter().map(|it| ("", it))).unwrap();
        let index = TextIndex::from_bytes(genome).unwrap();
        let matches = Matches::new(20).strands(Strands::Both).find(&index, &query);

        let layout = Layout::new(index.records(), &query, matches.unwrap()).unwrap();
        assert!(layout.text.as_bytes() == expected);
        assert_eq!(
            layout.turned,
            Vec::from_iter((0..13).map(|k| k % 3 == 0 && k < 12))
        );
    }
}
