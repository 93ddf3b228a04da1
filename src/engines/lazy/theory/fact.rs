//! The language between the search and the layers of the theory.

use crate::budget::GiveUp;
use crate::engines::lazy::context::Context;
use crate::engines::lazy::functions::Witness;
use crate::ir::{Node, Op, Term, Terms};

/// An atom with a truth value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Fact {
    pub(crate) atom: Term,
    pub(crate) truth: bool,
}

impl Fact {
    pub(super) fn formula(self, terms: &mut Terms) -> Term {
        if self.truth { self.atom } else { terms.op(Op::Not, &[self.atom]) }
    }

    /// The comparison, and the words that it compares.
    pub(super) fn parts(self, terms: &Terms) -> (Op, Term, Term) {
        match terms.node(self.atom) {
            Node::Op(op, &[x, y]) => (op, x, y),
            _ => unreachable!("an atom compares two words"),
        }
    }
}

impl std::ops::Not for Fact {
    type Output = Self;

    fn not(self) -> Self {
        Self { truth: !self.truth, ..self }
    }
}

/// What is relevant under the present assignment.
#[derive(Clone, Copy)]
pub(crate) struct Path<'a> {
    pub(crate) facts: &'a [Fact],
    /// All words under the facts, and under the calls in them.
    pub(crate) words: &'a [Term],
}

/// Why the theory cannot go on with a path.
pub(crate) enum Halt {
    /// These facts contradict each other, given the settled ones.
    Conflict(Vec<Fact>),
    GiveUp(GiveUp),
}

impl From<GiveUp> for Halt {
    fn from(reason: GiveUp) -> Self {
        Self::GiveUp(reason)
    }
}

/// A layer that takes the facts of a path one by one, and can take them back.
pub(super) trait Layer {
    /// How many facts it holds.
    fn depth(&self) -> usize;

    /// Holds one more fact, also if it fails.
    fn push(&mut self, cx: &mut Context, fact: Fact) -> Result<(), Halt>;

    /// Keeps at most `depth` facts.
    fn truncate(&mut self, depth: usize);

    /// Takes those of `facts` that it lacks, but stops before one that gives a conflict.
    fn catch_up(&mut self, cx: &mut Context, facts: &[Fact]) -> Result<(), Halt> {
        for (depth, &fact) in facts.iter().enumerate().skip(self.depth()) {
            cx.step()?;
            self.push(cx, fact).inspect_err(|_| self.truncate(depth))?;
        }
        Ok(())
    }
}

/// The end of a path that has no conflict.
pub(in crate::engines::lazy) enum Conclusion {
    Sat(Witness),
    /// Valid formulas, whose cases the search is to try.
    Split(Vec<Term>),
}

/// Counts `result` under `name` if it is a conflict.
pub(super) fn counted<T>(
    result: Result<T, Halt>,
    cx: &mut Context,
    name: &'static str,
) -> Result<T, Halt> {
    if matches!(result, Err(Halt::Conflict(_))) {
        cx.stats.add(name, 1);
    }
    result
}
