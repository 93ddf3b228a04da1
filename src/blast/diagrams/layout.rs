//! The initial orders of bits in Jonáš and Strejček, "Solving Quantified Bit-Vector Formulas Using
//! Binary Decision Diagrams". Words that are compared or added must be interleaved, and words that
//! have nothing to do with each other must not be.

use std::cmp::Reverse;

use clap::ValueEnum;
use indexmap::IndexMap;
use petgraph::unionfind::UnionFind;

use super::Outline;
use crate::ir::{Node, Op, Sort, Term, TermMap, Terms};

/// Which words have their bits interleaved in a BDD's initial order.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
#[non_exhaustive]
pub enum WordOrder {
    /// Interleave all words
    Interleaved,
    /// Put one word after another
    Sequential,
    /// Interleave the words that depend on each other through atoms
    #[default]
    Classes,
}

/// Which end of a word is nearer to a BDD's root.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
#[non_exhaustive]
pub enum BitOrder {
    /// The most significant bit, so that the bits of a sum share their carries
    #[default]
    HighFirst,
    /// The least significant bit
    LowFirst,
}

/// One bit of a constant or variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Place {
    pub(crate) leaf: Term,
    pub(crate) bit: u64,
}

/// All bits of a formula's constants and variables, from the root of the diagram down.
pub(crate) struct Layout {
    pub(crate) places: Vec<Place>,
}

impl Layout {
    pub(crate) fn new(terms: &Terms, outline: &Outline, words: WordOrder, bits: BitOrder) -> Self {
        let groups = match words {
            WordOrder::Interleaved => vec![outline.leaves.clone()],
            WordOrder::Sequential => outline.leaves.iter().map(|&leaf| vec![leaf]).collect(),
            WordOrder::Classes => classes(terms, outline),
        };
        let offsets = offsets(terms, outline);
        let significance = |place: &Place| place.bit + offsets.get(&place.leaf).unwrap_or(&0);
        let places_of = |leaf| (0..terms.bits(leaf)).map(move |bit| Place { leaf, bit });
        let interleave = |group: Vec<Term>| {
            let mut places: Vec<Place> = group.into_iter().flat_map(places_of).collect();
            match bits {
                BitOrder::HighFirst => places.sort_by_key(|place| Reverse(significance(place))),
                BitOrder::LowFirst => places.sort_by_key(significance),
            }
            places
        };
        Self { places: groups.into_iter().flat_map(interleave).collect() }
    }
}

/// For each word, the least place that its lowest bit has in a word around it. The high part of a
/// concatenation is added to and compared with the high bits of other words.
fn offsets(terms: &Terms, outline: &Outline) -> TermMap<u64> {
    let mut offsets = TermMap::default();
    for &term in outline.postorder.iter().rev() {
        let Node::Op(op, args) = terms.node(term) else { continue };
        let is_aligned = terms.sort(term) != Sort::Bool && !matches!(op, Op::Extract { .. });
        let own = offsets.get(&term).copied().filter(|_| is_aligned).unwrap_or(0);
        for (position, &arg) in args.iter().enumerate() {
            let offset =
                own + if (op, position) == (Op::Concat, 0) { terms.bits(args[1]) } else { 0 };
            offsets.entry(arg).and_modify(|least| *least = offset.min(*least)).or_insert(offset);
        }
    }
    offsets
}

/// The leaves, grouped by the atoms that link them. The condition of an `ite` is an atom of its own.
fn classes(terms: &Terms, outline: &Outline) -> Vec<Vec<Term>> {
    let index: TermMap<usize> = outline.postorder.iter().copied().zip(0..).collect();
    let mut links = UnionFind::new(index.len());
    let mut has_leaf = vec![false; index.len()];
    outline.leaves.iter().for_each(|leaf| has_leaf[index[leaf]] = true);
    for (position, &term) in outline.postorder.iter().enumerate() {
        let Node::Op(_, args) = terms.node(term) else { continue };
        for arg in args {
            if terms.sort(*arg) != Sort::Bool && has_leaf[index[arg]] {
                has_leaf[position] = true;
                links.union(position, index[arg]);
            }
        }
    }
    let mut classes: IndexMap<usize, Vec<Term>> = IndexMap::new();
    for leaf in &outline.leaves {
        classes.entry(links.find_mut(index[leaf])).or_default().push(*leaf);
    }
    classes.into_values().collect()
}
