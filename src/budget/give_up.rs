//! The typed reasons for giving a job up.

use std::convert::Infallible;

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

impl From<Infallible> for GiveUp {
    fn from(never: Infallible) -> Self {
        match never {}
    }
}
