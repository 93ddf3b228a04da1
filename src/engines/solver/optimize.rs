//! Lexicographic optimization, by a binary search on each objective in turn. Each model that is found
//! on the way moves the bound as far as it goes.

use num_bigint::BigUint;

use super::context::Context;
use super::values::Judge;
use crate::budget::{Budget, GiveUp};
use crate::engines::procedure::Decision;
use crate::engines::{SolveOptions, Stats};
use crate::ir::{Model, Term, Terms, term};

/// The search takes a query for each bit.
const WIDEST_OBJECTIVE: u64 = 1 << 16;

/// A word to make small or large, as an unsigned number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Objective {
    /// As small as it can be.
    Minimize(Term),
    /// As large as it can be.
    Maximize(Term),
}

impl Objective {
    /// The word.
    pub fn term(self) -> Term {
        let (Self::Minimize(word) | Self::Maximize(word)) = self;
        word
    }
}

pub(super) struct Optimizer<'a> {
    pub(super) terms: &'a mut Terms,
    pub(super) context: &'a mut Context,
    pub(super) options: &'a SolveOptions,
    pub(super) budget: &'a Budget,
    pub(super) stats: &'a mut Stats,
}

impl Optimizer<'_> {
    /// Replaces a model of the assertions and `assumptions` by a best one.
    pub(super) fn improve(
        &mut self,
        model: &mut Model,
        assumptions: &[Term],
        objectives: &[Objective],
    ) -> Result<(), GiveUp> {
        let mut assumptions = assumptions.to_vec();
        for objective in objectives {
            let cost = match *objective {
                Objective::Minimize(word) => word,
                Objective::Maximize(word) => term!(self.terms, (BvNot word)),
            };
            let (mut least, mut best) = (BigUint::ZERO, self.value(model, cost)?);
            while least < best {
                let middle: BigUint = (&least + &best) >> 1;
                let trial = [&assumptions[..], &[self.at_most(cost, &middle)]].concat();
                let mut stats = Stats::default();
                match self.context.decide(
                    self.terms,
                    &trial,
                    self.options,
                    self.budget,
                    &mut stats,
                )? {
                    Decision::Model(better) => {
                        (best, *model) = (self.value(&better, cost)?, better);
                        if best > middle {
                            return Err(no_better_model());
                        }
                    }
                    Decision::Unsat(_) => least = middle + 1_u8,
                    Decision::Sat => return Err(no_better_model()),
                }
                self.stats.add("optimize.queries", 1);
            }
            assumptions.push(self.at_most(cost, &best));
        }
        Ok(())
    }

    fn at_most(&mut self, word: Term, bound: &BigUint) -> Term {
        term!(self.terms, (Ule word {self.terms.word(self.terms.width(word), bound.clone())}))
    }

    fn value(&mut self, model: &Model, word: Term) -> Result<BigUint, GiveUp> {
        if self.terms.bits(word) > WIDEST_OBJECTIVE {
            return Err(GiveUp::Declined(format!(
                "an objective may have at most {WIDEST_OBJECTIVE} bits"
            )));
        }
        let mut judge =
            Judge { terms: self.terms, model, options: self.options, budget: self.budget };
        Ok(judge.values(&[word])?[0].as_word().expect("an objective is a word").unsigned())
    }
}

fn no_better_model() -> GiveUp {
    GiveUp::Declined("a better model is missing, which is a bug in bvx".into())
}
