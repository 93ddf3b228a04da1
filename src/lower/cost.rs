//! What a reduction will at least make, counted before it makes anything.

use std::iter::Sum;

use super::{MOST_INSTANCES, ReduceError};

/// How many bits the words that a reduction makes may have together.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Room {
    Any,
    /// For a circuit, where each bit is at least a gate.
    Bits(u64),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Cost {
    instances: u128,
    bits: u128,
}

impl Cost {
    /// Of `count` axioms or choices about words of `bits` bits.
    pub(super) fn of(count: usize, bits: u64) -> Self {
        Self { instances: count as u128, bits: count as u128 * u128::from(bits) }
    }

    pub(super) fn check(self, room: Room) -> Result<(), ReduceError> {
        match room {
            _ if self.instances > MOST_INSTANCES as u128 => Err(ReduceError::TooLarge),
            Room::Bits(most) if self.bits > most.into() => Err(ReduceError::TooManyGates(most)),
            _ => Ok(()),
        }
    }
}

impl Sum for Cost {
    fn sum<Costs: Iterator<Item = Self>>(costs: Costs) -> Self {
        costs.fold(Self::default(), |sum, cost| Self {
            instances: sum.instances + cost.instances,
            bits: sum.bits + cost.bits,
        })
    }
}
