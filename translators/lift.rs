//! From a solver's assignment back to a model of the formula.
//!
//! The file need not hold the way back. Translation is deterministic, so it is replayed with the
//! options in the file's header, and the replay must give the same text.

use std::io::{self, Write};
use std::mem::take;

use indexmap::IndexMap;
use rustc_hash::FxHashSet;

use super::circuit::Circuit;
use super::{Prepared, Target, TranslateError, dimacs, header, qdimacs};
use crate::blast::{Edge, Encoder};
use crate::budget::{Budget, GiveUp};
use crate::ir::{
    EvalError, Evaluator, Features, Formula, Model, Node, Op, Symbol, Term, Terms, Value, term,
};
use crate::{Answer, SolveOptions};

/// Why an assignment gave no model.
#[derive(Debug, thiserror::Error)]
pub(crate) enum LiftError {
    #[error("the encoded file is not DIMACS or QDIMACS from this version of bvx")]
    UnknownFormat,
    #[error("the encoded file was not made from this formula, or was changed since")]
    OtherFormula,
    #[error("the answer assigns variable {0}, which the encoded file does not have")]
    UnknownVariable(u32),
    #[error("the answer makes variable {0} both true and false")]
    Contradictory(u32),
    #[error("the answer's assignment does not satisfy the formula")]
    NotAModel,
    #[error("the assignment leaves functions or arrays open, and the search for them ended: {0}")]
    Incomplete(GiveUp),
    #[error(transparent)]
    Evaluation(#[from] EvalError),
}

pub(crate) struct Lifted {
    /// The given formula, with an arena that also holds the model's functions.
    pub(crate) formula: Formula,
    pub(crate) model: Model,
    /// False if the universal quantifiers rest on the outside solver's word alone.
    pub(crate) is_confirmed: bool,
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
    let (target, translation) = header::read(encoded).ok_or(LiftError::UnknownFormat)?;
    let budget = Budget::unlimited();
    let mut prepared =
        Prepared::new(formula, target, &translation, &budget).or(Err(LiftError::OtherFormula))?;
    let simplified = prepared.formula.assertions.clone();
    let (mut circuit, cnf) = replay(&mut prepared, encoded).or(Err(LiftError::OtherFormula))?;

    let values = values(&circuit, &cnf.encoder, &true_variables(assignment, cnf.variables)?);
    let mut model = Model::default();
    values.iter().for_each(|(&constant, value)| model.set(constant, value.clone()));
    let mut is_confirmed = !circuit.matrix.has(Features::VARIABLE);
    if is_confirmed && !circuit.matrix.holds(&model)? {
        return Err(LiftError::NotAModel);
    }

    let mut terms = take(&mut circuit.matrix.terms);
    if let Some(calls) = &circuit.calls {
        define_functions(&mut terms, calls, &mut model)?;
    }
    if !is_confirmed || circuit.calls.is_none() {
        match solve_rest(&mut terms, simplified, &values, options) {
            Answer::Sat(rest) if circuit.calls.is_none() => (model, is_confirmed) = (rest, true),
            Answer::Sat(_) => is_confirmed = true,
            Answer::Unsat => return Err(LiftError::NotAModel),
            Answer::Unknown(why) if circuit.calls.is_none() => {
                return Err(LiftError::Incomplete(why));
            }
            Answer::Unknown(_) => {}
        }
    }
    prepared.trail.complete(&mut terms, &mut model)?;
    prepared.binding.define(&mut terms, &mut model);
    let (declared, assertions) = (formula.declared.clone(), formula.assertions.clone());
    let formula = Formula { terms, declared, assertions };
    check(&formula, &model)?;
    Ok(Lifted { formula, model, is_confirmed })
}

fn replay(
    prepared: &mut Prepared,
    encoded: &[u8],
) -> Result<(Circuit, dimacs::Cnf), TranslateError> {
    let (header, budget) = (&prepared.header, Budget::unlimited());
    let circuit = Circuit::new(take(&mut prepared.formula), header.target, &budget)?;
    let write = if header.target == Target::Dimacs { dimacs::write } else { qdimacs::write };
    let mut expected = Expected(encoded.iter().copied().filter(|&byte| byte != b'\r'));
    let cnf = write(&circuit, header, &budget, &mut expected)?;
    if !expected.0.all(|byte| byte.is_ascii_whitespace()) {
        return Err(io::Error::from(io::ErrorKind::InvalidData).into());
    }
    Ok((circuit, cnf))
}

/// Takes only these bytes.
struct Expected<Bytes>(Bytes);

impl<Bytes: Iterator<Item = u8>> Write for Expected<Bytes> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let is_same = bytes.iter().all(|&byte| self.0.next() == Some(byte));
        if is_same { Ok(bytes.len()) } else { Err(io::ErrorKind::InvalidData.into()) }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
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

/// The value of each constant of the circuit, declared or not. Those of variables mean nothing.
fn values(circuit: &Circuit, encoder: &Encoder, set: &FxHashSet<u32>) -> IndexMap<Symbol, Value> {
    let is_set = |&bit: &Edge| {
        encoder.literal(bit).is_some_and(|literal| set.contains(&literal.number().unsigned_abs()))
    };
    let value = |(symbol, bits): (Symbol, &[Edge])| {
        (
            symbol,
            Value::from_bits(circuit.matrix.terms.symbol_sort(symbol), bits.iter().map(is_set)),
        )
    };
    circuit.netlist.symbols().map(value).collect()
}

/// Undoes Ackermann's reduction: each call gives one row of its function's table.
fn define_functions(
    terms: &mut Terms,
    calls: &[(Term, Term)],
    model: &mut Model,
) -> Result<(), EvalError> {
    let mut tables = IndexMap::<Symbol, IndexMap<Vec<Value>, Value>>::new();
    let mut evaluator = Evaluator::new(terms, model);
    for &(call, constant) in calls {
        let Node::Call(function, args) = terms.node(call) else { unreachable!("a call") };
        let args = args.iter().map(|&arg| evaluator.value(arg)).collect::<Result<_, _>>()?;
        let result = evaluator.value(constant)?;
        let result = tables.entry(function).or_default().entry(args).or_insert(result);
        evaluator.assume(call, result.clone());
    }
    tables.into_iter().for_each(|(function, rows)| model.define_table(terms, function, rows));
    Ok(())
}

/// Solves `assertions` with their constants fixed to `values`.
fn solve_rest(
    terms: &mut Terms,
    mut assertions: Vec<Term>,
    values: &IndexMap<Symbol, Value>,
    options: &SolveOptions,
) -> Answer {
    let declared = terms.symbols(&assertions);
    for (&constant, value) in declared.iter().filter_map(|symbol| values.get_key_value(symbol)) {
        assertions.push(
            term!(terms, (Eq {terms.application(constant, &[])} {terms.value(value.clone())})),
        );
    }
    let mut fixed = Formula { terms: take(terms), declared, assertions };
    let mut answer = fixed.solve(options).answer;
    *terms = fixed.terms;
    if let Answer::Sat(model) = &mut answer {
        values.iter().for_each(|(&constant, value)| model.set(constant, value.clone()));
    }
    answer
}

/// A last guard, on the assertions as they were written.
fn check(formula: &Formula, model: &Model) -> Result<(), LiftError> {
    let mut evaluator = Evaluator::new(&formula.terms, model);
    for conjunct in formula.terms.juncts(Op::And, &formula.assertions) {
        if !formula.terms.has(conjunct, Features::QUANTIFIER) && !evaluator.holds(conjunct)? {
            return Err(LiftError::NotAModel);
        }
    }
    Ok(())
}
