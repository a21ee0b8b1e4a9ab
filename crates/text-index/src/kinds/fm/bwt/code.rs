//! The shape of the wavelet tree: a Huffman code in base 4, whose first digit has a fifth value.

use std::collections::VecDeque;
use std::ops::Range;

use super::root::ESCAPE;
use crate::text::two_bit::{BASES, is_base};

/// What the BWT holds for the whole text, which no letter precedes. Unused edges lead here too.
pub(super) const NO_LETTER: usize = 256;

pub(crate) const ROOT: usize = 0;

/// Stands for the digit of a letter that is not below a node.
const ABSENT: u8 = u8::MAX;

const EDGES: usize = ESCAPE + 1;

/// More than any code of 257 symbols has.
const MOST_NODES: usize = 128;

#[derive(Clone, Copy, Default)]
pub(super) struct Edge {
    /// Added to the count of its digit before a place, this gives the place in the next node.
    pub(super) shift: usize,
    /// A leaf's edge leads back to the root, at the rank of the suffix one letter longer.
    pub(super) node: u32,
    /// Of a leaf's edge.
    pub(super) symbol: u32,
}

#[derive(Clone)]
pub(super) struct Node {
    /// Where its digits are: all ranks for the root, and otherwise some of the inner digits.
    pub(super) places: Range<usize>,
    pub(super) edges: [Edge; EDGES],
    digits: [u8; NO_LETTER + 1],
}

impl Node {
    /// The digit of the edge that leads towards `symbol`.
    #[inline(always)]
    pub(super) fn digit_of(&self, symbol: usize) -> Option<usize> {
        Some(usize::from(self.digits[symbol])).filter(|&digit| digit < EDGES)
    }
}

#[derive(Clone)]
pub(super) struct Code {
    /// As stored. Five entries a node: the number of ranks below an edge, above 16 bits for its
    /// symbol or, past [`NO_LETTER`], its node.
    pub(super) definition: Vec<u64>,
    pub(super) nodes: Vec<Node>,
    /// For each letter, and then for the end, the number of suffixes that start with a lesser one.
    pub(super) starts: Box<[usize; NO_LETTER + 1]>,
    /// The number of digits below the root.
    pub(super) inner_len: usize,
}

impl Code {
    /// The code for a text with these `counts` and this `last` letter. In DNA the bases take one
    /// digit each, and all else escapes.
    pub(super) fn choose(counts: &[usize; 256], last: Option<u8>, is_dna: bool) -> Self {
        let leaf = |letter: u8| Subtree {
            count: counts[usize::from(letter)] - usize::from(last == Some(letter)),
            symbol: letter.into(),
            children: Vec::new(),
        };
        let letters = (0..=u8::MAX).filter(|&letter| !(is_dna && is_base(letter)));
        let mut rest: Vec<_> = letters.map(leaf).filter(|leaf| leaf.count > 0).collect();
        let no_letter = Subtree::no_letter(usize::from(last.is_some()));
        let mut top = if is_dna {
            rest.push(no_letter);
            BASES.map(leaf).into_iter().chain(merge(rest, 1)).collect()
        } else {
            let mut top = merge(rest, ESCAPE);
            top.resize_with(ESCAPE, || Subtree::no_letter(0));
            top.push(no_letter);
            top
        };

        let (mut definition, mut waiting, mut nodes) = (Vec::new(), VecDeque::new(), 0);
        loop {
            top.resize_with(EDGES, || Subtree::no_letter(0));
            for mut child in top {
                if !child.children.is_empty() {
                    nodes += 1;
                    child.symbol = NO_LETTER + nodes;
                    waiting.push_back(child.children);
                }
                definition.push((child.count << 16 | child.symbol) as u64);
            }
            match waiting.pop_front() {
                Some(children) => top = children,
                None => break,
            }
        }
        Self::new(definition, counts.iter().sum(), last).expect("a chosen code is sound")
    }

    /// Checks that `definition` is a tree, numbered level by level, over a text of `len` letters.
    pub(super) fn new(definition: Vec<u64>, len: usize, last: Option<u8>) -> Option<Self> {
        let (entries, []) = definition.as_chunks::<EDGES>() else {
            return None;
        };
        let split = |entry: u64| ((entry >> 16) as usize, usize::from(entry as u16));
        let blank = |places| Node {
            places,
            edges: [Edge::default(); EDGES],
            digits: [ABSENT; NO_LETTER + 1],
        };
        let (mut nodes, mut inner_len) = (vec![blank(0..len)], 0);
        let mut counts = [0; NO_LETTER + 1];
        for (number, edges) in entries.iter().take(MOST_NODES).enumerate() {
            let total: usize = edges.iter().map(|&entry| split(entry).0).sum();
            let may_escape = number == ROOT || split(edges[ESCAPE]) == (0, NO_LETTER);
            if total != nodes.get(number)?.places.len() || !may_escape {
                return None;
            }
            for (count, target) in edges.map(split) {
                if target <= NO_LETTER {
                    counts[target] += count;
                } else if target - NO_LETTER == nodes.len() {
                    nodes.push(blank(inner_len..inner_len + count));
                    inner_len += count;
                } else {
                    return None;
                }
            }
        }
        let is_whole = nodes.len() == entries.len() && nodes.len() <= MOST_NODES;
        if !is_whole || counts[NO_LETTER] != usize::from(last.is_some()) {
            return None;
        }

        // The last letter precedes no suffix, but starts the least of those that start with it.
        let is_last = |symbol: usize| usize::from(last.map(usize::from) == Some(symbol));
        let mut starts = Box::new([0; NO_LETTER + 1]);
        for letter in 0..NO_LETTER {
            starts[letter + 1] = starts[letter] + counts[letter] + is_last(letter);
        }
        // Children come first, and so the inner digits are counted down from their totals.
        let mut earlier = [0; EDGES];
        for (digit, &entry) in entries[1..]
            .iter()
            .flat_map(|edges| edges.iter().enumerate())
        {
            earlier[digit] += split(entry).0;
        }
        for (number, edges) in entries.iter().enumerate().rev() {
            for (digit, (count, target)) in edges.map(split).into_iter().enumerate() {
                if number != ROOT {
                    earlier[digit] -= count;
                }
                let child = target.saturating_sub(NO_LETTER);
                let first = match child {
                    ROOT => starts[target] + is_last(target),
                    _ => nodes[child].places.start,
                };
                let (below, node) = (nodes[child].digits, &mut nodes[number]);
                node.edges[digit] = Edge {
                    shift: first.wrapping_sub(earlier[digit]),
                    node: child as u32,
                    symbol: target as u32,
                };
                if child != ROOT {
                    let symbols = (0..=NO_LETTER).filter(|&symbol| below[symbol] != ABSENT);
                    symbols.for_each(|symbol| node.digits[symbol] = digit as u8);
                } else if count > 0 {
                    node.digits[target] = digit as u8;
                }
            }
        }
        Some(Self {
            definition,
            nodes,
            starts,
            inner_len,
        })
    }
}

struct Subtree {
    count: usize,
    /// Of a leaf.
    symbol: usize,
    children: Vec<Subtree>,
}

impl Subtree {
    fn no_letter(count: usize) -> Self {
        Self {
            count,
            symbol: NO_LETTER,
            children: Vec::new(),
        }
    }
}

/// Huffman's algorithm: joins the rarest trees, four at a time, until `most` are left.
fn merge(mut trees: Vec<Subtree>, most: usize) -> Vec<Subtree> {
    while trees.len() > most {
        trees.sort_by_key(|tree| tree.count);
        // Only the first node may have fewer, which wastes the longest codes.
        let children: Vec<_> = trees.drain(..(trees.len() - most - 1) % 3 + 2).collect();
        let count = children.iter().map(|child| child.count).sum();
        trees.push(Subtree {
            children,
            ..Subtree::no_letter(count)
        });
    }
    trees
}
