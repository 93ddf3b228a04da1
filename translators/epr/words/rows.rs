//! Multiplication and division, as one row for each bit of an operand.
//!
//! A second index names the row, so a single adder serves them all. Rows run from the highest down,
//! and each starts from the result of the one before, shifted left by one.

use itertools::iproduct;

use super::index::{Axis, spell};
use super::patterns::Pairs;
use super::slide::Slide;
use super::thread::Direction;
use super::{Division, Encoder, Word};
use crate::ir::SignedDigit;
use crate::translators::epr::Carry;
use crate::translators::epr::logic::{Bit, Gate, Stem};

impl Encoder {
    /// Horner's rule: row `j` adds `x` if bit `j` of `y` is set. `y` may be narrower than `x`.
    pub(crate) fn multiply(&mut self, x: &Word, y: &Word) -> Word {
        // Otherwise, what the rows of the padding add is shifted out of the width.
        let factor = if y.width < x.width { self.pad(y, &Bit::FALSE) } else { y.bit.clone() };
        let start = self.row_starts(x, y);
        let addend = self.clauses.gate(Gate::and(vec![x.bit.clone(), factor.transposed()]));
        let sum = self.add(&start, &x.with(addend), false).sum;
        self.chain_rows(&start, y.digits(), &sum, &Bit::FALSE);
        x.with(sum.bit.along(Axis::Row, &[]))
    }

    /// The product with a constant, as a sum of shifted copies.
    pub(crate) fn scale(&mut self, x: &Word, factor: &[SignedDigit]) -> Word {
        let mut total = x.with(Bit::FALSE);
        for &SignedDigit { exponent, is_subtracted } in factor {
            let shifted = self.shift_by(x, exponent, Direction::Up, &Bit::FALSE);
            total = match is_subtracted {
                true => self.subtract(&total, &shifted).sum,
                false if total.bit == Bit::FALSE => shifted,
                false => self.add(&total, &shifted, false).sum,
            };
        }
        total
    }

    /// `y` may be narrower than `x`. The results are as wide as `x`.
    pub(crate) fn divide(&mut self, x: &Word, y: &Word) -> Division {
        let operands = (x.clone(), y.clone());
        if let Some(known) = self.divisions.get(&operands) {
            return known.clone();
        }
        // A remainder is less than the divisor, so it needs one more bit when it is shifted.
        let divisor = self.extend(y, u64::from(y.width < x.width), &Bit::FALSE);
        let Division { quotient, mut remainder } = self.long_division(x, &divisor);
        if divisor.width < x.width {
            let is_proper = self.any(y, 0..y.width);
            let widened = self.extend(&remainder, x.width - remainder.width, &Bit::FALSE);
            remainder = x.with(self.clauses.gate(Gate::ite(&is_proper, &widened.bit, &x.bit)));
        }
        let division = Division { quotient, remainder };
        self.divisions.insert(operands, division.clone());
        division
    }

    /// Row `j` brings down bit `j` of `x`, and subtracts `y` if it fits. The rows are as wide as
    /// `y`; if that is as wide as `x`, a remainder is at most the part of `x` brought down, so the
    /// shift never overflows. Zero always fits, which gives the results that SMT-LIB defines: all
    /// ones, and as much of `x` as a row holds.
    fn long_division(&mut self, x: &Word, y: &Word) -> Division {
        let brought_down = self.pad(x, &Bit::FALSE).transposed();
        let start = self.row_starts(y, x);
        let difference = self.subtract(&start, y);
        let carry = difference.carries.sign();
        let fits = self.clauses.gate(Gate::majority(&start.sign(), &!&y.sign(), &carry));
        let rest = y.with(self.clauses.gate(Gate::ite(&fits, &difference.sum.bit, &start.bit)));
        self.chain_rows(&start, x.digits(), &rest, &brought_down);
        Division {
            quotient: x.with(fits.transposed()),
            remainder: y.with(rest.bit.along(Axis::Row, &[])),
        }
    }

    /// What each row starts from, for `chain_rows` to define: a word like `columns` for each bit of
    /// `rows`.
    fn row_starts(&mut self, columns: &Word, rows: &Word) -> Word {
        let position = Axis::Bit.variables(0..columns.digits());
        let row = Axis::Row.variables(0..rows.digits());
        let inherited = columns.outer_variables().chain(rows.outer_variables());
        columns.with(self.clauses.defined(Stem::Plain, position.chain(row).chain(inherited)).into())
    }

    /// Starts each row from the `result` of the row above, or from zero, with `lowest` shifted in.
    fn chain_rows(&mut self, start: &Word, row_digits: u32, result: &Word, lowest: &Bit) {
        if self.carry == Carry::Ripple {
            return self.chain_rows_diagonally(start, row_digits, result, lowest);
        }
        let above = if row_digits == 0 {
            Bit::FALSE
        } else {
            let down = Slide { digits: row_digits, level: 0, direction: Direction::Down };
            self.slide(&result.bit.transposed(), down, &Bit::FALSE).transposed()
        };
        let up = Slide { digits: start.digits(), level: 0, direction: Direction::Up };
        self.define_slide(&start.bit, &Bit::TRUE, &above, up, lowest);
    }

    /// Both moves in one clause, which is shorter but relates four indices.
    fn chain_rows_diagonally(
        &mut self,
        start: &Word,
        row_digits: u32,
        result: &Word,
        lowest: &Bit,
    ) {
        self.clauses.define(&start.bit.at(&[]), &[], Gate::copy(lowest));
        let (rows, positions) = (self.successors(row_digits), self.successors(start.digits()));
        let first = start.bit.along(Axis::Row, &spell((1 << row_digits) - 1, row_digits));
        if *lowest == Bit::FALSE {
            self.clauses.rule(&!&first, []);
        } else {
            for position in &positions {
                self.clauses.rule(&!&first.at(&position.high), [&position.guard]);
            }
        }
        for (row, position) in iproduct!(rows.iter().map(Pairs::of_rows), &positions) {
            let target = start.bit.along(Axis::Row, &row.low).at(&position.high);
            let source = result.bit.along(Axis::Row, &row.high).at(&position.low);
            self.clauses.define(&target, &[&row.guard, &position.guard], Gate::copy(&source));
        }
    }
}
