//! The model that a first-order prover prints for an EPR file, as relations on binary digits.
//!
//! Clauses without equality stay true when a model is cut down to the elements that `o` and `l`
//! denote, so all others are ignored. Every prover's format is read into the same [`definitions`]:
//! Vampire's tables and iProver's formulas by [`tptp`], and cvc5's functions by [`smtlib`]. A
//! predicate becomes a [`relation`] only on request, since an auxiliary one may have no small
//! diagram. Nothing here knows what the predicates stand for.

mod definitions;
mod error;
mod relation;
mod smtlib;
#[cfg(test)]
mod tests;
mod tokens;
mod tptp;

use std::ops::Range;

use self::definitions::Definitions;
pub(crate) use self::error::ModelError;
use self::relation::Diagrams;
pub(crate) use self::relation::Relation;
use crate::budget::Budget;

/// What a prover's model says of each predicate.
pub(crate) struct Interpretation<'a> {
    definitions: Definitions<'a>,
    diagrams: Diagrams,
}

impl<'a> Interpretation<'a> {
    /// The model in a prover's output. `None` if there is none; a saturated set is no model.
    /// `budget` bounds the making of relations.
    pub(crate) fn read(answer: &'a str, budget: Budget) -> Result<Option<Self>, ModelError> {
        let Some(model) = locate(answer)? else { return Ok(None) };
        let is_smtlib = answer[model.clone()].trim_start().starts_with('(');
        let read = if is_smtlib { smtlib::read } else { tptp::read };
        let definitions = read(answer, model)?;
        if definitions.is_empty() {
            return Err(ModelError::Empty);
        }
        let mut interpretation = Self { definitions, diagrams: Diagrams::new(budget) };
        let one = interpretation.relation("one", 1)?;
        if [false, true].into_iter().any(|digit| one.truth(&[digit]) == Some(!digit)) {
            return Err(ModelError::MixedDigits);
        }
        Ok(Some(interpretation))
    }

    /// The atoms of `predicate`. All are left out if the model does not mention it.
    pub(crate) fn relation(
        &mut self,
        predicate: &str,
        arity: usize,
    ) -> Result<Relation, ModelError> {
        self.diagrams.relation(&self.definitions, predicate, arity)
    }
}

/// The bytes between the SZS lines around a model, or else those after an SMT solver's `sat`.
fn locate(answer: &str) -> Result<Option<Range<usize>>, ModelError> {
    let (mut start, mut offset) = (None, 0);
    for line in answer.split_inclusive('\n') {
        let next = offset + line.len();
        let words = line.trim_start_matches(['%', '#', ' ']).split_whitespace();
        match (start, &words.take(4).collect::<Vec<_>>()[..]) {
            (None, ["SZS", "output", "start", "Model" | "FiniteModel"]) => start = Some(next),
            (Some(start), ["SZS", "output", "end", ..]) => return Ok(Some(start..offset)),
            (None, ["sat"]) if smtlib::opens_model(&answer[next..]) => {
                return Ok(Some(next..answer.len()));
            }
            _ => {}
        }
        offset = next;
    }
    match start {
        Some(_) => Err(ModelError::CutOff(answer.lines().count())),
        None => Ok(None),
    }
}
