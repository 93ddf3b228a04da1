//! Indices as lists of binary digits, lowest first, each a constant or a variable.

use std::iter;
use std::ops::Range;

use crate::translators::epr::logic::{Arg, Bit, Variable};

pub(super) type Index = Vec<Arg>;

/// The number of digits in the indices of a word.
pub(super) fn digits_for(width: u64) -> u32 {
    width.next_power_of_two().ilog2()
}

pub(super) fn spell(number: u64, digits: u32) -> Index {
    Block { start: number, level: 0 }.index(digits)
}

/// A family of variables, one for each digit. Variables past the last axis are left alone by
/// every operator, and become arguments of each predicate that depends on them.
#[derive(Clone, Copy)]
pub(super) enum Axis {
    /// The position in a word.
    Bit,
    /// The step of a multiplication or division.
    Row,
    /// A second position, in a clause that relates two.
    OtherBit,
    /// A second step, in a clause that relates two.
    OtherRow,
}

impl Axis {
    const DIGITS: u32 = u64::BITS;

    /// The first variable that belongs to no axis.
    pub(super) const END: u32 = (Self::OtherRow as u32 + 1) * Self::DIGITS;

    pub(super) fn variable(self, digit: u32) -> Variable {
        Variable(self as u32 * Self::DIGITS + digit)
    }

    pub(super) fn variables(self, digits: Range<u32>) -> impl Iterator<Item = Variable> {
        digits.map(move |digit| self.variable(digit))
    }

    /// The index that stands for all indices.
    pub(super) fn index(self, digits: u32) -> Index {
        self.variables(0..digits).map(Arg::Variable).collect()
    }

    pub(super) fn digit_of(self, Variable(number): Variable) -> Option<u32> {
        (number / Self::DIGITS == self as u32).then_some(number % Self::DIGITS)
    }
}

/// The same digit of a row for that of a position, and the reverse.
pub(super) fn transposed(variable: Variable) -> Variable {
    use Axis::{Bit, OtherBit, OtherRow, Row};
    let swaps = [(Bit, Row), (Row, Bit), (OtherBit, OtherRow), (OtherRow, OtherBit)];
    let swapped = |(from, to): (Axis, Axis)| Some(to.variable(from.digit_of(variable)?));
    swaps.into_iter().find_map(swapped).unwrap_or(variable)
}

impl Bit {
    /// This bit at a position.
    pub(super) fn at(&self, index: &[Arg]) -> Self {
        self.along(Axis::Bit, index)
    }

    /// This bit with `index` for the variables of `axis`. Missing high digits are zero.
    pub(super) fn along(&self, axis: Axis, index: &[Arg]) -> Self {
        self.substitute(|variable| match axis.digit_of(variable) {
            Some(digit) => index.get(digit as usize).copied().unwrap_or(Arg::Constant(false)),
            None => Arg::Variable(variable),
        })
    }

    /// This bit with positions for rows, and rows for positions.
    pub(super) fn transposed(&self) -> Self {
        self.substitute(|variable| Arg::Variable(transposed(variable)))
    }

    /// This bit at the positions where `digit` is zero, and at those where it is one.
    pub(super) fn halves(&self, digit: u32) -> [Self; 2] {
        self.cofactors(Axis::Bit.variable(digit))
    }

    /// This bit where `split` is zero, and where it is one.
    pub(super) fn cofactors(&self, split: Variable) -> [Self; 2] {
        [false, true].map(|value| {
            self.substitute(|v| if v == split { Arg::Constant(value) } else { Arg::Variable(v) })
        })
    }

    /// Whether this bit is plainly the same at every position.
    pub(super) fn is_uniform(&self) -> bool {
        self.variables().all(|variable| Axis::Bit.digit_of(variable).is_none())
    }
}

/// The `2^level` positions from `start`, which is a multiple of their number.
#[derive(Clone, Copy)]
pub(super) struct Block {
    pub(super) start: u64,
    pub(super) level: u32,
}

impl Block {
    /// The smallest that holds `range`, which is not empty.
    pub(super) fn around(Range { start, end }: Range<u64>) -> Self {
        let level = u64::BITS - (start ^ (end - 1)).leading_zeros();
        Self { start: start >> level << level, level }
    }

    pub(super) fn index(self, digits: u32) -> Index {
        let fixed = (self.level..digits).map(|digit| Arg::Constant(self.start >> digit & 1 == 1));
        Axis::Bit.variables(0..self.level).map(Arg::Variable).chain(fixed).collect()
    }
}

/// The fewest blocks that make up `range`, in order: at most two for each level.
pub(super) fn blocks(Range { mut start, end }: Range<u64>) -> impl Iterator<Item = Block> {
    iter::from_fn(move || {
        let level = (end - start).checked_ilog2()?.min(start.trailing_zeros());
        let block = Block { start, level };
        start += 1 << level;
        Some(block)
    })
}
