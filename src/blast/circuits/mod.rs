//! The circuit of each core operator, over any [`Gates`].

mod add;
mod divide;
mod logic;
mod multiply;
mod shift;

use std::iter::repeat_n;

pub(crate) use logic::{all, any, equal, select};

use super::gates::{Bits, BitsResult, Gates};
use crate::ir::{Core, Op, Value};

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
    let sign = |x: &[G::Bit]| x[x.len() - 1].clone();
    Ok(match op.core(args) {
        Core::And(operands) => vec![all(gates, operands.iter().copied().flatten())?],
        Core::Or(operands) => vec![any(gates, operands.iter().copied().flatten())?],
        Core::Not(x) | Core::BvNot(x) => logic::complement(gates, x)?,
        Core::BvAnd(x, y) => logic::bitwise(gates, x, y, G::and)?,
        Core::BvOr(x, y) => logic::bitwise(gates, x, y, G::or)?,
        Core::BvXor(x, y) => logic::bitwise(gates, x, y, G::xor)?,
        Core::Ite(condition, x, y) => logic::select(gates, &condition[0], x, y)?,
        Core::Eq(x, y) => vec![logic::equal(gates, x, y)?],
        Core::Ult(x, y) => vec![add::unsigned_less(gates, x, y)?],
        Core::Slt(x, y) => vec![add::signed_less(gates, x, y)?],
        Core::Neg(x) => add::difference(gates, &vec![zero; x.len()], x)?,
        Core::Add(x, y) => add::sum(gates, x, y)?,
        Core::Sub(x, y) => add::difference(gates, x, y)?,
        Core::Mul(x, y) => multiply::product(gates, x, y)?,
        Core::Udiv(x, y) => divide::divide(gates, x, y)?.quotient,
        Core::Urem(x, y) => divide::divide(gates, x, y)?.remainder,
        Core::Shl(x, distance) => shift::left(gates, x, distance)?,
        Core::Lshr(x, distance) => shift::right(gates, x, distance, &zero)?,
        Core::Ashr(x, distance) => shift::right(gates, x, distance, &sign(x))?,
        Core::Concat { high, low } => [*low, *high].concat(),
        Core::Extract { word, high, low } => word[low as usize..=high as usize].to_vec(),
        Core::ZeroExtend(x, extra) => extend(x, &zero, extra),
        Core::SignExtend(x, extra) => extend(x, &sign(x), extra),
        Core::Repeat(&x, count) => repeat_n(x, count as usize).flatten().cloned().collect(),
    })
}

fn extend<Bit: Clone>(x: &[Bit], fill: &Bit, extra: u64) -> Vec<Bit> {
    x.iter().chain(repeat_n(fill, extra as usize)).cloned().collect()
}
