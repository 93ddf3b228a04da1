//! The loop that substitutes, rewrites and solves.

use super::isolate::Isolator;
use super::substitution::{Derived, Substitution};
use crate::engines::lazy::context::Context;
use crate::engines::lazy::theory::{Fact, Halt};
use crate::ir::{Node, Op, Term, TermMap, Terms, term};
use crate::simplify::{Origin, Rewriter};

/// Long chains of equations can take quadratic time, so a run has only so many steps.
const BASE_STEPS: u64 = 1 << 18;

const STEPS_PER_FACT: u64 = 1 << 9;

pub(super) enum Reduced {
    /// With the substitution, these say the same as the facts.
    Remainder(Vec<Derived>),
    Unfinished,
}

pub(super) struct Elimination<'a> {
    rewriter: &'a mut Rewriter,
    isolator: &'a mut Isolator,
    pub(super) substitution: Substitution,
    /// The formulas left to do in this round, the next one last.
    pending: Vec<Derived>,
    /// Those that are done but not solved.
    kept: Vec<Derived>,
    /// The same by atom, with the truth value that it has in them.
    known: TermMap<(bool, Origin)>,
    /// Whether a constant was solved after a formula was kept, which calls for another round.
    is_stale: bool,
}

impl<'a> Elimination<'a> {
    pub(super) fn new(rewriter: &'a mut Rewriter, isolator: &'a mut Isolator) -> Self {
        let (substitution, pending, kept, known, is_stale) = Default::default();
        Self { rewriter, isolator, substitution, pending, kept, known, is_stale }
    }

    pub(super) fn reduce(&mut self, cx: &mut Context, facts: &[Fact]) -> Result<Reduced, Halt> {
        let limit = cx.steps() + BASE_STEPS + STEPS_PER_FACT * facts.len() as u64;
        // Equations go first, and inner ones before those that use them.
        let mut facts = facts.to_vec();
        facts.sort_by_key(|fact| (!fact.truth || fact.parts(&cx.terms).0 != Op::Eq, fact.atom));
        for fact in facts {
            let (term, origin) = (fact.formula(&mut cx.terms), self.substitution.origin(fact));
            self.kept.push(Derived { term, origin });
        }
        loop {
            self.pending.extend(self.kept.drain(..).rev());
            self.known.clear();
            self.is_stale = false;
            while let Some(formula) = self.pending.pop() {
                if cx.steps() > limit {
                    return Ok(Reduced::Unfinished);
                }
                self.process(cx, formula)?;
            }
            if !self.is_stale {
                return Ok(Reduced::Remainder(std::mem::take(&mut self.kept)));
            }
        }
    }

    fn process(&mut self, cx: &mut Context, formula: Derived) -> Result<(), Halt> {
        let Derived { term, origin } = self.substitution.apply(cx, formula)?;
        let term = self.rewriter.rewrite(&mut cx.terms, term, &cx.budget)?;
        let (atom, truth) = cx.terms.as_literal(term);
        if let Some(value) = cx.terms.as_bool(atom) {
            return if value == truth { Ok(()) } else { Err(self.substitution.conflict([origin])) };
        }
        if let Some(&(known, other)) = self.known.get(&atom) {
            return if known == truth {
                Ok(())
            } else {
                Err(self.substitution.conflict([origin, other]))
            };
        }
        if let Some((constant, term)) = self.isolator.solve(cx, atom, truth)? {
            self.substitution.solve(constant, Derived { term, origin });
            self.is_stale |= !self.kept.is_empty();
        } else if let Some(parts) = conjuncts(&mut cx.terms, atom, truth) {
            self.pending.extend(parts.into_iter().map(|term| Derived { term, origin }));
        } else {
            self.known.insert(atom, (truth, origin));
            self.kept.push(Derived { term, origin });
        }
        Ok(())
    }
}

/// Smaller formulas that together say that `formula` has the value `truth`.
fn conjuncts(terms: &mut Terms, formula: Term, truth: bool) -> Option<Vec<Term>> {
    match (terms.node(formula), truth) {
        (Node::Op(Op::And, parts), true) => Some(parts.to_vec()),
        (Node::Op(Op::Or, parts), false) => {
            let mut parts = parts.to_vec();
            parts.iter_mut().for_each(|part| *part = terms.op(Op::Not, &[*part]));
            Some(parts)
        }
        (Node::Op(Op::Eq, &[x, y]), true) => slices(terms, x, y).or_else(|| slices(terms, y, x)),
        _ => None,
    }
}

fn slices(terms: &mut Terms, concatenation: Term, other: Term) -> Option<Vec<Term>> {
    let [high, low] = terms.as_op(Op::Concat, concatenation)?;
    let (top, cut) = (terms.bits(other) - 1, terms.bits(low));
    Some(vec![
        term!(terms, (Eq high {terms.extract(other, top, cut)})),
        term!(terms, (Eq low {terms.extract(other, cut - 1, 0)})),
    ])
}
