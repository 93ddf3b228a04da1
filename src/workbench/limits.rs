//! What a job may spend.

use std::num::NonZeroUsize;
use std::time::{Duration, Instant};

use crate::SolveOptions;
use crate::budget::Budget;

/// What one job may spend. Start from the default, which has no limits, and set fields.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// Wall time.
    pub timeout: Option<Duration>,
    /// Resident bytes: of this whole process, and of an outside prover with its descendants. A
    /// prover's can be limited only on Linux.
    pub memory: Option<u64>,
}

impl Limits {
    /// What is left of a job that began at `start`.
    pub(super) fn since(self, start: Instant) -> Self {
        Self { timeout: self.timeout.map(|whole| whole.saturating_sub(start.elapsed())), ..self }
    }

    pub(super) fn budget(self) -> Budget {
        let budget = Budget::new(NonZeroUsize::MIN, self.memory);
        self.timeout.into_iter().fold(budget, Budget::with_timeout)
    }

    pub(super) fn solve_options(self) -> SolveOptions {
        SolveOptions { timeout: self.timeout, memory: self.memory, ..SolveOptions::default() }
    }
}
