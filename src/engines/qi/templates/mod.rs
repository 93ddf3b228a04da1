//! Template-based model finding (section IV-C of Wintersteiger et al.).
//!
//! A template is a definition with constants for holes. It is expanded in the instances, so a model
//! fills the holes. A template that the instances rule out is dropped, which says nothing about the
//! formula. One that is only slow to fail must wait for its next, longer turn. Lookup tables have a
//! turn too, so the search is complete.

mod shapes;
mod vocabulary;

use std::collections::VecDeque;

use indexmap::IndexMap;
use shapes::{SHAPES, Shape};
use vocabulary::Vocabulary;

use super::context::Context;
use crate::budget::GiveUp;
use crate::engines::eager::{Eager, Outcome};
use crate::ir::{Definition, Symbol, Term, Terms};
use crate::simplify::functions::expand;

const FIRST_CANDIDATES: u32 = 48;
const CONFLICTS_PER_CANDIDATE: u32 = 256;

pub(super) struct Templates {
    vocabulary: Vocabulary,
    /// The first has the turn.
    stages: VecDeque<Stage>,
    /// The candidates given in this turn.
    given: u32,
    /// The assertions and the instances.
    formulas: Vec<Term>,
}

struct Stage {
    kind: Kind,
    /// The candidates that it may give in one turn.
    patience: u32,
}

enum Kind {
    /// Its templates are built at its first turn.
    Planned(Shape),
    Begun(Box<Trial>),
    /// No template, but lookup tables.
    Tables,
}

/// A template for each function, and the search for its holes.
struct Trial {
    templates: IndexMap<Symbol, Definition>,
    /// Its own, since every model would have to cover the circuits of dropped templates too.
    solver: Eager,
    /// How many of the formulas the solver has.
    asserted: usize,
}

impl Templates {
    pub(super) fn new(terms: &mut Terms, formula: Term) -> Self {
        let kinds = SHAPES.into_iter().map(Kind::Planned).chain([Kind::Tables]);
        Self {
            vocabulary: Vocabulary::of(terms, formula),
            stages: kinds.map(|kind| Stage { kind, patience: FIRST_CANDIDATES }).collect(),
            given: 0,
            formulas: Vec::new(),
        }
    }

    pub(super) fn assert(&mut self, formula: Term) {
        self.formulas.push(formula);
    }

    /// A model of the formulas, if they have one. `solver` has them too, for lookup tables.
    pub(super) fn candidate(
        &mut self,
        cx: &mut Context,
        solver: &mut Eager,
    ) -> Result<Outcome, GiveUp> {
        loop {
            let Stage { kind, patience } = &mut self.stages[0];
            if let Kind::Planned(shape) = *kind {
                cx.stats.add("qi.templates", 1);
                *kind = Kind::Begun(Box::new(Trial::new(cx.terms, &self.vocabulary, shape)));
            }
            let conflicts = patience.saturating_mul(CONFLICTS_PER_CANDIDATE);
            let outcome = match kind {
                _ if self.given == *patience => None,
                Kind::Begun(trial) => trial.check(cx, &self.formulas, conflicts)?,
                _ => cx.check(solver, &[], conflicts)?,
            };
            match outcome {
                Some(Outcome::Sat(model)) => {
                    self.given += 1;
                    return Ok(Outcome::Sat(model));
                }
                Some(refutation) if matches!(kind, Kind::Tables) => return Ok(refutation),
                Some(Outcome::Unsat(_)) => drop(self.stages.pop_front()),
                None => {
                    *patience = patience.saturating_mul(2);
                    self.stages.rotate_left(1);
                }
            }
            self.given = 0;
        }
    }
}

impl Trial {
    fn new(terms: &mut Terms, vocabulary: &Vocabulary, shape: Shape) -> Self {
        let templates = (vocabulary.functions.keys())
            .map(|&function| (function, shape.template(terms, vocabulary, function)))
            .collect();
        Self { templates, solver: Eager::new(), asserted: 0 }
    }

    fn check(
        &mut self,
        cx: &mut Context,
        formulas: &[Term],
        conflicts: u32,
    ) -> Result<Option<Outcome>, GiveUp> {
        let mut new = formulas[self.asserted..].to_vec();
        expand(cx.terms, &mut new, &self.templates, cx.budget)?;
        for formula in new {
            let formula = cx.rewrite(formula)?;
            self.solver.assert(cx.terms, &[formula], cx.budget)?;
        }
        self.asserted = formulas.len();
        let mut outcome = cx.check(&mut self.solver, &[], conflicts)?;
        if let Some(Outcome::Sat(model)) = &mut outcome {
            for (&function, Definition { parameters, body }) in &self.templates {
                let body = model.substitute(cx.terms, *body, &[]);
                let body = cx.rewrite(body)?;
                model.define(function, Definition { parameters: parameters.clone(), body });
            }
        }
        Ok(outcome)
    }
}
