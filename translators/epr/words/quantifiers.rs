//! Quantified words. Each bit is a variable, which becomes an argument of every predicate that
//! depends on it, until its quantifier projects it away.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::Encoder;
use super::index::Axis;
use crate::translators::epr::logic::{Arg, Bit, Gate, Stem, Variable};

impl Encoder {
    /// The bits of a word that ranges over all values.
    pub(crate) fn variable(&mut self, width: u64) -> Vec<Bit> {
        self.outer_variables(width).map(|number| self.is_one(Variable(number))).collect()
    }

    /// Whether `body` holds for some values of `variables`. One rule derives that it does. That it
    /// does not takes a step for each variable, and is left out unless `needs_all_values`.
    pub(crate) fn exists(
        &mut self,
        variables: &[Variable],
        body: Bit,
        needs_all_values: bool,
    ) -> Bit {
        let bound: FxHashSet<Variable> = variables.iter().copied().collect();
        let (inner, outer): (Vec<_>, Vec<_>) = body.variables().partition(|v| bound.contains(v));
        if inner.is_empty() {
            return body;
        }
        let some = self.clauses.defined(Stem::Plain, outer.into_iter()).into();
        self.clauses.rule(&some, [&body]);
        if needs_all_values {
            let either = |bit: Bit, split| self.clauses.gate(Gate::or(bit.cofactors(split).into()));
            let any = inner.into_iter().fold(body, either);
            self.clauses.rule(&!&some, [&!&any]);
        }
        some
    }

    /// The numbers of new variables that belong to no axis.
    pub(super) fn outer_variables(&mut self, count: u64) -> Range<u32> {
        let start = Axis::END + self.outer_count;
        self.outer_count += u32::try_from(count).expect("the estimate has refused more");
        start..Axis::END + self.outer_count
    }

    /// The variable that `bit` is, if it is one.
    pub(super) fn as_variable(&self, bit: &Bit) -> Option<Variable> {
        let variable = bit.variables().next()?;
        (self.is_one.as_ref()?.at(&[Arg::Variable(variable)]) == *bit).then_some(variable)
    }

    pub(super) fn is_one(&mut self, variable: Variable) -> Bit {
        let is_one = self.is_one.get_or_insert_with(|| {
            let is_one = Bit::from(self.clauses.defined(Stem::Variable, Axis::Bit.variables(0..1)));
            let [zero, one] = is_one.halves(0);
            self.clauses.rule(&!&zero, []);
            self.clauses.rule(&one, []);
            is_one
        });
        is_one.at(&[Arg::Variable(variable)])
    }
}
