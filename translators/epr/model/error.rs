//! What can be wrong with a prover's model.

use crate::budget::GiveUp;

/// Why a prover's model cannot be used.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum ModelError {
    #[error("the model is cut off: the answer ends on line {0}, before the model does")]
    CutOff(usize),
    #[error("cannot read the model at line {line}, column {column} of the answer: {cause}")]
    Malformed { line: usize, column: usize, cause: String },
    #[error("the model defines no predicate")]
    Empty,
    #[error("the model is false: `one` must hold of `l`, and not of `o`")]
    MixedDigits,
    #[error("the model gives `{predicate}` {found} arguments, and the encoded file {expected}")]
    Arity { predicate: String, found: usize, expected: usize },
    #[error("the model makes an atom of `{0}` both true and false")]
    Contradictory(String),
    #[error("the model defines `{0}` with a variable that nothing binds")]
    Unbound(String),
    #[error("reading the model stopped: {0}")]
    Stopped(#[from] GiveUp),
}
