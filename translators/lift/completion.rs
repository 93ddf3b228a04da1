//! The steps from an assignment to a whole model, which all formats share.

use std::mem::take;

use indexmap::IndexMap;
use rustc_hash::FxHashSet;

use super::LiftError;
use crate::ir::{
    CallTable, EvalError, Evaluator, Formula, Model, Symbol, Term, Terms, Value, term,
};
use crate::{Answer, SolveOptions};

/// What an assignment says of constants.
pub(super) type Values = IndexMap<Symbol, Value>;

pub(crate) struct Lifted {
    /// The given formula, with an arena that also holds the model's functions.
    pub(crate) formula: Formula,
    pub(crate) model: Model,
    /// False if the universal quantifiers rest on the outside solver's word alone.
    pub(crate) is_confirmed: bool,
}

impl Lifted {
    /// A last guard, on the assertions as they were written.
    pub(super) fn checked(self) -> Result<Self, LiftError> {
        if self.formula.ground_part_holds(&self.model)? {
            Ok(self)
        } else {
            Err(LiftError::NotAModel)
        }
    }
}

pub(super) fn true_variables(
    assignment: &[i32],
    variables: u64,
) -> Result<FxHashSet<u32>, LiftError> {
    let positive = assignment.iter().filter(|&&literal| literal > 0);
    let positive: FxHashSet<u32> = positive.map(|literal| literal.unsigned_abs()).collect();
    for &literal in assignment {
        let variable = literal.unsigned_abs();
        if u64::from(variable) > variables {
            return Err(LiftError::UnknownVariable(variable));
        }
        if literal < 0 && positive.contains(&variable) {
            return Err(LiftError::Contradictory(variable));
        }
    }
    Ok(positive)
}

/// Solves `assertions` with their constants fixed to `values`.
pub(super) fn solve_rest(
    terms: &mut Terms,
    mut assertions: Vec<Term>,
    values: &Values,
    options: &SolveOptions,
) -> Answer {
    let declared = terms.symbols(&assertions);
    for (&constant, value) in declared.iter().filter_map(|symbol| values.get_key_value(symbol)) {
        let (constant, value) = (terms.application(constant, &[]), terms.value(value.clone()));
        assertions.push(term!(terms, (Eq constant value)));
    }
    let mut fixed = Formula { terms: take(terms), declared, assertions };
    let mut answer = fixed.solve(options).answer;
    *terms = fixed.terms;
    if let Answer::Sat(model) = &mut answer {
        values.iter().for_each(|(&constant, value)| model.set(constant, value.clone()));
    }
    answer
}

/// Undoes Ackermann's reduction: each call gives one row of its function's table.
pub(super) fn define_functions(
    terms: &mut Terms,
    calls: &[(Term, Term)],
    model: &mut Model,
) -> Result<(), EvalError> {
    let (mut table, mut evaluator) = (CallTable::default(), Evaluator::new(terms, model));
    for &(call, constant) in calls {
        let function = terms.symbol(call).expect("a call has a function");
        let args = terms.args(call).iter().map(|&arg| evaluator.value(arg));
        let (args, result) = (args.collect::<Result<_, _>>()?, evaluator.value(constant)?);
        let clash = table.enter(call, function, args, &result);
        evaluator.assume(call, clash.map_or(result, |first| first.result));
    }
    model.adopt(terms, table);
    Ok(())
}
