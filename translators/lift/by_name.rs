//! Lifts an assignment with nothing but the header's map from declared bits to variables, which
//! means the same in every release. The assignment fixes those constants, and bvx solves the rest.
//!
//! Nothing shows that the file was made from this formula, so nothing rests on the outside solver's
//! word here.

use std::iter::zip;

use itertools::Itertools;

use super::file::{Constant, EncodedFile};
use super::{LiftError, Lifted, Values, solve_rest, true_variables};
use crate::ir::{Formula, Symbol, Value};
use crate::translators::label::label;
use crate::{Answer, Simplify, SolveOptions};

pub(super) fn lift(
    formula: &Formula,
    file: &EncodedFile,
    assignment: &[i32],
    options: &SolveOptions,
) -> Result<Lifted, LiftError> {
    let symbols = symbols_of(formula, &file.constants).ok_or(LiftError::OtherFormula)?;
    let set = true_variables(assignment, file.variable_count)?;
    // Full simplification eliminates constants. Their variables stay, but mean nothing.
    let kept = (file.options.simplify == Simplify::Full).then(|| file.constrained_variables());
    let mut values = Values::new();
    for (symbol, Constant { variables, .. }) in zip(symbols, &file.constants) {
        if kept.as_ref().is_none_or(|kept| variables.iter().any(|bit| kept.contains(bit))) {
            let bits = variables.iter().map(|bit| set.contains(bit));
            values.insert(symbol, Value::from_bits(formula.terms.symbol_sort(symbol), bits));
        }
    }
    let mut formula = formula.clone();
    match solve_rest(&mut formula.terms, formula.assertions.clone(), &values, options) {
        Answer::Sat(model) => Ok(Lifted { formula, model, is_confirmed: true }),
        Answer::Unsat => Err(LiftError::NotAModel),
        Answer::Unknown(why) => Err(LiftError::Incomplete(why)),
    }
}

/// The formula's words and Bools, if they are those that the file lists.
fn symbols_of(formula: &Formula, listed: &[Constant]) -> Option<Vec<Symbol>> {
    let terms = &formula.terms;
    let has_bits = |&symbol: &Symbol| {
        terms.parameters(symbol).is_empty() && !terms.symbol_sort(symbol).is_abstract()
    };
    let symbols = formula.declared.iter().copied().filter(has_bits).collect_vec();
    let agree = |(&symbol, constant): (&Symbol, &Constant)| {
        label(terms.name(symbol)) == constant.label
            && terms.symbol_sort(symbol).bit_count() == Some(constant.variables.len() as u64)
    };
    (symbols.len() == listed.len() && zip(&symbols, listed).all(agree)).then_some(symbols)
}
