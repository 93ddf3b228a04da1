//! Sums and their carries, in both styles.
//!
//! The ripple style is the paper's: the carry into a position follows from the position before,
//! which a successor relation names. The tree style has a full adder at each position, and
//! [threads](super::thread) the carry through them.

use super::patterns::Pairs;
use super::thread::Direction;
use super::{Encoder, Word};
use crate::translators::epr::Carry;
use crate::translators::epr::logic::{Arg, Bit, Gate, Stem};

pub(crate) struct Addition {
    pub(crate) sum: Word,
    /// The carry into each position.
    pub(super) carries: Word,
}

struct Tree {
    /// The carry into each position.
    into: Bit,
    /// By level, the carry out of each block.
    outs: Vec<Bit>,
}

impl Encoder {
    pub(crate) fn add(&mut self, x: &Word, y: &Word, carry_in: bool) -> Addition {
        let (carries, sum) = match self.carry {
            Carry::Tree => {
                let Tree { into, outs } = self.tree_carries(x, y, carry_in);
                let sum = Gate::sum([&x.bit, &y.bit, &into], &outs[0]);
                (into, sum)
            }
            Carry::Ripple => {
                // The sum needs `differ` anyway, and a choice takes four clauses to a majority's six.
                let differ = self.clauses.gate(Gate::xor(&x.bit, &y.bit));
                let carries = self.ripple_carries(x, y, carry_in, |index, carry| {
                    Gate::ite(&differ.at(index), carry, &x.bit.at(index))
                });
                let sum = Gate::xor(&differ, &carries);
                (carries, sum)
            }
        };
        Addition { sum: x.with(self.clauses.gate(sum)), carries: x.with(carries) }
    }

    pub(crate) fn subtract(&mut self, x: &Word, y: &Word) -> Addition {
        self.add(x, &!y, true)
    }

    /// Whether `x + y` overflows. It is monotone in both, so one polarity of them is enough.
    pub(super) fn carry_out(&mut self, x: &Word, y: &Word) -> Bit {
        match self.carry {
            Carry::Tree => {
                let largest_last_block = x.width.trailing_zeros() as usize;
                x.with(self.tree_carries(x, y, false).outs.swap_remove(largest_last_block)).sign()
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
        let carries = self.fresh(Stem::CarryIn, 0..x.digits(), &[&x.bit, &y.bit]);
        self.clauses.define(&carries.at(&[]), &[], Gate::copy(&Bit::Constant(carry_in)));
        for Pairs { low, high, guard } in &self.successors(x.digits()) {
            self.clauses.define(&carries.at(high), &[guard], carry_out(low, &carries.at(low)));
        }
        carries
    }

    fn tree_carries(&mut self, x: &Word, y: &Word, carry_in: bool) -> Tree {
        let digits = 0..x.digits();
        let into = self.incoming(digits.clone(), &[&x.bit, &y.bit]);
        let out = self.fresh(Stem::CarryOut, digits.clone(), &[&into]);
        self.clauses.define(&out, &[], Gate::majority(&x.bit, &y.bit, &into));
        let outs = self.thread(&into, &out, &Bit::Constant(carry_in), digits, Direction::Up);
        Tree { into, outs }
    }
}
