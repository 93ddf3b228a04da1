//! Constants, and the operators that only move bits.

use std::ops::Range;

use itertools::Itertools;

use super::index::{Axis, Block, blocks, digits_for};
use super::patterns::{Offset, Pairs, Subset};
use super::slide::Slide;
use super::thread::Direction;
use super::{Encoder, Word};
use crate::ir::BitVector;
use crate::translators::epr::logic::{Bit, Gate, Stem};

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
        let word = Word { bit: self.fresh(Stem::Constant, 0..digits_for(width), &[]), width };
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
        if self.is_far(offset) {
            let around = Block::around(bits.clone());
            let (part, start) = (x.bit.at(&around.index(x.digits())), bits.start - around.start);
            let rotated = self.rotate(&part, around.level, -start.cast_signed());
            return Word { bit: rotated.at(&Axis::Bit.index(digits)), width };
        }
        let pairs = self.offset(offset);
        if let [Pairs { low, high, guard: Bit::Constant(true) }] = &pairs[..]
            && *low == Axis::Bit.index(digits)
        {
            return Word { bit: x.bit.at(high), width };
        }
        let bit = self.fresh(Stem::Plain, 0..digits, &[&x.bit]);
        for Pairs { low, high, guard } in &pairs {
            self.clauses.define(&bit.at(low), &[guard], Gate::copy(&x.bit.at(high)));
        }
        Word { bit, width }
    }

    /// `parts` from the lowest up.
    pub(crate) fn concat(&mut self, parts: &[Word]) -> Word {
        let width = parts.iter().map(|part| part.width).sum();
        let (digits, bits) = (digits_for(width), parts.iter().map(|part| &part.bit).collect_vec());
        if bits.iter().all_equal() && bits[0].is_uniform() {
            return Word { bit: bits[0].clone(), width };
        }
        if let [lower, upper] = parts
            && lower.width.is_power_of_two()
            && !upper.bit.is_uniform()
            && upper.digits() == digits
        {
            let slide = Slide { digits, level: lower.digits(), direction: Direction::Up };
            return Word { bit: self.slide(&upper.bit, slide, &lower.bit), width };
        }
        let word = Word { bit: self.fresh(Stem::Plain, 0..digits, &bits), width };
        let mut start = 0;
        for part in parts {
            self.place(part, &word, start);
            start += part.width;
        }
        word
    }

    /// `x` under `extra` copies of `fill`.
    pub(crate) fn extend(&mut self, x: &Word, extra: u64, fill: &Bit) -> Word {
        if extra == 0 {
            return x.clone();
        }
        self.concat(&[x.clone(), Word { bit: fill.clone(), width: extra }])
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
            word = self.concat(&[word, upper]);
        }
        word
    }

    /// Defines the bits of `word` from `start` up as those of `part`. The highest part may spill
    /// into the padding, which takes fewer patterns.
    fn place(&mut self, part: &Word, word: &Word, start: u64) {
        let (end, high_digits) = (start + part.width, word.digits());
        let is_highest = end == word.width;
        if part.bit.is_uniform() {
            let end = if is_highest { word.padded_width() } else { end };
            return self.copy(word, start..end, &part.bit);
        }
        if self.is_far(Offset { distance: start, low_digits: part.digits(), high_digits }) {
            let rotated = self.rotate(&part.bit, part.digits(), start.cast_signed());
            return self.copy(word, start..end, &rotated);
        }
        let copied = if is_highest { part.padded_width() } else { part.width };
        for Subset { block, guard: is_copied } in self.range(0..copied, part.digits()) {
            let source = part.bit.at(&block.index(part.digits()));
            let offset =
                Offset { distance: start + block.start, low_digits: block.level, high_digits };
            for Pairs { low, high, guard } in &self.offset(offset) {
                let guards = [guard, &is_copied.at(low)];
                self.clauses.define(&word.bit.at(high), &guards, Gate::copy(&source.at(low)));
            }
        }
    }

    /// Defines `word` as `source` at these positions.
    fn copy(&mut self, word: &Word, positions: Range<u64>, source: &Bit) {
        for Subset { block, guard } in &self.range(positions, word.digits()) {
            let index = &block.index(word.digits());
            self.clauses.define(&word.bit.at(index), &[guard], Gate::copy(&source.at(index)));
        }
    }
}
