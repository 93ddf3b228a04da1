//! Assertions that know their origins, and the steps that keep those right.
//!
//! Every model of an assertion's origin and of the assertions without one satisfies it, once the
//! constants that simplification made have their values. So if some are contradictory, so are their
//! origins.

use std::iter::zip;

use super::Rewriter;
use super::equations::{self, IsUnknown};
use super::origin::{Origin, Origins};
use crate::budget::{Budget, GiveUp};
use crate::ir::{Term, TermMap, TermSet, Terms};

/// A pass that changes each formula by itself works on `formulas` in place.
#[derive(Default)]
pub(crate) struct Traced {
    pub(crate) formulas: Vec<Term>,
    pub(super) origins: Vec<Origin>,
}

/// An unknown that was replaced, and why it may be.
pub(super) struct Eliminated {
    pub(super) unknown: Term,
    pub(super) value: Term,
    pub(super) origin: Origin,
}

impl Traced {
    pub(crate) fn new(assertions: &[Term], assumptions: &[Term], sets: &mut Origins) -> Self {
        let mut origins = vec![Origin::default(); assertions.len()];
        origins.extend(assumptions.iter().map(|&assumption| sets.of_assumption(assumption)));
        Self { formulas: [assertions, assumptions].concat(), origins }
    }

    /// Of the formulas at `positions`, those that rest on no assumption, and the others.
    pub(crate) fn split(&self, positions: std::ops::Range<usize>) -> (Vec<Term>, Vec<Term>) {
        let mut origins = self.origins[positions.clone()].iter();
        self.formulas[positions].iter().partition(|_| origins.next().is_some_and(|o| o.is_empty()))
    }

    /// The assumptions behind some of the formulas.
    pub(crate) fn assumptions_of(&self, formulas: &TermSet, sets: &Origins) -> TermSet {
        let chosen = self.iter().filter(|(formula, _)| formulas.contains(formula));
        sets.assumptions(chosen.map(|(_, origin)| origin)).into_iter().collect()
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = (Term, Origin)> {
        zip(self.formulas.iter().copied(), self.origins.iter().copied())
    }

    pub(super) fn truncate(&mut self, count: usize) {
        self.formulas.truncate(count);
        self.origins.truncate(count);
    }

    /// Rewrites each formula and splits it into its conjuncts.
    pub(super) fn rewrite(
        &mut self,
        terms: &mut Terms,
        rewriter: &mut Rewriter,
        budget: &Budget,
    ) -> Result<(), GiveUp> {
        budget.check()?;
        for formula in &mut self.formulas {
            *formula = rewriter.rewrite(terms, *formula, budget)?;
        }
        let conjuncts = equations::conjuncts(terms, &self.formulas).into_iter();
        *self = conjuncts.map(|(conjunct, source)| (conjunct, self.origins[source])).collect();
        Ok(())
    }

    /// Runs a pass that reads several formulas to change one. What it changes may rest on any.
    pub(super) fn mix<T>(
        &mut self,
        sets: &mut Origins,
        pass: impl FnOnce(&mut Vec<Term>) -> T,
    ) -> T {
        let before: TermMap<Origin> =
            if self.is_tracking() { self.iter().collect() } else { TermMap::default() };
        let result = pass(&mut self.formulas);
        let all = sets.union(self.origins.iter().copied());
        self.origins =
            self.formulas.iter().map(|formula| *before.get(formula).unwrap_or(&all)).collect();
        result
    }

    /// Solves equations for unknowns, and substitutes. Each value is free of those unknowns.
    pub(super) fn eliminate(
        &mut self,
        terms: &mut Terms,
        sets: &mut Origins,
        is_unknown: IsUnknown<'_>,
    ) -> Vec<Eliminated> {
        let before: Vec<_> = if self.is_tracking() { self.iter().collect() } else { Vec::new() };
        let solved = equations::eliminate(terms, &mut self.formulas, true, is_unknown);
        if solved.is_empty() {
            return Vec::new();
        }
        let mut own: TermMap<Origin> = before.iter().copied().collect();
        let mut inherited = Inherited { terms, sets, origins: TermMap::default() };
        let mut eliminated = Vec::new();
        for solution in &solved {
            let origin = match own.get(&solution.candidate.literal) {
                Some(&literal) => inherited.with(solution.candidate.value, literal),
                None => Origin::default(),
            };
            inherited.origins.insert(solution.unknown, origin);
            eliminated.push(Eliminated {
                unknown: solution.unknown,
                value: solution.value,
                origin,
            });
        }
        for solution in &solved {
            own.remove(&solution.candidate.literal);
        }
        let kept = before.into_iter().filter(|(formula, _)| own.contains_key(formula));
        self.origins = kept.map(|(formula, origin)| inherited.with(formula, origin)).collect();
        self.origins.resize(self.formulas.len(), Origin::default());
        eliminated
    }

    fn is_tracking(&self) -> bool {
        self.origins.iter().any(|origin| !origin.is_empty())
    }
}

impl Extend<(Term, Origin)> for Traced {
    fn extend<I: IntoIterator<Item = (Term, Origin)>>(&mut self, pairs: I) {
        for (formula, origin) in pairs {
            self.formulas.push(formula);
            self.origins.push(origin);
        }
    }
}

impl FromIterator<(Term, Origin)> for Traced {
    fn from_iter<I: IntoIterator<Item = (Term, Origin)>>(pairs: I) -> Self {
        let (formulas, origins) = pairs.into_iter().unzip();
        Self { formulas, origins }
    }
}

/// What terms rest on through the unknowns in them.
struct Inherited<'a> {
    terms: &'a Terms,
    sets: &'a mut Origins,
    origins: TermMap<Origin>,
}

impl Inherited<'_> {
    fn with(&mut self, root: Term, own: Origin) -> Origin {
        for term in self.terms.postorder_where(&[root], |term| !self.origins.contains_key(&term)) {
            let origin = self.sets.union(self.terms.args(term).iter().map(|arg| self.origins[arg]));
            self.origins.insert(term, origin);
        }
        self.sets.union([own, self.origins[&root]])
    }
}
