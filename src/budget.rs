//! Limits on a job, and the typed reasons for giving it up.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// Why a job ended without an answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum GiveUp {
    /// The time limit passed.
    #[error("timeout")]
    Timeout,
    /// The job needs more memory than it may have.
    #[error("memout")]
    Memory,
    /// The job was stopped from outside.
    #[error("interrupted")]
    Interrupted,
    /// The method does not apply to this formula, for the reason given.
    #[error("{0}")]
    Declined(String),
}

/// What a job may spend. Clones share their stop flag.
#[derive(Clone, Debug, Default)]
pub(crate) struct Budget {
    deadline: Option<Instant>,
    stop: Arc<AtomicBool>,
}

impl Budget {
    pub(crate) fn unlimited() -> Self {
        Self::default()
    }

    pub(crate) fn with_timeout(mut self, timeout: Duration) -> Self {
        self.deadline = Instant::now().checked_add(timeout);
        self
    }

    pub(crate) fn stop(&self) {
        self.stop.store(true, Ordering::Relaxed);
    }

    /// Long loops call this about once a millisecond. It reads the clock, so the tightest loops
    /// count steps between calls.
    pub(crate) fn check(&self) -> Result<(), GiveUp> {
        if self.stop.load(Ordering::Relaxed) {
            return Err(GiveUp::Interrupted);
        }
        match self.deadline {
            Some(deadline) if Instant::now() >= deadline => Err(GiveUp::Timeout),
            _ => Ok(()),
        }
    }
}
