//! Equality and order.

use std::ops::Range;

use super::index::{Block, blocks};
use super::patterns::Subset;
use super::{Encoder, Word};
use crate::translators::epr::logic::{Bit, Gate, Stem};

impl Encoder {
    pub(crate) fn equal(&mut self, x: &Word, y: &Word) -> Bit {
        let differ = x.with(self.clauses.gate_as(Stem::Difference, Gate::xor(&x.bit, &y.bit)));
        !&self.any(&differ, 0..x.width)
    }

    /// `x < y` just if `~x + y` overflows.
    pub(crate) fn unsigned_less(&mut self, x: &Word, y: &Word) -> Bit {
        self.carry_out(&!x, y)
    }

    /// Signs that differ decide, and otherwise the unsigned order does.
    pub(crate) fn signed_less(&mut self, x: &Word, y: &Word) -> Bit {
        let unsigned = self.unsigned_less(x, y);
        self.clauses.gate(Gate::majority(&x.sign(), &!&y.sign(), &unsigned))
    }

    /// Whether `x` has a set bit in `range`, which is not empty. One rule derives that it has.
    /// That it has none is a statement about all bits, which a tree derives level by level.
    pub(super) fn any(&mut self, x: &Word, range: Range<u64>) -> Bit {
        if x.bit.is_uniform() {
            return x.bit.clone();
        }
        let mut levels = vec![x.bit.clone()];
        for level in 0..(range.end - range.start).ilog2() {
            let halves = levels[level as usize].halves(level);
            levels.push(self.clauses.gate_as(Stem::Difference, Gate::or(halves.into())));
        }
        let any = self.fresh(Stem::Plain, 0..0, &[&x.bit]);
        let is_clear = |block: Block| !&levels[block.level as usize].at(&block.index(x.digits()));
        self.clauses.rule(&!&any, &blocks(range.clone()).map(is_clear).collect::<Vec<_>>());
        for Subset { block, guard } in &self.range(range, x.digits()) {
            self.clauses.rule(&any, [guard, &x.bit.at(&block.index(x.digits()))]);
        }
        any
    }
}
