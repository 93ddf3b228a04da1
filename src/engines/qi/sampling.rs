//! Looks for a candidate by evaluation, before any circuit is built.
//!
//! A product costs thousands of clauses but one multiplication to evaluate, and many formulas have
//! models all over. This is a short random walk: it changes one constant of a false conjunct at a
//! time, with small numbers first. It takes a fraction of the time that bit-blasting would.

use std::hash::BuildHasher;

use num_bigint::BigInt;
use rustc_hash::FxBuildHasher;

use super::context::Context;
use crate::blast::estimate::{self, Growth, growth};
use crate::budget::GiveUp;
use crate::ir::{BitVector, Evaluator, Model, Op, Sort, Symbol, Term, Terms, Value};

const MOST_STEPS: u64 = 4096;

/// The widths of the numbers that successive parts of a walk draw.
const WIDTHS: [u64; 4] = [2, 4, 8, 64];

/// One step in so many is taken even if it makes things worse.
const NOISE: u64 = 16;

#[derive(Default)]
pub(super) struct Sampler {
    conjuncts: Vec<Conjunct>,
    model: Model,
    draws: u64,
}

struct Conjunct {
    formula: Term,
    /// Empty until the walk first needs them.
    constants: Vec<Symbol>,
}

impl Sampler {
    pub(super) fn assert(&mut self, terms: &Terms, formula: Term) {
        let conjunct = |formula| Conjunct { formula, constants: Vec::new() };
        self.conjuncts.extend(terms.juncts(Op::And, &[formula]).into_iter().map(conjunct));
    }

    /// A model of the assertions, if the walk comes upon one.
    pub(super) fn candidate(&mut self, cx: &Context) -> Result<Option<Model>, GiveUp> {
        let terms = &*cx.terms;
        let steps = self.affordable_steps(terms);
        if steps == 0 {
            return Ok(None);
        }
        let mut failing = self.failing(terms);
        for step in 0..steps {
            cx.budget.check()?;
            let Some(index) = self.pick(failing.len()) else { break };
            let Some(constant) = self.constant_in(terms, failing[index]) else { break };
            let sort = terms.symbol_sort(constant);
            let old = self.model.value(constant, sort);
            let new = self.other_value(&old, WIDTHS[(step * WIDTHS.len() as u64 / steps) as usize]);
            self.model.set(constant, new);
            let now_failing = self.failing(terms);
            if now_failing.len() <= failing.len() || self.draw().is_multiple_of(NOISE) {
                failing = now_failing;
            } else {
                self.model.set(constant, old);
            }
        }
        Ok(failing.is_empty().then(|| self.model.clone()))
    }

    /// Evaluating a term takes about as long as making a few gates into clauses.
    fn affordable_steps(&self, terms: &Terms) -> u64 {
        let roots: Vec<Term> = self.conjuncts.iter().map(|conjunct| conjunct.formula).collect();
        let parts = terms.postorder(&roots);
        let is_product = |&&part: &&Term| {
            growth(terms, part) == Growth::Quadratic || terms.as_op::<2>(Op::Mul, part).is_some()
        };
        let gates: u128 =
            parts.iter().filter(is_product).map(|&part| estimate::gates(terms, part)).sum();
        (8 * gates / parts.len().max(1) as u128).min(MOST_STEPS.into()) as u64
    }

    fn failing(&self, terms: &Terms) -> Vec<usize> {
        let mut evaluator = Evaluator::new(terms, &self.model);
        let fails = |&index: &usize| evaluator.holds(self.conjuncts[index].formula) != Ok(true);
        (0..self.conjuncts.len()).filter(fails).collect()
    }

    fn constant_in(&mut self, terms: &Terms, index: usize) -> Option<Symbol> {
        let Conjunct { formula, constants } = &mut self.conjuncts[index];
        if constants.is_empty() {
            *constants = terms.symbols(&[*formula]);
        }
        let choice = self.pick(self.conjuncts[index].constants.len())?;
        Some(self.conjuncts[index].constants[choice])
    }

    fn other_value(&mut self, old: &Value, bits: u64) -> Value {
        match old.sort() {
            Sort::BitVec(width) => {
                BitVector::new(width, BigInt::from(self.draw() as i64 >> (64 - bits))).into()
            }
            _ => (old.as_bool() == Some(false)).into(),
        }
    }

    fn pick(&mut self, count: usize) -> Option<usize> {
        self.draw().checked_rem(count as u64).map(|index| index as usize)
    }

    /// Hashes a counter, so that every run is the same.
    fn draw(&mut self) -> u64 {
        self.draws += 1;
        let mix = |x: u64| FxBuildHasher.hash_one(x ^ x >> 29);
        mix(mix(mix(self.draws)))
    }
}
