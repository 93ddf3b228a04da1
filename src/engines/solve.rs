//! The way from a formula to an answer: simplify, decide, complete the model, check it.

use std::fmt;

use super::{Engine, SolveOptions, Stats, Verdict, bdd, ground, lazy, qi, wide};
use crate::budget::GiveUp;
use crate::ir::{Evaluator, Features, Formula, Model, Op, TermMap};
use crate::simplify::simplify;

/// Whether a formula is satisfiable.
#[derive(Clone, Debug)]
pub enum Answer {
    /// It is, and this model satisfies it.
    Sat(Model),
    /// It is not.
    Unsat,
    /// The question is still open.
    Unknown(GiveUp),
}

/// `sat`, `unsat` or `unknown`.
impl fmt::Display for Answer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Sat(_) => "sat",
            Self::Unsat => "unsat",
            Self::Unknown(_) => "unknown",
        })
    }
}

/// An answer, and how it was found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Solution {
    /// The answer.
    pub answer: Answer,
    /// What the search did.
    pub stats: Stats,
}

impl Formula {
    /// Decides the formula. Its assertions stay as they are, but its arena grows.
    pub fn solve(&mut self, options: &SolveOptions) -> Solution {
        let mut stats = Stats::default();
        let answer = match self.decide(options, &mut stats) {
            Ok(Verdict::Sat(model)) => Answer::Sat(model),
            Ok(Verdict::Unsat) => Answer::Unsat,
            Err(reason) => Answer::Unknown(reason),
        };
        Solution { answer, stats }
    }

    fn decide(&mut self, options: &SolveOptions, stats: &mut Stats) -> Result<Verdict, GiveUp> {
        let budget = options.budget();
        let terms = &mut self.terms;
        let mut assertions = self.assertions.clone();
        let trail = simplify(terms, &mut assertions, options.simplify, &budget)?;
        let mut images = TermMap::default();
        for assertion in &mut assertions {
            *assertion = terms.lower(*assertion, &mut images);
        }
        let mut verdict = match options.engine {
            Engine::Auto | Engine::Eager => ground::solve(terms, &assertions, &budget, stats)?,
            Engine::Lazy => lazy::solve(terms, &assertions, &options.lazy, &budget, stats)?,
            Engine::Bdd => bdd::solve(terms, &assertions, &options.bdd, &budget, stats)?,
            Engine::Qi => qi::solve(terms, &assertions, &budget, stats)?,
            Engine::Wide => wide::solve(terms, &assertions, &budget, stats)?,
        };
        if let Verdict::Sat(model) = &mut verdict {
            trail.complete(terms, model).map_err(unchecked)?;
            self.check(model)?;
        }
        Ok(verdict)
    }

    /// Evaluates all that can be evaluated. Quantified conjuncts rest on the engine's own proof.
    fn check(&self, model: &Model) -> Result<(), GiveUp> {
        let mut evaluator = Evaluator::new(&self.terms, model);
        for conjunct in self.terms.juncts(Op::And, &self.assertions) {
            if !self.terms.has(conjunct, Features::QUANTIFIER)
                && !evaluator.holds(conjunct).map_err(unchecked)?
            {
                return Err(unchecked("it falsifies an assertion, which is a bug in bvx"));
            }
        }
        Ok(())
    }
}

fn unchecked(cause: impl fmt::Display) -> GiveUp {
    GiveUp::Declined(format!("a model was found but not confirmed: {cause}"))
}
