//! The suffix tree, read from the suffix and LCP arrays without being built.

use std::borrow::Cow;
use std::hash::{Hash, Hasher};
use std::iter;
use std::ops::Range;

use text_index::TextIndex;

use crate::Result;
use crate::access::{Span, Suffixes};

/// A node of a [`SuffixTree`]. It has a meaning only in the tree that gave it; another may panic.
#[derive(Clone, Copy, Debug)]
pub struct Node {
    span: Span,
    is_leaf: bool,
}

impl Node {
    fn inner(span: Span) -> Self {
        let is_leaf = false;
        Self { span, is_leaf }
    }

    /// The node that has exactly these suffixes, if it is known that there is one.
    fn of(span: Span) -> Self {
        let is_leaf = span.ranks().len() == 1;
        Self { span, is_leaf }
    }

    fn identity(self) -> (Range<usize>, usize, bool) {
        (self.ranks(), self.depth(), self.is_leaf)
    }

    /// The ranks of the leaves below it: an interval of the suffix array.
    pub fn ranks(self) -> Range<usize> {
        self.span.ranks()
    }

    /// The string depth: the length of its [label](SuffixTree::label).
    pub fn depth(self) -> usize {
        self.span.depth
    }

    /// Whether it stands for a single suffix.
    pub fn is_leaf(self) -> bool {
        self.is_leaf
    }
}

impl PartialEq for Node {
    fn eq(&self, other: &Self) -> bool {
        self.identity() == other.identity()
    }
}

impl Eq for Node {}

impl Hash for Node {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.identity().hash(state);
    }
}

/// The generalised suffix tree of an index's records. It takes no memory and no time to make.
///
/// There is a leaf for each letter of the text. Each record ends as if with a terminator of its
/// own, which is not counted in depths: a suffix that is a prefix of another is a leaf as deep as
/// its parent. Children are in the order of their labels.
///
/// Over an fm index it is a compressed suffix tree. There each step of the costs given below finds
/// the position of a suffix or two, in about eight cache misses.
///
/// ```
/// use text_index::TextIndex;
/// use text_search::SuffixTree;
///
/// let index = TextIndex::from_bytes(b"banana")?;
/// let tree = SuffixTree::new(&index)?;
/// let ana = tree.lca(tree.leaf(1).unwrap(), tree.leaf(3).unwrap());
/// assert_eq!(tree.label(ana), b"ana");
/// assert_eq!(tree.suffix_link(ana), tree.child(tree.root(), b'n'));
/// assert_eq!(tree.top_down(tree.root()).count(), 10);
/// # Ok::<(), text_search::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct SuffixTree<'a> {
    suffixes: Suffixes<'a>,
}

impl<'a> SuffixTree<'a> {
    /// The tree of `index`.
    ///
    /// # Errors
    /// If the index is compact.
    pub fn new(index: &'a TextIndex) -> Result<Self> {
        Suffixes::new(index).map(|suffixes| Self { suffixes })
    }

    /// The node with the empty label. O(1).
    pub fn root(&self) -> Node {
        // The suffixes that start on a separator sort first, and are not in the tree.
        let len = self.suffixes.len();
        Node::inner(Span::of(len - self.suffixes.text.records.letters()..len))
    }

    /// The leaf of the suffix at `position`; `None` on a separator or past the text.
    /// O(log records).
    pub fn leaf(&self, position: usize) -> Option<Node> {
        let is_letter = self
            .suffixes
            .text
            .record_around(position)
            .contains(&position);
        is_letter.then(|| {
            Node::of(
                self.suffixes
                    .leaf(self.suffixes.rank_of(position), position),
            )
        })
    }

    /// The letters on the path from the root to `node`. O(1).
    ///
    /// To lend them, an fm index of DNA first [unpacks](TextIndex::text) its whole text;
    /// [`extract`](Self::extract) does not.
    ///
    /// # Panics
    /// If there is no memory for that.
    pub fn label(&self, node: Node) -> &'a [u8] {
        let text = self.suffixes.text.index.text();
        &text.expect("the text can be unpacked")[self.suffixes.label(node.span)]
    }

    /// As [`label`](Self::label), copying the letters if they are packed.
    pub fn extract(&self, node: Node) -> Cow<'a, [u8]> {
        self.suffixes
            .text
            .index
            .extract(self.suffixes.label(node.span))
    }

    /// Where the suffixes below `node` start, in the order of the suffixes. O(1) each.
    pub fn positions(&self, node: Node) -> impl ExactSizeIterator<Item = usize> + use<'a> {
        let mut positions = self.suffixes.positions(node.ranks());
        node.ranks().map(move |_| positions.next().unwrap_or(0))
    }

    /// The children of `node`, by two range minima each.
    pub fn children(&self, node: Node) -> impl Iterator<Item = Node> + use<'a> {
        let (tree, mut rest) = (*self, node);
        iter::from_fn(move || tree.take_child(&mut rest))
    }

    /// The child whose edge starts with `letter`. O(log leaves), however many children there are.
    pub fn child(&self, node: Node, letter: u8) -> Option<Node> {
        self.descend(node, &[letter])
    }

    /// The highest node whose label starts with `pattern`, so that its leaves are the pattern's
    /// occurrences. Case is not folded. O(m log n) for m letters.
    pub fn locus(&self, pattern: impl AsRef<[u8]>) -> Option<Node> {
        let pattern = pattern.as_ref();
        if pattern.is_empty() {
            return Some(self.root());
        }
        self.descend(self.root(), pattern)
    }

    /// The parent; `None` for the root. O(log leaves of the parent).
    pub fn parent(&self, node: Node) -> Option<Node> {
        (node != self.root()).then(|| self.ancestor(node, self.suffixes.outer_depth(node.span)))
    }

    /// The lowest common ancestor of two nodes. Its depth takes O(1), and finding its ranks
    /// O(log leaves).
    pub fn lca(&self, a: Node, b: Node) -> Node {
        if a == b {
            return a;
        }
        self.ancestor(a, self.suffixes.common_depth(a.span, b.span))
    }

    /// The node whose label is that of `node` without its first letter; `None` for the root.
    /// O(log leaves of the result).
    pub fn suffix_link(&self, node: Node) -> Option<Node> {
        let shorter = self.suffixes.shortened(node.span, node.is_leaf);
        let link = shorter.map_or(self.root(), |span| Node { span, ..node });
        (node.depth() > 0).then_some(link)
    }

    /// The subtree of `node`, each node before its children (preorder). O(1) a node, and memory
    /// for one path.
    pub fn top_down(&self, node: Node) -> impl Iterator<Item = Node> + use<'a> {
        let tree = *self;
        let mut path = vec![node];
        let descendants = iter::from_fn(move || {
            loop {
                match tree.take_child(path.last_mut()?) {
                    Some(child) => {
                        path.push(child);
                        return Some(child);
                    }
                    None => path.pop(),
                };
            }
        });
        iter::once(node).chain(descendants)
    }

    /// The subtree of `node`, each node after its children (postorder). It reads the LCP array once,
    /// in order, and needs memory for one path.
    pub fn bottom_up(&self, node: Node) -> impl Iterator<Item = Node> + use<'a> {
        let tree = *self;
        // The start and depth of each inner node below `node` whose end is still to come.
        let mut open: Vec<(usize, usize)> = Vec::new();
        let mut last = Span::of(node.span.start..node.span.start);
        let mut leaves = self.suffixes.with_lcp(node.ranks()).peekable();
        let descendants = iter::from_fn(move || {
            let next = leaves.peek().filter(|_| last.end > node.span.start);
            let shared = next.map_or(0, |&(_, shared)| shared);
            if let Some((start, depth)) = open.pop_if(|(_, depth)| *depth > shared) {
                last = last.since(start, depth);
                return Some(Node::inner(last));
            }
            let (position, _) = leaves.next().filter(|_| !node.is_leaf)?;
            if shared > open.last().map_or(node.depth(), |&(_, depth)| depth) {
                open.push((last.start, shared));
            }
            last = tree.suffixes.leaf(last.end, position);
            Some(Node::of(last))
        });
        descendants.chain([node])
    }

    /// Removes the ranks of the first child from `rest`, and gives that child.
    fn take_child(&self, rest: &mut Node) -> Option<Node> {
        if rest.is_leaf || rest.ranks().is_empty() {
            return None;
        }
        let child = self.suffixes.first_part(rest.span);
        rest.span.start = child.end;
        Some(Node::of(child))
    }

    fn descend(&self, node: Node, letters: &[u8]) -> Option<Node> {
        if node.is_leaf || self.suffixes.text.holds_separator(letters) {
            return None;
        }
        let ranks = self.suffixes.narrowed(node.span, letters);
        (!ranks.is_empty()).then(|| Node::of(self.suffixes.span(ranks)))
    }

    /// The inner node of this depth at or above `node`, if it is known that there is one.
    fn ancestor(&self, node: Node, depth: usize) -> Node {
        if depth == 0 {
            return self.root();
        }
        Node::inner(self.suffixes.widened(node.span, depth))
    }
}

#[cfg(test)]
mod tests {
    use std::collections::{BTreeMap, BTreeSet};

    use super::*;
    use crate::samples;

    /// The labels of the inner nodes: the root, and whatever is followed by two different things.
    fn branching_labels(index: &TextIndex) -> BTreeSet<&[u8]> {
        let mut followers: BTreeMap<&[u8], BTreeSet<usize>> = BTreeMap::new();
        for (number, record) in index.records().iter().enumerate() {
            let letters = &index.text().unwrap()[record.range()];
            for start in 0..letters.len() {
                for end in start + 1..=letters.len() {
                    let next = letters.get(end).map_or(256 + number, |&x| x.into());
                    let label = &letters[start..end];
                    followers.entry(label).or_default().insert(next);
                }
            }
        }
        followers.retain(|_, next| next.len() > 1);
        followers.into_keys().chain([&[][..]]).collect()
    }

    fn for_each_tree(mut check: impl FnMut(SuffixTree, &TextIndex) + Send) {
        samples::for_each(|sample| {
            for suffixes in sample.ways() {
                check(SuffixTree { suffixes }, suffixes.text.index);
            }
        });
    }

    fn postorder(tree: &SuffixTree, node: Node) -> Vec<Node> {
        let below = tree.children(node).flat_map(|child| postorder(tree, child));
        below.chain([node]).collect()
    }

    #[test]
    fn the_walks_meet_the_branching_strings_and_the_suffixes() {
        for_each_tree(|tree, index| {
            let (leaves, inner): (Vec<Node>, Vec<Node>) =
                tree.top_down(tree.root()).partition(|node| node.is_leaf());
            let labels = inner.iter().map(|&node| tree.label(node));
            assert!(labels.eq(branching_labels(index)));

            let mut by_position: Vec<_> = (0..=index.len()).filter_map(|p| tree.leaf(p)).collect();
            by_position.sort_by_key(|leaf| leaf.ranks().start);
            assert_eq!(leaves, by_position);
            assert_eq!(leaves.len(), index.records().letters());

            for &node in inner.iter().take(5).chain(leaves.first()) {
                assert!(tree.bottom_up(node).eq(postorder(&tree, node)));
            }
        });
    }

    #[test]
    fn every_move_agrees_with_the_labels() {
        let mut rng = fastrand::Rng::with_seed(2);
        for_each_tree(|tree, index| {
            let nodes: Vec<_> = tree.top_down(tree.root()).collect();
            assert_eq!(tree.parent(tree.root()), None);
            assert_eq!(tree.suffix_link(tree.root()), None);
            for &node in &nodes {
                let label = tree.label(node);
                assert_eq!(tree.extract(node), label);
                let text = index.text().unwrap();
                assert!(tree.positions(node).all(|p| text[p..].starts_with(label)));
                assert!(tree.children(node).all(|c| tree.parent(c) == Some(node)));
                for letter in *b"ACGTNa\0\xff" {
                    let fits = |&child: &Node| tree.label(child).get(label.len()) == Some(&letter);
                    assert_eq!(tree.child(node, letter), tree.children(node).find(fits));
                }
                if let Some(link) = tree.suffix_link(node) {
                    assert!(nodes.contains(&link));
                    assert_eq!(tree.label(link), &label[1..]);
                }
                if !node.is_leaf() {
                    assert_eq!(tree.locus(label), Some(node));
                }

                let other = nodes[rng.usize(..nodes.len())];
                let path = |node| iter::successors(Some(node), |&node| tree.parent(node));
                let above_other: Vec<_> = path(other).collect();
                let lowest = path(node).find(|node| above_other.contains(node));
                assert_eq!(Some(tree.lca(node, other)), lowest);
            }
        });
    }
}
