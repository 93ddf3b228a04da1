//! Sums and their carries, in both styles.
//!
//! The ripple style is the paper's: the carry into a position follows from the position before.
//! The tree style is carry-lookahead over the blocks of positions that share their high digits.
//! Going up, it finds whether each block generates or propagates a carry; going down, it finds the
//! carry into each block.

use super::index::blocks;
use super::relations::Pairs;
use super::{Encoder, Word};
use crate::translators::epr::Carry;
use crate::translators::epr::logic::{Arg, Bit, Gate};

pub(crate) struct Addition {
    pub(crate) sum: Word,
    /// The carry into each position.
    pub(super) carries: Word,
}

/// The carry out of each block of one level, if none comes in and if one does.
struct Lookahead {
    generate: Bit,
    propagate: Bit,
}

impl Lookahead {
    fn at(&self, index: &[Arg]) -> Self {
        Self { generate: self.generate.at(index), propagate: self.propagate.at(index) }
    }

    fn halves(&self, digit: u32) -> [Self; 2] {
        let ([g0, g1], [p0, p1]) = (self.generate.halves(digit), self.propagate.halves(digit));
        [Self { generate: g0, propagate: p0 }, Self { generate: g1, propagate: p1 }]
    }

    fn carry_out(&self, carry_in: &Bit) -> Gate {
        Gate::carry(&self.generate, &self.propagate, carry_in)
    }
}

impl Encoder {
    pub(crate) fn add(&mut self, x: &Word, y: &Word, carry_in: bool) -> Addition {
        let differ = self.clauses.gate(Gate::xor(&x.bit, &y.bit));
        let carries = match self.carry {
            Carry::Tree => self.tree_carries(x, y, carry_in),
            // The sum needs `differ` anyway, and a choice takes four clauses to a majority's six.
            Carry::Ripple => self.ripple_carries(x, y, carry_in, |index, carry| {
                Gate::ite(&differ.at(index), carry, &x.bit.at(index))
            }),
        };
        let sum = self.clauses.gate(Gate::xor(&differ, &carries));
        Addition { sum: x.with(sum), carries: x.with(carries) }
    }

    /// Whether `x + y` overflows. It is monotone in both, so one polarity of them is enough.
    pub(super) fn carry_out(&mut self, x: &Word, y: &Word) -> Bit {
        match self.carry {
            Carry::Tree => {
                let levels = self.lookahead(x, y, x.width.ilog2());
                blocks(0..x.width).fold(Bit::FALSE, |carry, block| {
                    let block = levels[block.level as usize].at(&block.index(x.digits()));
                    self.clauses.gate(block.carry_out(&carry))
                })
            }
            Carry::Ripple => {
                let carries = self.ripple_carries(x, y, false, |index, carry| {
                    Gate::majority(&x.bit.at(index), &y.bit.at(index), carry)
                });
                self.clauses.gate(Gate::majority(&x.sign(), &y.sign(), &x.with(carries).sign()))
            }
        }
    }

    /// `carry_out` gives the carry out of a position from the carry into it.
    fn ripple_carries(
        &mut self,
        x: &Word,
        y: &Word,
        carry_in: bool,
        carry_out: impl Fn(&[Arg], &Bit) -> Gate,
    ) -> Bit {
        let carries = self.fresh(b'c', 0..x.digits(), &[&x.bit, &y.bit]);
        self.clauses.define(&carries.at(&[]), &[], Gate::copy(&Bit::Constant(carry_in)));
        for Pairs { low, high, guard } in &self.successors(x.digits()) {
            self.clauses.define(&carries.at(high), &[guard], carry_out(low, &carries.at(low)));
        }
        carries
    }

    fn tree_carries(&mut self, x: &Word, y: &Word, carry_in: bool) -> Bit {
        let digits = x.digits();
        let levels = self.lookahead(x, y, digits.saturating_sub(1));
        (0..digits).rev().fold(Bit::Constant(carry_in), |into_parent, level| {
            let carries = self.fresh(b'c', level..digits, &[&x.bit, &y.bit]);
            let [into_lower, into_upper] = carries.halves(level);
            let [lower, _] = levels[level as usize].halves(level);
            self.clauses.define(&into_lower, &[], Gate::copy(&into_parent));
            self.clauses.define(&into_upper, &[], lower.carry_out(&into_parent));
            carries
        })
    }

    /// The levels from single positions up to blocks of `2^top`.
    fn lookahead(&mut self, x: &Word, y: &Word, top: u32) -> Vec<Lookahead> {
        let both = || vec![x.bit.clone(), y.bit.clone()];
        let generate = self.clauses.gate(Gate::and(both()));
        let propagate = self.clauses.gate(Gate::or(both()));
        let mut levels = vec![Lookahead { generate, propagate }];
        for level in 0..top {
            let [lower, upper] = levels[level as usize].halves(level);
            let generate = self.clauses.gate(upper.carry_out(&lower.generate));
            let propagate = self.clauses.gate(upper.carry_out(&lower.propagate));
            levels.push(Lookahead { generate, propagate });
        }
        levels
    }
}
