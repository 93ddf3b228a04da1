//! What a search for a model returns.

use crate::ir::Model;

/// A decided formula. A search returns `Result<Verdict, GiveUp>`.
#[derive(Clone, Debug)]
pub(crate) enum Verdict {
    Sat(Model),
    Unsat,
}
