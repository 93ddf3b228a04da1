//! Multiplication and division, as one row for each bit of an operand.
//!
//! A second index names the row, so a single adder serves them all. Rows run from the highest down,
//! and each starts from the result of the one before, shifted left by one.

use itertools::iproduct;

use super::index::{Axis, spell};
use super::relations::Pairs;
use super::{Encoder, Word};
use crate::translators::epr::logic::{Bit, Gate};

#[derive(Clone)]
pub(crate) struct Division {
    pub(crate) quotient: Word,
    pub(crate) remainder: Word,
}

impl Encoder {
    /// Horner's rule: row `j` adds `x` if bit `j` of `y` is set. What the rows of `y`'s padding add
    /// is shifted out of the width.
    pub(crate) fn multiply(&mut self, x: &Word, y: &Word) -> Word {
        let is_added = y.bit.at(&Axis::Row.index(y.digits()));
        let start = self.row_starts(x, y);
        let addend = x.with(self.clauses.gate(Gate::and(vec![x.bit.clone(), is_added])));
        let sum = self.add(&start, &addend, false).sum;
        self.chain_rows(&start, &sum, &Bit::FALSE);
        x.with(sum.bit.along(Axis::Row, &[]))
    }

    /// Long division: row `j` brings down bit `j` of `x`, and subtracts `y` if it fits. A remainder
    /// is at most the part of `x` brought down, so the shift never overflows. Zero always fits,
    /// which gives the results that SMT-LIB defines: all ones, and `x`.
    pub(crate) fn divide(&mut self, x: &Word, y: &Word) -> Division {
        let operands = (x.clone(), y.clone());
        if let Some(known) = self.divisions.get(&operands) {
            return known.clone();
        }
        let brought_down = self.pad(x, &Bit::FALSE).at(&Axis::Row.index(x.digits()));
        let start = self.row_starts(x, y);
        let difference = self.add(&start, &!y, true);
        let carry = difference.carries.sign();
        let fits = self.clauses.gate(Gate::majority(&start.sign(), &!&y.sign(), &carry));
        let rest = x.with(self.clauses.gate(Gate::ite(&fits, &difference.sum.bit, &start.bit)));
        self.chain_rows(&start, &rest, &brought_down);
        let division = Division {
            quotient: x.with(fits.along(Axis::Row, &Axis::Bit.index(x.digits()))),
            remainder: x.with(rest.bit.along(Axis::Row, &[])),
        };
        self.divisions.insert(operands, division.clone());
        division
    }

    /// The word that each row starts from, for `chain_rows` to define.
    fn row_starts(&mut self, x: &Word, y: &Word) -> Word {
        let indices = [Axis::Bit, Axis::Row].map(|axis| axis.variables(0..x.digits()));
        let inherited = x.bit.variables().chain(y.bit.variables());
        let variables = indices.into_iter().flatten().chain(inherited);
        x.with(self.clauses.defined(b'p', variables).into())
    }

    /// Starts each row from the `result` of the row above, or from zero, with `lowest` shifted in.
    fn chain_rows(&mut self, start: &Word, result: &Word, lowest: &Bit) {
        self.clauses.define(&start.bit.at(&[]), &[], Gate::copy(lowest));
        let positions = self.successors(start.digits());
        let first = start.bit.along(Axis::Row, &spell(start.padded_width() - 1, start.digits()));
        if *lowest == Bit::FALSE {
            self.clauses.rule(&!&first, []);
        } else {
            for position in &positions {
                self.clauses.rule(&!&first.at(&position.high), [&position.guard]);
            }
        }
        for (row, position) in iproduct!(positions.iter().map(Pairs::of_rows), &positions) {
            let target = start.bit.along(Axis::Row, &row.low).at(&position.high);
            let source = result.bit.along(Axis::Row, &row.high).at(&position.low);
            self.clauses.define(&target, &[&row.guard, &position.guard], Gate::copy(&source));
        }
    }
}
