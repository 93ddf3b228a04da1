//! The words that stand for the elements of one sort.

use crate::ir::{Term, Terms, Width, term};

#[derive(Clone, Copy)]
pub(super) struct Domain {
    /// The most elements that it may have.
    pub(super) capacity: u64,
    pub(super) width: Width,
    /// The greatest element. Without one, the words past the capacity are harmless copies.
    pub(super) last: Option<Term>,
}

impl Domain {
    pub(super) fn new(capacity: u64) -> Self {
        let width = Width::of(u64::from((capacity.max(2) - 1).ilog2()) + 1);
        Self { capacity, width, last: None }
    }

    /// The formula "`word` is no element".
    pub(super) fn excludes(self, terms: &mut Terms, word: Term) -> Option<Term> {
        self.last.map(|last| term!(terms, (Ult last word)))
    }
}
