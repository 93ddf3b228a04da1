//! The instances so far, and the ways to find a model of them, from the cheapest up.

use super::context::Context;
use super::sampling::Sampler;
use super::small_widths::SmallWidths;
use super::templates::Templates;
use super::universals::TABLES;
use crate::budget::GiveUp;
use crate::engines::eager::{Eager, Outcome};
use crate::ir::{Term, TermSet, Terms};

pub(super) struct Candidates {
    asserted: TermSet,
    /// Until it first fails.
    sampler: Option<Sampler>,
    /// Assertions that the solver has not needed yet.
    pending: Vec<Term>,
    solver: Eager,
    /// Formulas that every candidate satisfies, among which a core is wanted.
    assumptions: Vec<Term>,
    guide: Guide,
}

enum Guide {
    SmallWidths(SmallWidths),
    Templates(Templates),
}

impl Candidates {
    /// For `formula` and its instances, with lookup tables for functions.
    pub(super) fn new(terms: &Terms, formula: Term) -> Self {
        Self::guided(terms, formula, Guide::SmallWidths(SmallWidths::new(terms, formula)))
    }

    pub(super) fn with_templates(terms: &mut Terms, formula: Term) -> Self {
        let guide = Guide::Templates(Templates::new(terms, formula));
        Self::guided(terms, formula, guide)
    }

    fn guided(terms: &Terms, formula: Term, guide: Guide) -> Self {
        let has_tables = terms.has(formula, TABLES);
        Self {
            asserted: TermSet::default(),
            sampler: (!has_tables).then(Sampler::default),
            pending: Vec::new(),
            solver: Eager::new(),
            assumptions: Vec::new(),
            guide,
        }
    }

    pub(super) fn assert(&mut self, terms: &Terms, formula: Term) {
        if !self.asserted.insert(formula) {
            return;
        }
        self.pending.push(formula);
        if let Some(sampler) = &mut self.sampler {
            sampler.assert(terms, formula);
        }
        if let Guide::Templates(templates) = &mut self.guide {
            templates.assert(formula);
        }
    }

    /// Not for templates.
    pub(super) fn assume(&mut self, terms: &Terms, formula: Term) {
        self.assumptions.push(formula);
        if let Some(sampler) = &mut self.sampler {
            sampler.assert(terms, formula);
        }
    }

    /// A model of the assertions and the assumptions, or a core.
    pub(super) fn next(&mut self, cx: &mut Context) -> Result<Outcome, GiveUp> {
        if let Some(sampler) = &mut self.sampler
            && let Some(model) = sampler.candidate(cx)?
        {
            cx.stats.add("qi.sampled", 1);
            return Ok(Outcome::Sat(model));
        }
        self.sampler = None;
        self.solver.assert(cx.terms, &self.pending, cx.budget)?;
        self.pending.clear();
        match &mut self.guide {
            Guide::SmallWidths(widths) => widths.candidate(cx, &mut self.solver, &self.assumptions),
            Guide::Templates(templates) => templates.candidate(cx, &mut self.solver),
        }
    }

    pub(super) fn report(&self, cx: &mut Context) {
        self.solver.report(cx.stats);
    }
}
