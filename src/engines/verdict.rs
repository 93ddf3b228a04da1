//! What an engine returns.

use crate::ir::Model;

/// A decided formula. Engines return `Result<Verdict, GiveUp>`.
#[derive(Clone, Debug)]
pub(crate) enum Verdict {
    Sat(Model),
    Unsat,
}
