//! Shifts. An unknown distance takes a barrel shifter: stage `s` moves the word by `2^s` if bit `s`
//! of the distance is set. Any higher bit of the distance shifts everything out.

use super::slide::Slide;
use super::thread::Direction;
use super::{Encoder, Word};
use crate::translators::epr::logic::{Bit, Gate, Stem};

impl Encoder {
    pub(crate) fn shift(
        &mut self,
        x: &Word,
        distance: &Word,
        direction: Direction,
        fill: &Bit,
    ) -> Word {
        let digits = x.digits();
        let mut bit = self.ready_to_slide(x, direction, fill);
        for level in 0..digits {
            let moves = distance.bit_at(level.into());
            let stage = self.fresh(Stem::Plain, 0..digits, &[&bit, &moves, fill]);
            self.clauses.define(&stage, &[&!&moves], Gate::copy(&bit));
            self.define_slide(&stage, &moves, &bit, Slide { digits, level, direction }, fill);
            bit = stage;
        }
        let is_too_far = self.any(distance, digits.into()..x.width);
        x.with(self.clauses.gate(Gate::ite(&is_too_far, fill, &bit)))
    }

    pub(crate) fn shift_by(
        &mut self,
        x: &Word,
        distance: u64,
        direction: Direction,
        fill: &Bit,
    ) -> Word {
        if distance == 0 {
            return x.clone();
        }
        if distance >= x.width {
            return x.with(fill.clone());
        }
        if distance.is_power_of_two() {
            let bit = self.ready_to_slide(x, direction, fill);
            let slide = Slide { digits: x.digits(), level: distance.ilog2(), direction };
            return x.with(self.slide(&bit, slide, fill));
        }
        let vacated = Word { bit: fill.clone(), width: distance };
        let parts = match direction {
            Direction::Up => [vacated, self.extract(x, 0..x.width - distance)],
            Direction::Down => [self.extract(x, distance..x.width), vacated],
        };
        self.concat(&parts)
    }

    /// Moving down brings in the padding.
    fn ready_to_slide(&mut self, x: &Word, direction: Direction, fill: &Bit) -> Bit {
        match direction {
            Direction::Up => x.bit.clone(),
            Direction::Down => self.pad(x, fill),
        }
    }
}
