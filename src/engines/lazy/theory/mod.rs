//! The theory solver: layers in the order of their cost, of which only the last is complete.
//!
//! Equality, inequality and propagation through circuits follow the path as it grows. When the
//! path justifies the formula, the word-level layers try for a model, then in-processing simplifies
//! the path, and only then is it bit-blasted.

mod algebra;
mod bits;
mod equality;
mod fact;
mod inequality;
mod inprocess;
mod slicing;
mod verify;

use std::iter::from_fn;

use algebra::Algebra;
use bits::Bits;
pub(super) use fact::{Conclusion, Fact, Halt, Path};
use fact::{Layer, counted};
use verify::Verifier;

use super::context::Context;
use super::functions::Calls;
use super::options::LazyOptions;
use crate::budget::GiveUp;
use crate::ir::{Term, TermMap};

/// Who can explain a propagated fact.
enum Source {
    Equality,
    Circuits,
    /// The explanation, taken before the circuits forgot it.
    Saved(Vec<Fact>),
}

pub(super) struct Theory {
    algebra: Option<Algebra>,
    bits: Bits,
    /// By atom, for its latest propagation.
    sources: TermMap<Source>,
    /// How many facts hold without any decision. Every path starts with them.
    settled: usize,
    verifier: Option<Verifier>,
}

impl Theory {
    pub(super) fn new(
        cx: &mut Context,
        atoms: &[Term],
        calls: &Calls,
        options: &LazyOptions,
    ) -> Result<Self, GiveUp> {
        Ok(Self {
            algebra: options.algebra.then(|| Algebra::new(cx, atoms, calls)).transpose()?,
            bits: Bits::new(options),
            sources: TermMap::default(),
            settled: 0,
            verifier: options.verify.then(|| Verifier::new(cx, calls)).transpose()?,
        })
    }

    /// Only while all facts are settled.
    pub(super) fn add_atoms(&mut self, cx: &mut Context, atoms: &[Term]) -> Result<(), GiveUp> {
        self.algebra.as_mut().map_or(Ok(()), |algebra| algebra.add_atoms(cx, atoms))
    }

    /// Declares that the whole path will never be taken back.
    pub(super) fn settle(&mut self, facts: &[Fact]) {
        self.settled = facts.len();
    }

    pub(super) fn backtrack(&mut self, depth: usize) {
        if let Some(algebra) = &mut self.algebra {
            algebra.equality.truncate(depth);
            algebra.inequality.truncate(depth);
        }
        self.bits.circuits.truncate(depth);
    }

    /// Takes in the new facts of the path, and gives one that follows and has no `value` yet.
    pub(super) fn propagate(
        &mut self,
        cx: &mut Context,
        facts: &[Fact],
        value: impl Fn(Fact) -> Option<bool>,
    ) -> Result<Option<Fact>, Halt> {
        let found = self.next_implied(cx, facts, |fact| value(fact) != Some(true));
        let Some((fact, source)) = self.audit(found, &[])? else { return Ok(None) };
        if value(fact).is_some() {
            let conflict = self.contradiction(fact, &source);
            cx.stats.add(source.conflict_counter(), 1);
            return self.audit(Err(Halt::Conflict(conflict)), &[]);
        }
        cx.stats.add("lazy.propagations", 1);
        self.sources.insert(fact.atom, source);
        Ok(Some(fact))
    }

    /// A conflict between the negation of a propagated fact and facts that came before it.
    pub(super) fn explain(&mut self, cx: &mut Context, fact: Fact) -> Vec<Fact> {
        cx.stats.add("lazy.explanations", 1);
        let conflict = self.contradiction(fact, &self.sources[&fact.atom]);
        self.verifier.iter_mut().for_each(|verifier| verifier.note(&conflict));
        conflict
    }

    /// Decides a path that has been propagated.
    pub(super) fn decide(
        &mut self,
        cx: &mut Context,
        path: Path<'_>,
        calls: &Calls,
    ) -> Result<Conclusion, Halt> {
        cx.stats.add("lazy.paths", 1);
        let by_words = self.algebra.as_mut().map_or(Ok(None), |it| it.decide(cx, path, calls));
        if let Some(conclusion) = self.audit(by_words, &[])? {
            return Ok(conclusion);
        }
        let witness = self.bits.decide(cx, path, self.settled, calls);
        let witness = counted(witness, cx, "lazy.conflicts.bit-blasting");
        self.audit(witness, &path.facts[..self.settled]).map(Conclusion::Sat)
    }

    /// Verifies the conflicts and explanations since the last call, if that was asked for.
    pub(super) fn confirm(&mut self, cx: &mut Context) -> Result<(), GiveUp> {
        self.verifier.as_mut().map_or(Ok(()), |verifier| verifier.confirm(cx))
    }

    /// Notes a conflict for verification, with the settled facts that it may leave `unsaid`.
    fn audit<T>(&mut self, result: Result<T, Halt>, unsaid: &[Fact]) -> Result<T, Halt> {
        if let (Err(Halt::Conflict(conflict)), Some(verifier)) = (&result, &mut self.verifier) {
            verifier.note(&[conflict, unsaid].concat());
        }
        result
    }

    fn next_implied(
        &mut self,
        cx: &mut Context,
        facts: &[Fact],
        is_news: impl Fn(Fact) -> bool,
    ) -> Result<Option<(Fact, Source)>, Halt> {
        if let Some(Algebra { equality, inequality, .. }) = &mut self.algebra {
            counted(equality.catch_up(cx, facts), cx, Source::Equality.conflict_counter())?;
            if let Some(fact) = from_fn(|| equality.pop_implied()).find(|&fact| is_news(fact)) {
                return Ok(Some((fact, Source::Equality)));
            }
            counted(inequality.catch_up(cx, facts), cx, "lazy.conflicts.inequality")?;
        }
        if self.bits.circuits.has_grown() {
            self.save_explanations(cx)?;
            self.bits.circuits.restart(cx)?;
        }
        let circuits = &mut self.bits.circuits;
        counted(circuits.catch_up(cx, facts), cx, Source::Circuits.conflict_counter())?;
        let implied = from_fn(|| circuits.pop_implied()).find(|&fact| is_news(fact));
        Ok(implied.map(|fact| (fact, Source::Circuits)))
    }

    fn save_explanations(&mut self, cx: &mut Context) -> Result<(), GiveUp> {
        for (&atom, source) in &mut self.sources {
            if matches!(source, Source::Circuits) {
                cx.step()?;
                *source = Source::Saved(self.bits.circuits.explain(atom));
            }
        }
        Ok(())
    }

    fn contradiction(&self, fact: Fact, source: &Source) -> Vec<Fact> {
        let mut facts = match (source, &self.algebra) {
            (Source::Equality, Some(algebra)) => algebra.equality.explain(fact.atom),
            (Source::Equality, None) => unreachable!("a layer that is off propagates nothing"),
            (Source::Circuits, _) => self.bits.circuits.explain(fact.atom),
            (Source::Saved(facts), _) => facts.clone(),
        };
        facts.push(!fact);
        facts
    }
}

impl Source {
    fn conflict_counter(&self) -> &'static str {
        match self {
            Self::Equality => "lazy.conflicts.equality",
            Self::Circuits | Self::Saved(_) => "lazy.conflicts.propagation",
        }
    }
}
