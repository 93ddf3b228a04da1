//! Picks the encoding of each operator, by what its operands are.

use super::Carry;
use super::logic::{Bit, Gate};
use super::words::{Direction, Encoder, Word};
use crate::ir::{BitVector, Node, Op, SignedDigit, Term, Terms};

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

/// `op` is a core operator other than `concat`.
pub(super) fn apply(encoder: &mut Encoder, op: Op, operands: &[Operand]) -> Word {
    let words: Vec<&Word> = operands.iter().map(|operand| operand.word).collect();
    let bits = || words.iter().map(|word| word.bit.clone()).collect();
    match (op, &words[..]) {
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
        (Op::Neg, &[x]) => encoder.subtract(&x.with(Bit::FALSE), x).sum,
        (Op::Add, &[x, y]) => encoder.add(x, y, false).sum,
        (Op::Sub, &[x, y]) => encoder.subtract(x, y).sum,
        (Op::Mul, _) => multiply(encoder, operands[0], operands[1]),
        (Op::Udiv | Op::Urem, &[x, _]) => {
            let divisor = operands[1].trimmed(encoder);
            let division = encoder.divide(x, &divisor);
            if op == Op::Udiv { division.quotient } else { division.remainder }
        }
        (Op::Shl, &[x, _]) => shift(encoder, x, operands[1], Direction::Up, &Bit::FALSE),
        (Op::Lshr, &[x, _]) => shift(encoder, x, operands[1], Direction::Down, &Bit::FALSE),
        (Op::Ashr, &[x, _]) => shift(encoder, x, operands[1], Direction::Down, &x.sign()),
        (Op::Extract { high, low }, &[x]) => encoder.extract(x, low..high + 1),
        (Op::ZeroExtend(extra), &[x]) => encoder.extend(x, extra, &Bit::FALSE),
        (Op::SignExtend(extra), &[x]) => encoder.extend(x, extra, &x.sign()),
        (Op::Repeat(count), &[x]) => encoder.repeat(x, count),
        _ => unreachable!("{op} is not a core operator of {} arguments", words.len()),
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
