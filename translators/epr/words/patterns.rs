//! Sets of indices, and relations between them, as patterns of digits.

use super::index::{Block, Index, transposed};
use crate::translators::epr::logic::{Arg, Bit};

/// The positions of `block` at which `guard` holds.
#[derive(Clone)]
pub(super) struct Subset {
    pub(super) block: Block,
    pub(super) guard: Bit,
}

/// The instances of `low` and `high` for which `guard` holds.
#[derive(Clone)]
pub(super) struct Pairs {
    pub(super) low: Index,
    pub(super) high: Index,
    pub(super) guard: Bit,
}

impl Pairs {
    /// The same relation between rows.
    pub(super) fn of_rows(&self) -> Self {
        let of_row = |arg: &Arg| arg.substitute(|variable| Arg::Variable(transposed(variable)));
        let [low, high] = [&self.low, &self.high].map(|index| index.iter().map(of_row).collect());
        Self { low, high, guard: self.guard.transposed() }
    }

    pub(super) fn extended(&self, low: Option<Arg>, high: Arg) -> Self {
        let mut pairs = self.clone();
        pairs.low.extend(low);
        pairs.high.push(high);
        pairs
    }
}

/// The relation `high = low + distance`, without overflow, where `low_digits <= high_digits`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Offset {
    pub(super) distance: u64,
    pub(super) low_digits: u32,
    pub(super) high_digits: u32,
}

impl Offset {
    /// How many digits of `low` a carry can pass through.
    pub(super) fn changing_digits(self) -> u32 {
        self.low_digits - self.shared_digits()
    }

    /// How many of the lowest digits are the same on both sides.
    pub(super) fn shared_digits(self) -> u32 {
        self.distance.trailing_zeros().min(self.low_digits)
    }
}
