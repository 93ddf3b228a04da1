//! Turns a counterexample into an instance.
//!
//! An instance made of values may rule out a single candidate in 2^32. So the literals that make
//! the counterexample one are solved for the witnesses, as in Niemetz et al., "Solving Quantified
//! Bit-Vectors Using Invertibility Conditions". Any terms give a sound instance; a solution is
//! taken only if the literals stay true with it, so the instance also refutes the candidate.

mod implicant;
mod inverse;
mod projection;

use indexmap::IndexSet;
use itertools::Itertools;
use projection::Projection;
pub(super) use projection::{Choices, Instance};

use super::context::Context;
use super::universals::Universal;
use crate::budget::GiveUp;
use crate::ir::{Model, Term, Terms};

pub(super) fn of_values(terms: &mut Terms, universal: &Universal, model: &Model) -> Instance {
    universal.witnesses.iter().map(|&w| model.substitute(terms, w, &[])).collect_vec().into()
}

pub(super) fn of_terms(
    cx: &mut Context,
    universal: &Universal,
    model: Model,
    ground_terms: &IndexSet<Term>,
    choices: Choices,
) -> Result<Instance, GiveUp> {
    let mut projection = Projection::new(cx, universal, model, choices)?;
    projection.solve_literals(cx)?;
    projection.name_values(cx.terms, &universal.witnesses, ground_terms);
    projection.into_instance(cx, &universal.witnesses)
}
