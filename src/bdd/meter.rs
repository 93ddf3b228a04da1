//! Counting work, so that the budget is checked often but the clock is seldom read.

use crate::budget::{Budget, GiveUp};

/// A step costs at most a few cache misses, so this many take under a millisecond.
const STEPS_PER_CHECK: usize = 2048;

/// Arrays are filled this many elements at a time, with a check in between.
pub(super) const CHUNK: usize = 1 << 14;

/// Why an operation was cut short.
#[derive(Debug)]
pub(super) enum Stop {
    /// The variables were reordered, so the operation must start again.
    Reordered,
    /// Boxed to keep the results of the inner loops small.
    GiveUp(Box<GiveUp>),
}

impl From<GiveUp> for Stop {
    #[cold]
    fn from(reason: GiveUp) -> Self {
        Self::GiveUp(Box::new(reason))
    }
}

pub(super) struct Meter {
    pub(super) budget: Budget,
    pub(super) until_check: usize,
}

impl Meter {
    pub(super) fn new(budget: Budget) -> Self {
        Self { budget, until_check: 0 }
    }

    #[inline]
    pub(super) fn tick(&mut self) -> Result<(), GiveUp> {
        if self.until_check == 0 {
            self.budget.check()?;
            self.until_check = STEPS_PER_CHECK;
        }
        self.until_check -= 1;
        Ok(())
    }

    /// Like `vec![value; len]`, but it can be interrupted and survives a refused allocation.
    pub(super) fn filled<T: Copy>(&self, value: T, len: usize) -> Result<Vec<T>, GiveUp> {
        let mut array = Vec::new();
        self.refill(&mut array, value, len)?;
        Ok(array)
    }

    /// Like [`Self::filled`], in the memory of an existing array.
    pub(super) fn refill<T: Copy>(
        &self,
        array: &mut Vec<T>,
        value: T,
        len: usize,
    ) -> Result<(), GiveUp> {
        array.clear();
        reserve(array, len)?;
        while array.len() < len {
            self.budget.check()?;
            array.resize(len.min(array.len() + CHUNK), value);
        }
        Ok(())
    }
}

/// Makes room for `len` elements in all.
pub(super) fn reserve<T>(array: &mut Vec<T>, len: usize) -> Result<(), GiveUp> {
    array.try_reserve_exact(len.saturating_sub(array.len())).map_err(|_| GiveUp::Memory)
}
