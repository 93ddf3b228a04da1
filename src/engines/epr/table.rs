//! The meaning of a function or a predicate, as rows in which the generic element matches all.

use std::slice;

use itertools::izip;
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::ground::Element;

/// How many general rows a row is compared with, to see whether it is needed.
const MOST_COMPARISONS: usize = 256;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Outcome {
    Truth(bool),
    Element(Element),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Row {
    pub(super) args: Vec<Element>,
    pub(super) outcome: Outcome,
}

/// The first row that matches gives the outcome. A row comes before those that are more general, and
/// the last one matches everything.
pub(super) struct Table {
    pub(super) rows: Vec<Row>,
    last: u32,
    /// The generic element at each position.
    pub(super) wildcards: Vec<Element>,
    /// A trie of the arguments, whose root is node 0.
    edges: FxHashMap<(u32, Element), u32>,
    leaves: FxHashMap<u32, u32>,
    /// The rows with a truth value, or those of a function; the last row is in no list.
    all: FxHashMap<Option<bool>, Vec<u32>>,
    /// The same, with a given element at a given position.
    with: FxHashMap<(Option<bool>, usize, Element), Vec<u32>>,
}

impl Table {
    /// Puts `rows`, which have distinct arguments, into the order that `new` takes, and drops those
    /// that say nothing new.
    pub(super) fn arrange(mut rows: Vec<Row>, wildcards: &[Element], default: Outcome) -> Vec<Row> {
        // Each generic element is the smallest of its sort, so general rows come first here.
        rows.sort_unstable_by(|a, b| a.args.cmp(&b.args));
        let (mut kept, mut general) = (Vec::new(), vec![0]);
        let mut rows = rows.into_iter().peekable();
        let last = rows.next_if(|row| row.args == wildcards);
        kept.push(last.unwrap_or(Row { args: wildcards.to_vec(), outcome: default }));
        for row in rows {
            let below = general.iter().rev().take(MOST_COMPARISONS).map(|&number| &kept[number]);
            if !row.repeats(below, wildcards) {
                if row.is_general(wildcards) {
                    general.push(kept.len());
                }
                kept.push(row);
            }
        }
        kept.reverse();
        kept
    }

    pub(super) fn new(rows: Vec<Row>, wildcards: Vec<Element>) -> Self {
        let (mut edges, mut leaves) = (FxHashMap::default(), FxHashMap::default());
        let (mut all, mut with) =
            (FxHashMap::<_, Vec<_>>::default(), FxHashMap::<_, Vec<_>>::default());
        for (number, row) in rows.iter().enumerate().rev() {
            let leaf = row.args.iter().fold(0, |node, &arg| {
                let next = edges.len() as u32 + 1;
                *edges.entry((node, arg)).or_insert(next)
            });
            leaves.insert(leaf, number as u32);
            if number + 1 < rows.len() {
                let truth = row.outcome.truth();
                all.entry(truth).or_default().push(number as u32);
                for (position, &arg) in row.args.iter().enumerate() {
                    with.entry((truth, position, arg)).or_default().push(number as u32);
                }
            }
        }
        Self { last: rows.len() as u32 - 1, rows, wildcards, edges, leaves, all, with }
    }

    /// The last row as a list, if it has `truth`.
    pub(super) fn last_with(&self, truth: Option<bool>) -> &[u32] {
        if self.row(self.last).outcome.truth() == truth { slice::from_ref(&self.last) } else { &[] }
    }

    pub(super) fn row(&self, number: u32) -> &Row {
        &self.rows[number as usize]
    }

    /// The first row that matches the arguments, where a missing one is generic.
    pub(super) fn find(&self, arg: impl Fn(usize) -> Option<Element>) -> u32 {
        let mut pending: SmallVec<[(u32, usize); 16]> = smallvec![(0, 0)];
        loop {
            let (node, position) = pending.pop().expect("the last row matches");
            let Some(&wildcard) = self.wildcards.get(position) else { return self.leaves[&node] };
            let exact = arg(position).filter(|&arg| arg != wildcard);
            for label in [Some(wildcard), exact].into_iter().flatten() {
                pending.extend(self.edges.get(&(node, label)).map(|&next| (next, position + 1)));
            }
        }
    }

    /// Two lists that hold all rows with `truth` that may match, but for the last row.
    pub(super) fn candidates(
        &self,
        truth: Option<bool>,
        arg: impl Fn(usize) -> Option<Element>,
    ) -> [&[u32]; 2] {
        let with = |position, element| {
            self.with.get(&(truth, position, element)).map_or(&[][..], |rows| rows)
        };
        let mut best = [self.all.get(&truth).map_or(&[][..], |rows| rows), &[]];
        for (position, &wildcard) in self.wildcards.iter().enumerate() {
            let length = best[0].len() + best[1].len();
            if length == 0 {
                break;
            }
            if let Some(arg) = arg(position) {
                let exact = if arg == wildcard { &[][..] } else { with(position, arg) };
                let general = with(position, wildcard);
                if exact.len() + general.len() < length {
                    best = [general, exact];
                }
            }
        }
        best
    }
}

impl Row {
    /// Whether the rows `below` give its outcome wherever it matches.
    fn repeats<'a>(&self, below: impl Iterator<Item = &'a Self>, wildcards: &[Element]) -> bool {
        for other in below {
            let columns = || izip!(&self.args, &other.args, wildcards);
            if columns().all(|(a, b, any)| a == b || a == any || b == any) {
                if other.outcome != self.outcome {
                    return false;
                }
                if columns().all(|(a, b, any)| a == b || b == any) {
                    return true;
                }
            }
        }
        false
    }

    pub(super) fn is_general(&self, wildcards: &[Element]) -> bool {
        self.args.iter().zip(wildcards).any(|(arg, wildcard)| arg == wildcard)
    }
}

impl Outcome {
    pub(super) fn truth(self) -> Option<bool> {
        if let Self::Truth(truth) = self { Some(truth) } else { None }
    }
}
