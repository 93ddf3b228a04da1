//! Lets the bit-level circuits build clauses. Each gate is a predicate on just the variables of its
//! inputs, so the low bits of a sum have few arguments, and bitwise operators have two.

use std::convert::Infallible;
use std::iter;

use super::{Connective, Encoder};
use crate::blast::gates::{Gates, Inputs};
use crate::translators::epr::logic::{Bit, Gate};

impl Encoder {
    fn connect(&mut self, connective: Connective) -> Result<Bit, Infallible> {
        let output = self.gates.entry(connective).or_insert_with_key(|connective| {
            self.clauses.gate(match connective {
                Connective::And(inputs) => Gate::and(inputs.into()),
                Connective::Ite([condition, a, b]) => Gate::ite(condition, a, b),
                Connective::Majority([a, b, c]) => Gate::majority(a, b, c),
            })
        });
        Ok(output.clone())
    }
}

impl Gates for Encoder {
    type Bit = Bit;
    type Error = Infallible;

    fn constant(&self, value: bool) -> Bit {
        Bit::Constant(value)
    }

    fn known(&self, bit: &Bit) -> Option<bool> {
        bit.literal().is_none().then(|| *bit == Bit::TRUE)
    }

    fn same(&self, a: &Bit, b: &Bit) -> bool {
        a == b
    }

    fn not(&mut self, a: &Bit) -> Result<Bit, Infallible> {
        Ok(!a)
    }

    fn and(&mut self, a: &Bit, b: &Bit) -> Result<Bit, Infallible> {
        self.connect(Connective::And([a, b].map(Bit::clone)))
    }

    fn xor(&mut self, a: &Bit, b: &Bit) -> Result<Bit, Infallible> {
        self.mux(a, &!b, b)
    }

    fn mux(&mut self, condition: &Bit, then: &Bit, otherwise: &Bit) -> Result<Bit, Infallible> {
        if then == otherwise {
            return Ok(then.clone());
        }
        self.connect(Connective::Ite([condition, then, otherwise].map(Bit::clone)))
    }

    fn majority(&mut self, a: &Bit, b: &Bit, c: &Bit) -> Result<Bit, Infallible> {
        match [(a, b, c), (b, a, c), (c, a, b)].into_iter().find(|(x, ..)| x.literal().is_none()) {
            Some((Bit::Constant(true), y, z)) => self.or(y, z),
            Some((_, y, z)) => self.and(y, z),
            None => self.connect(Connective::Majority([a, b, c].map(Bit::clone))),
        }
    }
}

impl Inputs for Encoder {
    fn input(&mut self) -> Result<Bit, Infallible> {
        Ok(self.clauses.input(iter::empty()).into())
    }
}
