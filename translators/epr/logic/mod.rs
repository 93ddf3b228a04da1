//! Function-free clauses over two constants: how they are built, simplified and printed.

mod clauses;
mod gates;
mod inline;
mod resolve;
mod tptp;
mod unused;

pub(super) use clauses::{Arg, ClauseSet, Predicate, Variable};
pub(super) use gates::{Bit, Gate};
pub(super) use tptp::TptpWriter;

impl ClauseSet {
    /// Shrinks the set, and keeps its models as far as the input predicates go.
    pub(super) fn simplify(&mut self) {
        self.remove_unused();
        self.inline_definitions();
        self.remove_unused();
    }
}
