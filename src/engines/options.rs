//! The choices that a caller has when solving.

use std::time::Duration;

use clap::ValueEnum;

use crate::simplify::Simplify;

/// A decision procedure.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
#[non_exhaustive]
pub enum Engine {
    /// Choose by the formula
    #[default]
    Auto,
    /// Bit-blast the whole formula for one SAT solver
    Eager,
}

/// How to solve. Start from the default and set fields.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SolveOptions {
    /// The decision procedure.
    pub engine: Engine,
    /// How far to simplify first; fully by default.
    pub simplify: Simplify,
    /// The wall time for each query.
    pub timeout: Option<Duration>,
}

impl Default for SolveOptions {
    fn default() -> Self {
        Self { engine: Engine::Auto, simplify: Simplify::Full, timeout: None }
    }
}
