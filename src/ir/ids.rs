//! The small numbers by which an arena knows its terms and symbols.

/// A term, as a small id in one [`Terms`](super::Terms). Equal ids mean equal structure, and
/// arguments have smaller ids than the terms that use them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Term(pub(super) u32);

impl Term {
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

/// A declared constant, function or variable. Its name is a label only: two declarations with
/// one name are two symbols.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Symbol(pub(super) u32);

pub(crate) type TermMap<T> = rustc_hash::FxHashMap<Term, T>;
pub(crate) type TermSet = rustc_hash::FxHashSet<Term>;

pub(super) fn id(index: usize) -> u32 {
    u32::try_from(index).expect("memory runs out before 2^32 ids do")
}
