//! Passes one bit from each position to the next, with no arithmetic on indices.
//!
//! Positions that share their high digits form a block. What comes into a block comes into its
//! first half, what comes out of the first half comes into the second, and what comes out of the
//! second comes out of the block. Each level of blocks has predicates of its own, so a prover that
//! saturates can sum up all blocks of one level at once, and needs one step for each digit.

use std::ops::Range;

use super::Encoder;
use super::index::Axis;
use crate::translators::epr::logic::{Bit, Gate, Stem};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Direction {
    /// From low positions to high ones.
    Up,
    Down,
}

impl Encoder {
    /// A predicate for what comes into each position or block. It is negated, since ordered
    /// resolution is about twice as fast if it has the sign opposite to what comes out.
    pub(super) fn incoming(&mut self, digits: Range<u32>, operands: &[&Bit]) -> Bit {
        !&self.fresh(Stem::CarryIn, digits, operands)
    }

    /// Defines `into` at each position as `out` at the one before it, and at the first as `first`.
    /// Positions are counted on `digits`, and any lower digits stay as they are. The result is what
    /// comes out of each block, level by level, from `out` itself up to the whole word.
    pub(super) fn thread(
        &mut self,
        into: &Bit,
        out: &Bit,
        first: &Bit,
        digits: Range<u32>,
        direction: Direction,
    ) -> Vec<Bit> {
        let mut variables: Vec<_> = into.variables().collect();
        let (mut into, mut outs) = (into.clone(), vec![out.clone()]);
        for digit in digits {
            let in_order = |[low, high]: [Bit; 2]| match direction {
                Direction::Up => [low, high],
                Direction::Down => [high, low],
            };
            let [into_first, into_second] = in_order(into.halves(digit));
            let [out_of_first, out_of_second] = in_order(outs[outs.len() - 1].halves(digit));
            variables.retain(|&variable| variable != Axis::Bit.variable(digit));
            let mut of_block =
                |stem| Bit::from(self.clauses.defined(stem, variables.iter().copied()));
            let (into_block, out_of_block) = (!&of_block(Stem::CarryIn), of_block(Stem::CarryOut));
            self.clauses.define(&into_first, &[], Gate::copy(&into_block));
            self.clauses.define(&into_second, &[], Gate::copy(&out_of_first));
            self.clauses.define(&out_of_block, &[], Gate::copy(&out_of_second));
            into = into_block;
            outs.push(out_of_block);
        }
        self.clauses.define(&into, &[], Gate::copy(first));
        outs
    }
}
