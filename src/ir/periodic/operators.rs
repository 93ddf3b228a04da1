//! Operators on words that are too long to be numbers.

use super::arithmetic::MOST_RUNS;
use super::{Run, Runs};
use crate::ir::bitvector::{LONGEST_NUMBER, WIDEST_LITERAL};
use crate::ir::{BitVector, Evaluator, Model, Op, Term, Terms, Value};

impl Op {
    /// Like `evaluate`, but a very wide result that has a short form as runs takes that form.
    pub(crate) fn evaluate_compactly(self, args: &[&Value], limit: u64) -> Option<Value> {
        let is_wide =
            |arg: &&Value| arg.as_word().is_some_and(|x| x.width().bits() > WIDEST_LITERAL);
        let widens = matches!(self, Op::Concat | Op::ZeroExtend(_) | Op::Repeat(_));
        if !widens && !args.iter().any(is_wide) {
            return self.evaluate(args, limit);
        }
        (self.evaluate(args, LONGEST_NUMBER))
            .or_else(|| self.evaluate_on_runs(args))
            .or_else(|| self.evaluate(args, limit))
    }

    /// The result of an operator on words, if it is linear in one of them.
    pub(super) fn evaluate_on_runs(self, args: &[&Value]) -> Option<Value> {
        if !self.is_core() {
            return self.evaluate_lowered(args);
        }
        let runs = match (self, args) {
            (Op::Ult, [Value::BitVec(x), Value::BitVec(y)]) => {
                return Some(x.unsigned_cmp(y).is_lt().into());
            }
            (Op::Slt, [x, y]) => return Some((x < y).into()),
            (_, [Value::BitVec(x)]) => unary(self, x.runs())?,
            (_, [Value::BitVec(x), Value::BitVec(y)]) => binary(self, x, y)?,
            _ => return None,
        };
        (runs.runs.len() <= MOST_RUNS).then(|| BitVector::from_runs(runs).into())
    }

    fn evaluate_lowered(self, args: &[&Value]) -> Option<Value> {
        let mut terms = Terms::default();
        let args: Vec<Term> = args.iter().map(|&arg| terms.value(arg.clone())).collect();
        let derived = terms.op(self, &args);
        let lowered = terms.lower_head(derived);
        Evaluator::new(&terms, &Model::default()).value(lowered).ok()
    }
}

fn unary(op: Op, x: Runs) -> Option<Runs> {
    let sign = x.sign();
    match op {
        Op::BvNot => Some(x.not()),
        Op::Neg => x.negate(),
        Op::Extract { high, low } => Some(x.slice(low, high - low + 1)),
        Op::ZeroExtend(extra) => Some(x.then(Run::fill(false, extra))),
        Op::SignExtend(extra) => Some(x.then(Run::fill(sign, extra))),
        Op::Repeat(copies) => x.repeat(copies),
        _ => None,
    }
}

fn binary(op: Op, left: &BitVector, right: &BitVector) -> Option<Runs> {
    let (x, y) = (left.runs(), right.runs());
    match op {
        Op::BvAnd => x.bitwise(&y, |a, b| a & b),
        Op::BvOr => x.bitwise(&y, |a, b| a | b),
        Op::BvXor => x.bitwise(&y, |a, b| a ^ b),
        Op::Add => x.add(&y, false),
        Op::Sub => x.subtract(&y),
        Op::Mul => x.multiply(&y).or_else(|| y.multiply(&x)),
        Op::Udiv if right.is_zero() => Some(y.not()),
        Op::Urem if right.is_zero() => Some(x),
        Op::Udiv => Some(x.shift_right(right.exact_log2()?, false)),
        Op::Urem => {
            let kept = right.exact_log2()?;
            Some(x.slice(0, kept).then(Run::fill(false, x.length - kept)))
        }
        Op::Shl => Some(x.shift_left(right.shift_distance())),
        Op::Lshr => Some(x.shift_right(right.shift_distance(), false)),
        Op::Ashr => Some(x.shift_right(right.shift_distance(), x.sign())),
        Op::Concat => Some(y.then(x)),
        _ => None,
    }
}
