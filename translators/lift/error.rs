//! Why an answer gave no model.

use super::ModelError;
use crate::budget::GiveUp;
use crate::ir::EvalError;
use crate::translators::version::UnknownVersion;

/// Why an answer gave no model.
#[derive(Debug, thiserror::Error)]
pub(crate) enum LiftError {
    #[error("the encoded file is not EPR, DIMACS or QDIMACS from bvx")]
    UnknownFormat,
    #[error("cannot read the encoded file: {0}")]
    UnknownVersion(#[from] UnknownVersion),
    #[error("the encoded file was not made from this formula, or was changed since")]
    OtherFormula,
    #[error("the answer assigns variable {0}, which the encoded file does not have")]
    UnknownVariable(u32),
    #[error("the answer makes variable {0} both true and false")]
    Contradictory(u32),
    #[error("the answer's assignment does not satisfy the formula")]
    NotAModel,
    #[error("the assignment leaves part of the model open, and the search for it ended: {0}")]
    Incomplete(GiveUp),
    #[error("the word that the model gives `{0}` is too wide and irregular to hold")]
    Irregular(String),
    #[error(transparent)]
    Model(#[from] ModelError),
    #[error("cannot check the model: {0}")]
    Evaluation(#[from] EvalError),
}

impl LiftError {
    /// Whether the answer may be right, and only bvx cannot make a model of it.
    pub(crate) fn is_limitation(&self) -> bool {
        matches!(
            self,
            Self::Incomplete(_)
                | Self::Irregular(_)
                | Self::Model(ModelError::Stopped(_))
                | Self::Evaluation(EvalError::TooWide)
        )
    }
}
