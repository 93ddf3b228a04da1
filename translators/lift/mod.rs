//! From a solver's assignment back to a model of the formula.
//!
//! The file need not hold the way back. Translation is deterministic, so it is [replayed](replay)
//! with the options in the file's header, and must give the same text. Another release may have
//! translated differently; its files are read [by name](by_name). The model of a first-order prover
//! takes [the same two ways](epr).

mod by_name;
mod epr;
mod file;
mod replay;
mod succinct;
mod text;

use std::mem::take;

use indexmap::IndexMap;
use rustc_hash::FxHashSet;

pub(crate) use self::epr::{is_epr, lift_interpretation};
use self::file::EncodedFile;
use self::replay::Replay;
use self::succinct::Stored;
pub(crate) use super::epr::{Interpretation, ModelError};
use super::header::RELEASE;
use super::version::UnknownVersion;
use crate::budget::GiveUp;
use crate::ir::{
    CallTable, EvalError, Evaluator, Formula, Model, Symbol, Term, Terms, Value, term,
};
use crate::{Answer, SolveOptions};

/// Why an answer gave no model.
#[derive(Debug, thiserror::Error)]
pub(crate) enum LiftError {
    #[error("the encoded file is not EPR, DIMACS or QDIMACS from bvx")]
    UnknownFormat,
    #[error("cannot read the encoded file: {0}")]
    UnknownVersion(#[from] UnknownVersion),
    #[error("the encoded file was not made from this formula, or was changed since")]
    OtherFormula,
    #[error("the answer assigns variable {0}, which the encoded file does not have")]
    UnknownVariable(u32),
    #[error("the answer makes variable {0} both true and false")]
    Contradictory(u32),
    #[error("the answer's assignment does not satisfy the formula")]
    NotAModel,
    #[error("the assignment leaves part of the model open, and the search for it ended: {0}")]
    Incomplete(GiveUp),
    #[error("the word that the model gives `{0}` is too wide and irregular to hold")]
    Irregular(String),
    #[error(transparent)]
    Model(#[from] ModelError),
    #[error("cannot check the model: {0}")]
    Evaluation(#[from] EvalError),
}

impl LiftError {
    /// Whether the answer may be right, and only bvx cannot make a model of it.
    pub(crate) fn is_limitation(&self) -> bool {
        matches!(
            self,
            Self::Incomplete(_)
                | Self::Irregular(_)
                | Self::Model(ModelError::Stopped(_))
                | Self::Evaluation(EvalError::TooWide)
        )
    }
}

/// What an assignment says of constants.
type Values = IndexMap<Symbol, Value>;

pub(crate) struct Lifted {
    /// The given formula, with an arena that also holds the model's functions.
    pub(crate) formula: Formula,
    pub(crate) model: Model,
    /// False if the universal quantifiers rest on the outside solver's word alone.
    pub(crate) is_confirmed: bool,
}

impl Lifted {
    /// A last guard, on the assertions as they were written.
    fn checked(self) -> Result<Self, LiftError> {
        if self.formula.ground_part_holds(&self.model)? {
            Ok(self)
        } else {
            Err(LiftError::NotAModel)
        }
    }
}

/// The model that `assignment`, the true literals of a solution to `encoded`, stands for. Variables
/// that it omits are false. `formula` must be as it was when it was translated.
///
/// With the constants fixed, bvx solves under `options` to confirm universal quantifiers, and to
/// find arrays, declared sorts and Skolem functions, which no assignment shows.
pub(crate) fn lift(
    formula: &Formula,
    encoded: &[u8],
    assignment: &[i32],
    options: &SolveOptions,
) -> Result<Lifted, LiftError> {
    let file = EncodedFile::read(encoded)?;
    if file.options.succinct {
        let set = true_variables(assignment, file.variable_count)?;
        let assigned: FxHashSet<u32> =
            assignment.iter().map(|literal| literal.unsigned_abs()).collect();
        let unknown = |number: usize| {
            let variable = number as u32 + 1;
            Ok(assigned.contains(&variable).then(|| set.contains(&variable)))
        };
        let EncodedFile { target, release, .. } = file;
        let stored = Stored { target, options: &file.options, release, bytes: file.bytes() };
        return succinct::lift(formula, stored, unknown, options)?.checked();
    }
    let lifted = match Replay::new(formula, &file) {
        Some(replay) => replay.lift(formula, assignment, options)?,
        None if file.release != RELEASE => by_name::lift(formula, &file, assignment, options)?,
        None => return Err(LiftError::OtherFormula),
    };
    lifted.checked()
}

/// Fails if no assignment to `encoded` can be lifted.
pub(crate) fn check_header(encoded: &[u8]) -> Result<(), LiftError> {
    EncodedFile::read(encoded).map(drop)
}

fn true_variables(assignment: &[i32], variables: u64) -> Result<FxHashSet<u32>, LiftError> {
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
fn solve_rest(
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
fn define_functions(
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
