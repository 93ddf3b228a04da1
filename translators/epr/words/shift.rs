//! A barrel shifter: stage `s` moves the word by `2^s` if bit `s` of the distance is set. Any
//! higher bit of the distance shifts everything out.

use super::index::Block;
use super::relations::{Offset, Pairs};
use super::{Encoder, Word};
use crate::translators::epr::logic::{Bit, Gate};

#[derive(Clone, Copy)]
pub(crate) enum Direction {
    Left,
    Right,
}

impl Encoder {
    pub(crate) fn shift(
        &mut self,
        x: &Word,
        distance: &Word,
        direction: Direction,
        fill: &Bit,
    ) -> Word {
        let mut word = match direction {
            Direction::Left => x.clone(),
            Direction::Right => x.with(self.pad(x, fill)),
        };
        for level in 0..x.digits() {
            let moves = distance.bit_at(level.into());
            word.bit = self.shift_stage(&word, level, &moves, direction, fill);
        }
        let is_too_far = self.any(distance, x.digits().into()..x.width);
        x.with(self.clauses.gate(Gate::ite(&is_too_far, fill, &word.bit)))
    }

    fn shift_stage(
        &mut self,
        x: &Word,
        level: u32,
        moves: &Bit,
        direction: Direction,
        fill: &Bit,
    ) -> Bit {
        let (digits, distance) = (x.digits(), 1 << level);
        let result = self.fresh(b'p', 0..digits, &[&x.bit, moves, fill]);
        self.clauses.define(&result, &[&!moves], Gate::copy(&x.bit));
        let offset = Offset { distance, low_digits: digits, high_digits: digits };
        for Pairs { low, high, guard } in &self.offset(offset) {
            let (from, to) = match direction {
                Direction::Left => (low, high),
                Direction::Right => (high, low),
            };
            self.clauses.define(&result.at(to), &[moves, guard], Gate::copy(&x.bit.at(from)));
        }
        let start = match direction {
            Direction::Left => 0,
            Direction::Right => x.padded_width() - distance,
        };
        let vacated = result.at(&Block { start, level }.index(digits));
        self.clauses.define(&vacated, &[moves], Gate::copy(fill));
        result
    }
}
