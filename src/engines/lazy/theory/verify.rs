//! Proves conflicts again, with a solver that shares no state with the layers.

use itertools::Itertools;

use super::Fact;
use crate::budget::GiveUp;
use crate::engines::eager::{Eager, Outcome};
use crate::engines::lazy::context::Context;
use crate::engines::lazy::functions::{Calls, congruence};
use crate::ir::Term;

pub(super) struct Verifier {
    eager: Eager,
    unproved: Vec<Vec<Fact>>,
}

impl Verifier {
    pub(super) fn new(cx: &mut Context, calls: &Calls) -> Result<Self, GiveUp> {
        let mut eager = Eager::new();
        for [(&x, first), (&y, second)] in calls.iter().array_combinations() {
            cx.step()?;
            if first.function == second.function {
                let axiom = congruence(&mut cx.terms, calls, [x, y]);
                eager.assert(&mut cx.terms, &[axiom], &cx.budget)?;
            }
        }
        Ok(Self { eager, unproved: Vec::new() })
    }

    pub(super) fn note(&mut self, conflict: &[Fact]) {
        self.unproved.push(conflict.to_vec());
    }

    pub(super) fn confirm(&mut self, cx: &mut Context) -> Result<(), GiveUp> {
        for conflict in self.unproved.drain(..) {
            let formulas: Vec<Term> =
                conflict.iter().map(|fact| fact.formula(&mut cx.terms)).collect();
            if let Outcome::Sat(_) = self.eager.check(&mut cx.terms, &formulas, &cx.budget)? {
                let cause = "the lazy engine learnt an invalid clause, which is a bug in bvx";
                return Err(GiveUp::Declined(cause.into()));
            }
            cx.stats.add("lazy.verified", 1);
        }
        Ok(())
    }
}
