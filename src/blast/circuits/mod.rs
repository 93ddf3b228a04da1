//! The circuit of each core operator, over any [`Gates`].

mod add;
mod divide;
mod logic;
mod multiply;
mod shift;

use std::iter::repeat_n;

pub(crate) use logic::{all, any, equal, select};

use super::gates::{Bits, BitsResult, Gates};
use crate::ir::{Op, Value};

/// The bits of a value.
pub(crate) fn value<G: Gates>(gates: &G, value: &Value) -> Bits<G> {
    match value.as_word() {
        Some(word) => (0..word.width().bits()).map(|i| gates.constant(word.bit(i))).collect(),
        None => vec![gates.constant(value.as_bool() == Some(true))],
    }
}

/// The bits of a core operator, from the bits of well-sorted arguments.
pub(crate) fn apply<G: Gates>(gates: &mut G, op: Op, args: &[&[G::Bit]]) -> BitsResult<G> {
    let zero = gates.constant(false);
    Ok(match (op, args) {
        (Op::And, _) => vec![all(gates, args.iter().copied().flatten())?],
        (Op::Or, _) => vec![any(gates, args.iter().copied().flatten())?],
        (Op::Not | Op::BvNot, [x]) => logic::complement(gates, x)?,
        (Op::BvAnd, [x, y]) => logic::bitwise(gates, x, y, G::and)?,
        (Op::BvOr, [x, y]) => logic::bitwise(gates, x, y, G::or)?,
        (Op::BvXor, [x, y]) => logic::bitwise(gates, x, y, G::xor)?,
        (Op::Ite, [[condition], x, y]) => logic::select(gates, condition, x, y)?,
        (Op::Eq, [x, y]) => vec![logic::equal(gates, x, y)?],
        (Op::Ult, [x, y]) => vec![add::unsigned_less(gates, x, y)?],
        (Op::Slt, [x, y]) => vec![add::signed_less(gates, x, y)?],
        (Op::Neg, [x]) => add::difference(gates, &vec![zero; x.len()], x)?,
        (Op::Add, [x, y]) => add::sum(gates, x, y)?,
        (Op::Sub, [x, y]) => add::difference(gates, x, y)?,
        (Op::Mul, [x, y]) => multiply::product(gates, x, y)?,
        (Op::Udiv, [x, y]) => divide::divide(gates, x, y)?.quotient,
        (Op::Urem, [x, y]) => divide::divide(gates, x, y)?.remainder,
        (Op::Shl, [x, distance]) => shift::left(gates, x, distance)?,
        (Op::Lshr, [x, distance]) => shift::right(gates, x, distance, &zero)?,
        (Op::Ashr, [x @ [.., sign], distance]) => shift::right(gates, x, distance, sign)?,
        (Op::Concat, &[high, low]) => [low, high].concat(),
        (Op::Extract { high, low }, [x]) => x[low as usize..=high as usize].to_vec(),
        (Op::ZeroExtend(extra), [x]) => extend(x, &zero, extra),
        (Op::SignExtend(extra), [x @ [.., sign]]) => extend(x, sign, extra),
        (Op::Repeat(count), &[x]) => repeat_n(x, count as usize).flatten().cloned().collect(),
        _ => unreachable!("{op} is not a core operator with {} arguments", args.len()),
    })
}

fn extend<Bit: Clone>(x: &[Bit], fill: &Bit, extra: u64) -> Vec<Bit> {
    x.iter().chain(repeat_n(fill, extra as usize)).cloned().collect()
}
