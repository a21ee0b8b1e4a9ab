//! Cartesian trees and lowest common ancestors.

use std::collections::HashMap;
use std::iter::successors;
use std::ops::Range;

use fastrand::Rng;
use rmq_core::{CartesianTree, Error, Lca};

use crate::inputs::*;

fn check_subtree(
    tree: &CartesianTree,
    values: &[u32],
    range: Range<usize>,
    node: Option<usize>,
    parent: Option<usize>,
) {
    assert_eq!(node, brute_force(values, range.clone()), "{values:?}");
    if let Some(root) = node {
        assert_eq!(tree.parent(root), parent);
        check_subtree(tree, values, range.start..root, tree.left(root), node);
        check_subtree(tree, values, root + 1..range.end, tree.right(root), node);
    }
}

#[test]
fn cartesian_trees_follow_their_definition() {
    for values in all_arrays(4, 6).chain(shapes(300).into_iter().map(|(_, values)| values)) {
        let tree = CartesianTree::new(&values);
        check_subtree(&tree, &values, 0..values.len(), tree.root(), None);
    }
}

#[test]
fn numbers_and_trees_match_one_to_one() {
    let mut trees = HashMap::new();
    for values in all_arrays(6, 6) {
        let tree = CartesianTree::new(&values);
        assert_eq!(
            *trees
                .entry(CartesianTree::number(&values))
                .or_insert(tree.clone()),
            tree
        );
    }
    let catalan_numbers = [1, 1, 2, 5, 14, 42, 132];
    assert_eq!(trees.len(), catalan_numbers.iter().sum());
    assert_eq!(CartesianTree::number(&[0; 32]), Some(0xffff_ffff << 32));
    assert_eq!(CartesianTree::number(&[0; 33]), None);
}

/// A node and its ancestors. On a cycle this stops at one more than there are nodes.
fn ancestors(parents: &[Option<usize>], node: usize) -> Vec<usize> {
    successors(Some(node), |&node| parents[node])
        .take(parents.len() + 1)
        .collect()
}

fn check_pair(tree: &Lca, parents: &[Option<usize>], a: usize, b: usize) {
    let (above_a, above_b) = (ancestors(parents, a), ancestors(parents, b));
    let shared = above_a
        .iter()
        .rev()
        .zip(above_b.iter().rev())
        .take_while(|(a, b)| a == b)
        .count();
    assert_eq!(tree.lca(a, b), above_a[above_a.len() - shared]);
    assert_eq!(
        tree.distance(a, b),
        above_a.len() + above_b.len() - 2 * shared
    );
    assert_eq!(
        (tree.depth(a), tree.parent(a)),
        (above_a.len() - 1, parents[a])
    );
}

#[test]
fn every_small_parent_array_is_answered_or_refused() {
    for codes in all_arrays(6, 5) {
        let len = codes.len();
        let parents: Vec<_> = codes
            .iter()
            .map(|&code| (code as usize).checked_sub(1))
            .collect();
        let is_tree = parents.iter().flatten().all(|&parent| parent < len)
            && parents.iter().filter(|parent| parent.is_none()).count() == len.min(1)
            && (0..len).all(|node| ancestors(&parents, node).len() <= len);
        let tree = Lca::from_parents(parents.clone());
        assert_eq!(tree.is_ok(), is_tree, "{parents:?}");
        if let Ok(tree) = tree {
            (0..len * len).for_each(|pair| check_pair(&tree, &parents, pair / len, pair % len));
        }
    }
}

#[test]
fn as_many_edge_lists_are_trees_as_cayley_counted() {
    let accepted = all_arrays(4, 6)
        .filter(|ends| ends.len() == 6)
        .filter(|ends| {
            let edges: Vec<_> = ends
                .chunks(2)
                .map(|edge| (edge[0] as usize, edge[1] as usize))
                .collect();
            Lca::from_edges(2, &edges).is_ok()
        });
    // Trees on four nodes, orders of their edges, and directions of those.
    assert_eq!(accepted.count(), 16 * 6 * 8);
}

#[test]
fn random_trees_from_edges_in_any_order() {
    let mut rng = Rng::with_seed(1);
    for reach in [1, 3, 50, 2000] {
        let mut labels: Vec<usize> = (0..2000).collect();
        rng.shuffle(&mut labels);
        let (mut parents, mut edges) = (vec![None; 2000], Vec::new());
        for k in 1..2000usize {
            let (node, parent) = (labels[k], labels[rng.usize(k.saturating_sub(reach)..k)]);
            parents[node] = Some(parent);
            edges.push(if rng.bool() {
                (node, parent)
            } else {
                (parent, node)
            });
        }
        rng.shuffle(&mut edges);
        let tree = Lca::from_edges(labels[0], &edges).unwrap();
        (0..1000).for_each(|_| check_pair(&tree, &parents, rng.usize(..2000), rng.usize(..2000)));
    }
}

#[test]
fn errors_name_their_cause() {
    let error = |parents: &[Option<usize>]| Lca::from_parents(parents.to_vec()).unwrap_err();
    assert_eq!(error(&[None, None]), Error::RootCount { found: 2 });
    assert_eq!(
        error(&[None, Some(2)]),
        Error::NoSuchNode { node: 2, len: 2 }
    );
    assert_eq!(
        error(&[None, Some(2), Some(1)]),
        Error::Unreachable { node: 1 }
    );
    assert_eq!(
        Lca::from_edges(0, &[(0, 5)]).unwrap_err(),
        Error::NoSuchNode { node: 5, len: 2 }
    );
}

#[test]
fn a_path_of_ten_million_nodes() {
    let path = Lca::from_parents((0..10_000_000usize).map(|node| node.checked_sub(1))).unwrap();
    assert_eq!(path.lca(9_999_999, 1_234_567), 1_234_567);
    assert_eq!(path.distance(0, 9_999_999), 9_999_999);
}
