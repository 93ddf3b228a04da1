//! Constants, and the operators that only move bits.

use std::ops::Range;

use super::index::{Axis, blocks, digits_for};
use super::relations::{Offset, Pairs, Subset};
use super::{Encoder, Word};
use crate::ir::BitVector;
use crate::translators::epr::logic::{Bit, Gate};

impl Encoder {
    /// A few facts for each run of equal bits.
    pub(crate) fn constant(&mut self, value: &BitVector) -> Word {
        let (width, significant) = (value.width().bits(), value.significant_bits());
        let sign = value.is_negative();
        if significant == 0 {
            return Word { bit: Bit::Constant(sign), width };
        }
        // Reading one bit of a negative big integer takes a scan.
        let differs_from_sign = if sign { !value.signed() } else { value.signed().clone() };
        let bit = |index| differs_from_sign.bit(index) != sign;
        let word = Word { bit: self.fresh(b'k', 0..digits_for(width), &[]), width };
        let changes = (1..=significant).filter(|&index| bit(index) != bit(index - 1));
        let mut start = 0;
        for end in changes.chain([word.padded_width()]) {
            let fact = if bit(start) { word.bit.clone() } else { !&word.bit };
            for block in blocks(start..end) {
                self.clauses.rule(&fact.at(&block.index(word.digits())), []);
            }
            start = end;
        }
        word
    }

    pub(crate) fn extract(&mut self, x: &Word, bits: Range<u64>) -> Word {
        let width = bits.end - bits.start;
        let digits = digits_for(width);
        if x.bit.is_uniform() {
            return Word { bit: x.bit.clone(), width };
        }
        let offset = Offset { distance: bits.start, low_digits: digits, high_digits: x.digits() };
        let pairs = self.offset(offset);
        if let [Pairs { low, high, guard: Bit::Constant(true) }] = &pairs[..]
            && *low == Axis::Bit.index(digits)
        {
            return Word { bit: x.bit.at(high), width };
        }
        let bit = self.fresh(b'p', 0..digits, &[&x.bit]);
        for Pairs { low, high, guard } in &pairs {
            self.clauses.define(&bit.at(low), &[guard], Gate::copy(&x.bit.at(high)));
        }
        Word { bit, width }
    }

    pub(crate) fn concat(&mut self, upper: &Word, lower: &Word) -> Word {
        let width = upper.width + lower.width;
        let digits = digits_for(width);
        if upper.bit == lower.bit && upper.bit.is_uniform() {
            return Word { bit: upper.bit.clone(), width };
        }
        let word = Word { bit: self.fresh(b'p', 0..digits, &[&upper.bit, &lower.bit]), width };
        let lower_part = self.range(0..lower.width, lower.digits());
        self.copy(&word.bit, &lower_part, &lower.bit);
        if upper.bit.is_uniform() {
            let upper_part = self.range(lower.width..word.padded_width(), digits);
            self.copy(&word.bit, &upper_part, &upper.bit);
            return word;
        }
        let offset =
            Offset { distance: lower.width, low_digits: upper.digits(), high_digits: digits };
        for Pairs { low, high, guard } in &self.offset(offset) {
            self.clauses.define(&word.bit.at(high), &[guard], Gate::copy(&upper.bit.at(low)));
        }
        word
    }

    /// `x` under `extra` copies of `fill`.
    pub(crate) fn extend(&mut self, x: &Word, extra: u64, fill: &Bit) -> Word {
        if extra == 0 {
            return x.clone();
        }
        self.concat(&Word { bit: fill.clone(), width: extra }, x)
    }

    /// `x` with `fill` in its padding.
    pub(super) fn pad(&mut self, x: &Word, fill: &Bit) -> Bit {
        self.extend(x, x.padded_width() - x.width, fill).bit
    }

    /// Doubles `x` until it is long enough. If its width is a power of two, it is enough to ignore
    /// the high digits of the index.
    pub(crate) fn repeat(&mut self, x: &Word, count: u64) -> Word {
        let width = x.width * count;
        if x.width.is_power_of_two() {
            return Word { bit: x.bit.clone(), width };
        }
        let mut word = x.clone();
        while word.width < width {
            let upper = self.extract(&word, 0..word.width.min(width - word.width));
            word = self.concat(&upper, &word);
        }
        word
    }

    fn copy(&mut self, target: &Bit, positions: &[Subset], source: &Bit) {
        for Subset { index, guard } in positions {
            self.clauses.define(&target.at(index), &[guard], Gate::copy(&source.at(index)));
        }
    }
}
