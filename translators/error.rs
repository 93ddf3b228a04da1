//! Why a translation failed.

use std::io;

use crate::blast::BlastError;
use crate::lower::ReduceError;
use crate::lower::sorts::SortsError;

/// Why a formula was not translated.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum TranslateError {
    /// The target cannot express the formula. The message says what to use instead.
    #[error("{0}")]
    Unsupported(String),
    /// The output would be too large. The message says what to use instead.
    #[error("{0}")]
    TooLarge(String),
    /// A limit was reached.
    #[error("the translation stopped: {0}")]
    Stopped(#[from] crate::GiveUp),
    /// The output could not be written.
    #[error(transparent)]
    Io(#[from] io::Error),
}

impl From<ReduceError> for TranslateError {
    fn from(error: ReduceError) -> Self {
        let message = format!("{error}; `--to smt2` can express them");
        match error {
            ReduceError::Quantified | ReduceError::QuantifiedArray | ReduceError::ArrayArgument => {
                Self::Unsupported(message)
            }
            ReduceError::Stopped(reason) => reason.into(),
            ReduceError::TooManyGates(_) => Self::TooLarge(format!("{error}; use `--to epr`")),
            ReduceError::TooLarge => Self::TooLarge(message),
        }
    }
}

impl From<SortsError> for TranslateError {
    fn from(error: SortsError) -> Self {
        match error {
            SortsError::Arrays(error) => error.into(),
            SortsError::Stopped(reason) => Self::Stopped(reason),
            _ => Self::Unsupported(format!("{error}; `--to smt2` can express it")),
        }
    }
}

impl From<BlastError> for TranslateError {
    fn from(error: BlastError) -> Self {
        match error {
            BlastError::Stopped(reason) => Self::Stopped(reason),
            BlastError::TooLarge { .. } => {
                Self::TooLarge(format!("{error}; use `--to epr`, which stays small at any width"))
            }
            BlastError::Quantifier | BlastError::Function => {
                Self::Unsupported(format!("{error}; `--to smt2` can express them"))
            }
        }
    }
}
