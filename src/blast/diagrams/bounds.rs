//! Three-valued bits, after Jonáš and Strejček, "Abstraction of Bit-Vector Operations for BDD-Based
//! SMT Solvers". Here a bit may also be known under some assignments and unknown under others.

use std::ops::Not;

use crate::bdd::Bdd;

/// A Boolean function of which two bounds are known: `must` implies it, and it implies `may`.
#[derive(Clone, Debug)]
pub(crate) struct Bounds {
    pub(crate) must: Bdd,
    pub(crate) may: Bdd,
}

impl Bounds {
    pub(super) fn exactly(function: Bdd) -> Self {
        Self { must: function.clone(), may: function }
    }

    pub(super) fn is_exact(&self) -> bool {
        self.must == self.may
    }

    pub(super) fn is_unknown(&self) -> bool {
        self.must.is_false() && self.may.is_true()
    }

    pub(super) fn as_constant(&self) -> Option<bool> {
        self.must.as_constant().filter(|_| self.is_exact())
    }

    pub(super) fn negated_if(self, is_negated: bool) -> Self {
        if is_negated { !self } else { self }
    }
}

impl Not for Bounds {
    type Output = Self;

    fn not(self) -> Self {
        Self { must: !self.may, may: !self.must }
    }
}
