//! The in-processing layer: simplifies the facts of one path as if they were the whole formula.
//!
//! It solves equations, substitutes and rewrites until nothing changes, and knows for each formula
//! which facts it came from. `false` is a conflict. If what remains has at most half the gates
//! of the path, a SAT solver of its own decides that instead.

mod elimination;
mod isolate;
mod substitution;

use elimination::{Elimination, Reduced};
use isolate::Isolator;
use substitution::Derived;

use super::{Fact, Halt};
use crate::blast::estimate;
use crate::engines::eager::{Eager, Outcome};
use crate::engines::lazy::context::Context;
use crate::ir::{Model, Term, TermSet, Terms};
use crate::simplify::Rewriter;

/// The solver for remainders is replaced once it has seen so many more gates than it now needs.
const MOST_STALE_GATES: u128 = 1 << 16;

#[derive(Default)]
pub(super) struct Inprocessor {
    rewriter: Rewriter,
    isolator: Isolator,
    solver: Option<RemainderSolver>,
    /// The runs in a row that decided nothing. After each, half as many paths are let pass.
    failures: u32,
    pause: u32,
}

struct RemainderSolver {
    eager: Eager,
    /// Of all that it was asked.
    gates: u128,
}

impl Inprocessor {
    /// A model of `facts`, a conflict, or `None` if they do not simplify enough.
    pub(super) fn decide(
        &mut self,
        cx: &mut Context,
        facts: &[Fact],
    ) -> Result<Option<Model>, Halt> {
        if self.pause > 0 {
            self.pause -= 1;
            return Ok(None);
        }
        let result = self.run(cx, facts);
        self.failures = if matches!(result, Ok(None)) { self.failures + 1 } else { 0 };
        self.pause = self.failures / 2;
        result
    }

    fn run(&mut self, cx: &mut Context, facts: &[Fact]) -> Result<Option<Model>, Halt> {
        let mut elimination = Elimination::new(&mut self.rewriter, &mut self.isolator);
        let remainder = match elimination.reduce(cx, facts)? {
            Reduced::Unfinished => return Ok(None),
            Reduced::Remainder(remainder) => remainder,
        };
        let substitution = elimination.substitution;
        let atoms: Vec<Term> = facts.iter().map(|fact| fact.atom).collect();
        let formulas: Vec<Term> = remainder.iter().map(|derived| derived.term).collect();
        let size = gates(&cx.terms, &formulas);
        if size > gates(&cx.terms, &atoms) / 2 {
            return Ok(None);
        }
        cx.stats.add("lazy.remainders", 1);
        match self.solver_for(size).check(&mut cx.terms, &formulas, &cx.budget)? {
            Outcome::Sat(model) => Ok(substitution.extend(&cx.terms, model)),
            Outcome::Unsat(core) => {
                let mut core = TermSet::from_iter(core);
                let used = remainder.iter().filter(|derived| core.remove(&derived.term));
                Err(substitution.conflict(used.map(|&Derived { origin, .. }| origin)))
            }
        }
    }

    /// The solver for a remainder of about so many gates.
    fn solver_for(&mut self, gates: u128) -> &mut Eager {
        self.solver.take_if(|solver| solver.gates > MOST_STALE_GATES.saturating_add(gates));
        let solver =
            self.solver.get_or_insert_with(|| RemainderSolver { eager: Eager::new(), gates: 0 });
        solver.gates = solver.gates.saturating_add(gates);
        &mut solver.eager
    }
}

fn gates(terms: &Terms, formulas: &[Term]) -> u128 {
    terms.postorder(formulas).into_iter().map(|term| estimate::gates(terms, term)).sum()
}
