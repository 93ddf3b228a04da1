//! Moves all bits of a word by a constant distance.
//!
//! A pattern of indices stands for few of the positions of a wide word, and the patterns for one
//! distance can be exponentially many. So the tree style moves a wide word by one power of two at a
//! time, each of them a [thread](super::thread).

use super::Encoder;
use super::index::Block;
use super::patterns::{Offset, Pairs};
use super::thread::Direction;
use crate::ir::{BitVector, SignedDigit, Width};
use crate::translators::epr::Carry;
use crate::translators::epr::logic::{Bit, Gate, Stem};

/// Up to so many digits that change, the patterns are few, and have fewer instances than a thread.
const MOST_PATTERNED_DIGITS: u32 = 7;

/// A move by `2^level`, within a word whose indices have `digits` digits.
#[derive(Clone, Copy)]
pub(super) struct Slide {
    pub(super) digits: u32,
    pub(super) level: u32,
    pub(super) direction: Direction,
}

impl Slide {
    fn offset(self) -> Offset {
        Offset { distance: 1 << self.level, low_digits: self.digits, high_digits: self.digits }
    }

    /// The positions at the end that the bits move away from, and at the other end.
    fn ends(self) -> [Block; 2] {
        let Self { digits, level, direction } = self;
        let [low, high] = [0, (1 << digits) - (1 << level)].map(|start| Block { start, level });
        if direction == Direction::Up { [low, high] } else { [high, low] }
    }
}

impl Encoder {
    /// Whether to move by threads rather than by [`Self::offset`].
    pub(super) fn is_far(&self, offset: Offset) -> bool {
        self.carry == Carry::Tree && offset.changing_digits() > MOST_PATTERNED_DIGITS
    }

    /// `x` moved, with the lowest bits of `fill` in the positions that it leaves.
    pub(super) fn slide(&mut self, x: &Bit, slide: Slide, fill: &Bit) -> Bit {
        let moved = self.incoming(0..slide.digits, &[x, fill]);
        self.define_slide(&moved, &Bit::TRUE, x, slide, fill);
        moved
    }

    /// Defines `moved` as that, where `guard` holds.
    pub(super) fn define_slide(
        &mut self,
        moved: &Bit,
        guard: &Bit,
        x: &Bit,
        slide: Slide,
        fill: &Bit,
    ) {
        let Slide { digits, level, direction } = slide;
        if !self.is_far(slide.offset()) {
            for Pairs { low, high, guard: related } in &self.offset(slide.offset()) {
                let (from, to) = if direction == Direction::Up { (low, high) } else { (high, low) };
                self.clauses.define(&moved.at(to), &[guard, related], Gate::copy(&x.at(from)));
            }
            let [vacated, _] = slide.ends();
            self.clauses.define(&moved.at(&vacated.index(digits)), &[guard], Gate::copy(fill));
        } else if *guard == Bit::TRUE {
            let out = self.fresh(Stem::CarryOut, 0..digits, &[x]);
            self.clauses.define(&out, &[], Gate::copy(x));
            self.thread(moved, &out, fill, level..digits, direction);
        } else {
            let always = self.slide(x, slide, fill);
            self.clauses.define(moved, &[guard], Gate::copy(&always));
        }
    }

    /// `x` moved up by `distance` around a circle of `2^digits` positions.
    pub(super) fn rotate(&mut self, x: &Bit, digits: u32, distance: i64) -> Bit {
        let distance = BitVector::new(Width::of(digits.into()), distance);
        let steps = distance.runs().signed_digits(digits as usize).expect("no digit takes two");
        steps.into_iter().fold(x.clone(), |x, SignedDigit { exponent, is_subtracted }| {
            let direction = if is_subtracted { Direction::Down } else { Direction::Up };
            let slide = Slide { digits, level: exponent as u32, direction };
            let [_, falling_out] = slide.ends();
            self.slide(&x, slide, &x.at(&falling_out.index(digits)))
        })
    }
}
