//! Looks for candidates at small widths first.
//!
//! Each constant is assumed to be the sign extension of a few bits. Products of such numbers are
//! easy to search, and easy to check afterwards at the real width. A width is dropped once the
//! instances rule it out, and no answer rests on it.

use super::context::Context;
use crate::budget::GiveUp;
use crate::engines::eager::{Eager, Outcome};
use crate::ir::{Op, Term, Terms, term};

const WIDTHS: [u64; 4] = [2, 4, 8, 16];
const FIRST_CONFLICTS: u32 = 1000;

/// Small candidates that keep failing suggest that the instances should come from others.
const CANDIDATES_PER_WIDTH: u32 = 16;

pub(super) struct SmallWidths {
    constants: Vec<Term>,
    /// Those that are still open, the narrowest first.
    stages: Vec<Stage>,
}

struct Stage {
    width: u64,
    /// The number of candidates that it may yet give.
    patience: u32,
}

impl SmallWidths {
    pub(super) fn new(terms: &Terms, formula: Term) -> Self {
        let mut constants = terms.postorder(&[formula]);
        constants.retain(|&term| terms.is_constant(term) && terms.sort(term).width().is_some());
        let widest = constants.iter().map(|&constant| terms.bits(constant)).max().unwrap_or(0);
        let widths = WIDTHS.into_iter().filter(|&width| width < widest);
        let stages = widths.map(|width| Stage { width, patience: CANDIDATES_PER_WIDTH }).collect();
        Self { constants, stages }
    }

    /// A model of the solver's assertions and `assumptions`, or a core among those.
    pub(super) fn candidate(
        &mut self,
        cx: &mut Context,
        solver: &mut Eager,
        assumptions: &[Term],
    ) -> Result<Outcome, GiveUp> {
        let mut conflicts = FIRST_CONFLICTS;
        loop {
            for Stage { width, patience } in &mut self.stages {
                let narrow = restrictions(cx.terms, &self.constants, *width);
                match cx.check(solver, &[assumptions, &narrow].concat(), conflicts)? {
                    Some(Outcome::Unsat(core))
                        if core.iter().any(|used| !assumptions.contains(used)) =>
                    {
                        *patience = 0
                    }
                    Some(outcome) => {
                        *patience -= 1;
                        self.stages.retain(|stage| stage.patience > 0);
                        return Ok(outcome);
                    }
                    None => {}
                }
            }
            self.stages.retain(|stage| stage.patience > 0);
            conflicts = conflicts.saturating_mul(2);
            if let Some(outcome) = cx.check(solver, assumptions, conflicts)? {
                return Ok(outcome);
            }
        }
    }
}

fn restrictions(terms: &mut Terms, constants: &[Term], width: u64) -> Vec<Term> {
    let restrict = |&constant: &Term| {
        let extra = terms.bits(constant).checked_sub(width).filter(|&extra| extra > 0)?;
        let low = terms.extract(constant, width - 1, 0);
        Some(term!(terms, (Eq constant {terms.op(Op::SignExtend(extra), &[low])})))
    };
    constants.iter().filter_map(restrict).collect()
}
