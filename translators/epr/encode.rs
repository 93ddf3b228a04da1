//! From terms to clauses: one word for each term, from the leaves up.

use rustc_hash::FxHashMap;

use super::Carry;
use super::logic::{Bit, ClauseSet, Gate, Predicate};
use super::words::{Direction, Encoder, Word};
use crate::ir::{Features, Formula, Node, Op, Symbol, TermMap, Value};
use crate::translators::TranslateError;

/// A formula as simplified clauses.
pub(super) struct Encoding {
    pub(super) clauses: ClauseSet,
    /// The predicate of each declared constant, in the order of declaration.
    pub(super) declared: Vec<(Symbol, Predicate)>,
}

pub(super) fn encode(formula: &Formula, carry: Carry) -> Result<Encoding, TranslateError> {
    refuse_unsupported(formula)?;
    let terms = &formula.terms;
    let mut encoder = Encoder::new(carry);
    let mut inputs = FxHashMap::default();
    let mut input = |encoder: &mut Encoder, symbol| -> (Predicate, Word) {
        let width = terms.symbol_sort(symbol).bits();
        inputs.entry(symbol).or_insert_with(|| encoder.input(width)).clone()
    };
    let constants = formula.declared.iter().filter(|&&symbol| terms.parameters(symbol).is_empty());
    let declared = constants.map(|&symbol| (symbol, input(&mut encoder, symbol).0)).collect();

    let mut words = TermMap::<Word>::default();
    for term in terms.postorder(&formula.assertions) {
        let word = match terms.node(term) {
            Node::Value(Value::Bool(truth)) => Bit::Constant(*truth).into(),
            Node::Value(Value::BitVec(value)) => encoder.constant(value),
            Node::Constant(symbol) => input(&mut encoder, symbol).1,
            Node::Op(op, args) => {
                let args: Vec<&Word> = args.iter().map(|arg| &words[arg]).collect();
                apply(&mut encoder, op, &args)
            }
            node => unreachable!("{node:?} was refused"),
        };
        words.insert(term, word);
    }

    let mut clauses = encoder.clauses;
    for assertion in &formula.assertions {
        clauses.assert(&words[assertion].bit);
    }
    clauses.simplify();
    Ok(Encoding { clauses, declared })
}

fn refuse_unsupported(formula: &Formula) -> Result<(), TranslateError> {
    let found = if formula.has(Features::QUANTIFIER) {
        "quantifiers"
    } else if formula.has(Features::CALL) {
        "uninterpreted functions"
    } else {
        return Ok(());
    };
    Err(TranslateError::Unsupported(format!(
        "the formula has {found}, and the translation to EPR takes only QF_BV"
    )))
}

fn apply(encoder: &mut Encoder, op: Op, args: &[&Word]) -> Word {
    let bits = || args.iter().map(|word| word.bit.clone()).collect();
    match (op, args) {
        (Op::Not | Op::BvNot, &[x]) => !x,
        (Op::And | Op::BvAnd, &[x, ..]) => x.with(encoder.clauses.gate(Gate::and(bits()))),
        (Op::Or | Op::BvOr, &[x, ..]) => x.with(encoder.clauses.gate(Gate::or(bits()))),
        (Op::BvXor, &[x, y]) => x.with(encoder.clauses.gate(Gate::xor(&x.bit, &y.bit))),
        (Op::Ite, &[condition, x, y]) => {
            x.with(encoder.clauses.gate(Gate::ite(&condition.bit, &x.bit, &y.bit)))
        }
        (Op::Eq, &[x, y]) => encoder.equal(x, y).into(),
        (Op::Ult, &[x, y]) => encoder.unsigned_less(x, y).into(),
        (Op::Slt, &[x, y]) => encoder.signed_less(x, y).into(),
        (Op::Neg, &[x]) => encoder.add(&x.with(Bit::FALSE), &!x, true).sum,
        (Op::Add, &[x, y]) => encoder.add(x, y, false).sum,
        (Op::Sub, &[x, y]) => encoder.add(x, &!y, true).sum,
        (Op::Mul, &[x, y]) => encoder.multiply(x, y),
        (Op::Udiv, &[x, y]) => encoder.divide(x, y).quotient,
        (Op::Urem, &[x, y]) => encoder.divide(x, y).remainder,
        (Op::Shl, &[x, y]) => encoder.shift(x, y, Direction::Left, &Bit::FALSE),
        (Op::Lshr, &[x, y]) => encoder.shift(x, y, Direction::Right, &Bit::FALSE),
        (Op::Ashr, &[x, y]) => encoder.shift(x, y, Direction::Right, &x.sign()),
        (Op::Concat, &[high, low]) => encoder.concat(high, low),
        (Op::Extract { high, low }, &[x]) => encoder.extract(x, low..high + 1),
        (Op::ZeroExtend(extra), &[x]) => encoder.extend(x, extra, &Bit::FALSE),
        (Op::SignExtend(extra), &[x]) => encoder.extend(x, extra, &x.sign()),
        (Op::Repeat(count), &[x]) => encoder.repeat(x, count),
        _ => unreachable!("{op} is not a core operator of {} arguments", args.len()),
    }
}
