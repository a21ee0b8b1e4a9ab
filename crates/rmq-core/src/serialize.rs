//! Serde for every structure.
//!
//! Only what defines a structure is written: its values, or its shape if it keeps none. Reading
//! checks that and builds the rest anew, so no input can make a structure that disagrees with itself.

use std::collections::VecDeque;
use std::ops::{Deref, Range};

use serde::de::Error as _;
use serde::ser::SerializeSeq;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::dynamic::{self, AvlTree, MonotoneDeque};
use crate::method::Method;
use crate::succinct::Parentheses;
use crate::{CartesianTree, Indexed, Lca, PlusMinusOne, RangeMin, Rmq, Slice, Succinct};

impl<T: Ord + Serialize, V: Deref<Target: Slice<Item = T>>, W: Deref<Target = [u64]>> Serialize
    for Rmq<V, W>
{
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.values().serialize(serializer)
    }
}

impl<'de, T: Ord, V: Deref<Target: Slice<Item = T>> + Deserialize<'de>> Deserialize<'de>
    for Rmq<V>
{
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        V::deserialize(deserializer).map(Self::new)
    }
}

impl<T: Ord + Serialize, V: Deref<Target: Slice<Item = T>>, M: Method> Serialize for Indexed<V, M> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.values().serialize(serializer)
    }
}

impl<'de, T: Ord, V: Deref<Target: Slice<Item = T>> + Deserialize<'de>, M: Method> Deserialize<'de>
    for Indexed<V, M>
{
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::try_new(V::deserialize(deserializer)?).map_err(D::Error::custom)
    }
}

impl<T: Ord + Serialize, V: Deref<Target: Slice<Item = T>>> Serialize for PlusMinusOne<V> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.values().serialize(serializer)
    }
}

impl<'de, T, V> Deserialize<'de> for PlusMinusOne<V>
where
    T: Ord + Copy + TryInto<i128>,
    V: Deref<Target: Slice<Item = T>> + Deserialize<'de>,
{
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::new(V::deserialize(deserializer)?).map_err(D::Error::custom)
    }
}

/// As the parent of each node.
impl Serialize for Lca {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq((0..self.len()).map(|node| self.parent(node)))
    }
}

impl<'de> Deserialize<'de> for Lca {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::from_parents(Vec::deserialize(deserializer)?).map_err(D::Error::custom)
    }
}

/// As the parent of each node.
impl Serialize for CartesianTree {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq((0..self.len()).map(|node| self.parent(node)))
    }
}

impl<'de> Deserialize<'de> for CartesianTree {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        // A Cartesian tree is the Cartesian tree of its own depths.
        let given = Lca::deserialize(deserializer)?;
        let tree = Self::build(given.len(), |node| given.depth(node)).map_err(D::Error::custom)?;
        if (0..tree.len()).any(|node| tree.parent(node) != given.parent(node)) {
            return Err(D::Error::custom(
                "the parents are not those of a Cartesian tree",
            ));
        }
        Ok(tree)
    }
}

/// As the number of values, and the parentheses in 64-bit words.
impl<const BITS: usize> Serialize for Succinct<BITS> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        (self.len(), self.parentheses().used_words()).serialize(serializer)
    }
}

impl<'de, const BITS: usize> Deserialize<'de> for Succinct<BITS> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let (len, words): (usize, Vec<u64>) = Deserialize::deserialize(deserializer)?;
        // The depths have their minima where the values had, so they must encode to the same bits.
        let given = Parentheses::<BITS> { len, words };
        let rebuilt = given
            .depths()
            .and_then(|depths| Self::build(len, |mark| depths[mark]).ok());
        let rebuilt = rebuilt.filter(|rebuilt| rebuilt.parentheses().used_words() == given.words);
        rebuilt.ok_or_else(|| {
            D::Error::custom(format_args!("the parentheses do not encode {len} values"))
        })
    }
}

impl<T: Ord + Serialize> Serialize for dynamic::SqrtBlocks<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.values().serialize(serializer)
    }
}

impl<'de, T: Ord + Deserialize<'de>> Deserialize<'de> for dynamic::SqrtBlocks<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Indexed::deserialize(deserializer).map(Self)
    }
}

impl<T: Ord + Clone + Serialize> Serialize for dynamic::SegmentTree<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        sequence(
            serializer,
            self.len(),
            (0..self.len()).flat_map(|position| self.get(position)),
        )
    }
}

impl<'de, T: Ord + Clone + Deserialize<'de>> Deserialize<'de> for dynamic::SegmentTree<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Vec::deserialize(deserializer).map(Self::new)
    }
}

impl<T: Ord + Serialize> Serialize for AvlTree<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        sequence(serializer, self.len(), self.iter())
    }
}

impl<'de, T: Ord + Deserialize<'de>> Deserialize<'de> for AvlTree<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Vec::deserialize(deserializer).map(Self::from_iter)
    }
}

/// As the window, and the positions and values in it that may yet be the minimum.
impl<T: Serialize> Serialize for MonotoneDeque<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        (&self.window, &self.candidates).serialize(serializer)
    }
}

impl<'de, T: Ord + Deserialize<'de>> Deserialize<'de> for MonotoneDeque<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let (window, candidates): (Range<usize>, VecDeque<(usize, T)>) =
            Deserialize::deserialize(deserializer)?;
        let mut neighbours = candidates.iter().zip(candidates.iter().skip(1));
        let ascends = neighbours.all(|(a, b)| a.0 < b.0 && a.1 <= b.1);
        let fills_window = match (candidates.front(), candidates.back()) {
            (Some(&(first, _)), Some(&(last, _))) => {
                window.contains(&first) && last == window.end - 1
            }
            _ => window.start == window.end,
        };
        if !(ascends && fills_window) {
            return Err(D::Error::custom(
                "the candidates do not ascend to the end of the window",
            ));
        }
        Ok(Self { window, candidates })
    }
}

/// Writes items whose iterator does not know their number, which some formats need first.
fn sequence<S: Serializer>(
    serializer: S,
    len: usize,
    mut items: impl Iterator<Item: Serialize>,
) -> Result<S::Ok, S::Error> {
    let mut sequence = serializer.serialize_seq(Some(len))?;
    items.try_for_each(|item| sequence.serialize_element(&item))?;
    sequence.end()
}
