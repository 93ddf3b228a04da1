//! Picks the encoding of each operator, by what its operands are.

use super::Carry;
use super::logic::{Bit, Gate};
use super::words::{Direction, Encoder, Word};
use crate::ir::{BitVector, Core, Node, Op, SignedDigit, Term, Terms};

/// A word, with what its term shows of it.
#[derive(Clone, Copy)]
pub(super) struct Operand<'a> {
    word: &'a Word,
    value: Option<&'a BitVector>,
    /// The bits from here up are zero.
    length: u64,
}

impl<'a> Operand<'a> {
    pub(super) fn new(terms: &'a Terms, term: Term, word: &'a Word) -> Self {
        Self { word, value: terms.as_word(term), length: length(terms, term) }
    }

    /// The word without its leading zeros, if that saves a digit of the index.
    fn trimmed(&self, encoder: &mut Encoder) -> Word {
        if self.length.next_power_of_two() >= self.word.width() {
            return self.word.clone();
        }
        encoder.extract(self.word, 0..self.length.max(1))
    }

    /// Its signed digits, if it is a constant with so few that a sum is better than rows.
    fn as_factor(&self, carry: Carry) -> Option<Vec<SignedDigit>> {
        let most = match carry {
            // An adder's bytes grow with the square of the digits.
            Carry::Tree => FACTOR_DIGITS / (self.word.width().ilog2() as usize + 1),
            Carry::Ripple => 2,
        };
        self.value?.runs().signed_digits(most)
    }
}

/// How many digits of the index the adders for a constant factor may have together.
const FACTOR_DIGITS: usize = 400;

fn length(terms: &Terms, term: Term) -> u64 {
    let of_value = |value: &BitVector| (!value.is_negative()).then(|| value.significant_bits());
    let known = match terms.node(term) {
        Node::Op(Op::ZeroExtend(_), &[low]) => Some(terms.bits(low)),
        Node::Op(Op::Concat, &[high, low]) => {
            terms.as_word(high).and_then(of_value).map(|length| length + terms.bits(low))
        }
        _ => terms.as_word(term).and_then(of_value),
    };
    known.unwrap_or(terms.bits(term))
}

pub(super) fn apply(encoder: &mut Encoder, op: Op, operands: &[Operand]) -> Word {
    let (x, bits) = (operands[0].word, || operands.iter().map(|x| x.word.bit.clone()).collect());
    match op.core(operands) {
        Core::Not(_) | Core::BvNot(_) => !x,
        Core::And(_) | Core::BvAnd(..) => x.with(encoder.clauses.gate(Gate::and(bits()))),
        Core::Or(_) | Core::BvOr(..) => x.with(encoder.clauses.gate(Gate::or(bits()))),
        Core::BvXor(_, y) => x.with(encoder.clauses.gate(Gate::xor(&x.bit, &y.word.bit))),
        Core::Ite(_, a, b) => {
            a.word.with(encoder.clauses.gate(Gate::ite(&x.bit, &a.word.bit, &b.word.bit)))
        }
        Core::Eq(_, y) => encoder.equal(x, y.word).into(),
        Core::Ult(_, y) => encoder.unsigned_less(x, y.word).into(),
        Core::Slt(_, y) => encoder.signed_less(x, y.word).into(),
        Core::Neg(_) => encoder.subtract(&x.with(Bit::FALSE), x).sum,
        Core::Add(_, y) => encoder.add(x, y.word, false).sum,
        Core::Sub(_, y) => encoder.subtract(x, y.word).sum,
        Core::Mul(&x, &y) => multiply(encoder, x, y),
        Core::Udiv(_, y) | Core::Urem(_, y) => {
            let divisor = y.trimmed(encoder);
            let division = encoder.divide(x, &divisor);
            if op == Op::Udiv { division.quotient } else { division.remainder }
        }
        Core::Shl(_, &distance) => shift(encoder, x, distance, Direction::Up, &Bit::FALSE),
        Core::Lshr(_, &distance) => shift(encoder, x, distance, Direction::Down, &Bit::FALSE),
        Core::Ashr(_, &distance) => shift(encoder, x, distance, Direction::Down, &x.sign()),
        Core::Concat { high, low } => encoder.concat(&[low.word.clone(), high.word.clone()]),
        Core::Extract { high, low, .. } => encoder.extract(x, low..high + 1),
        Core::ZeroExtend(_, extra) => encoder.extend(x, extra, &Bit::FALSE),
        Core::SignExtend(_, extra) => encoder.extend(x, extra, &x.sign()),
        Core::Repeat(_, count) => encoder.repeat(x, count),
    }
}

fn multiply(encoder: &mut Encoder, x: Operand, y: Operand) -> Word {
    for (word, factor) in [(x.word, y), (y.word, x)] {
        if let Some(digits) = factor.as_factor(encoder.carry()) {
            return encoder.scale(word, &digits);
        }
    }
    let (columns, rows) = if x.length < y.length { (y, x) } else { (x, y) };
    let rows = rows.trimmed(encoder);
    encoder.multiply(columns.word, &rows)
}

fn shift(
    encoder: &mut Encoder,
    x: &Word,
    distance: Operand,
    direction: Direction,
    fill: &Bit,
) -> Word {
    match distance.value {
        Some(value) => encoder.shift_by(x, value.shift_distance(), direction, fill),
        None => encoder.shift(x, distance.word, direction, fill),
    }
}
