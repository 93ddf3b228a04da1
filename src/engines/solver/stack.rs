//! The assertions of a solver, scope by scope.

use std::ops::Range;

use itertools::{Either, Itertools};

use crate::ir::Term;

#[derive(Default)]
pub(super) struct Stack {
    pub(super) assertions: Vec<Term>,
    /// For each assertion, whether a core may name it.
    is_tracked: Vec<bool>,
    scopes: Vec<Scope>,
}

/// How much there was before a `push`.
#[derive(Clone, Copy)]
pub(super) struct Scope {
    pub(super) assertions: usize,
    pub(super) declared: usize,
}

impl Stack {
    pub(super) fn add(&mut self, assertion: Term, is_tracked: bool) {
        self.assertions.push(assertion);
        self.is_tracked.push(is_tracked);
    }

    pub(super) fn push(&mut self, declared: usize) {
        self.scopes.push(Scope { assertions: self.assertions.len(), declared });
    }

    pub(super) fn pop(&mut self) -> Option<Scope> {
        let scope = self.scopes.pop()?;
        self.assertions.truncate(scope.assertions);
        self.is_tracked.truncate(scope.assertions);
        Some(scope)
    }

    pub(super) fn depth(&self) -> usize {
        self.scopes.len()
    }

    /// How many assertions no `pop` can take back.
    pub(super) fn lasting(&self) -> usize {
        self.scopes.first().map_or(self.assertions.len(), |scope| scope.assertions)
    }

    /// The positions past `start` at which a scope starts or the assertions end, in order.
    pub(super) fn boundaries_after(&self, start: usize) -> impl Iterator<Item = usize> {
        let later = &self.scopes[self.scopes.partition_point(|scope| scope.assertions <= start)..];
        let ends = later.iter().map(|scope| scope.assertions).chain([self.assertions.len()]);
        ends.filter(move |&end| end > start).dedup()
    }

    /// Of the assertions at `positions`, the plain and the tracked ones.
    pub(super) fn split(&self, positions: Range<usize>) -> (Vec<Term>, Vec<Term>) {
        positions.partition_map(|position| match self.is_tracked[position] {
            false => Either::Left(self.assertions[position]),
            true => Either::Right(self.assertions[position]),
        })
    }

    pub(super) fn tracked_positions(&self) -> impl Iterator<Item = usize> {
        self.is_tracked.iter().positions(|&is_tracked| is_tracked)
    }
}
