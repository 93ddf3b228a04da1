//! The choices that a caller has when solving.

use std::num::NonZeroUsize;
use std::time::Duration;

use clap::ValueEnum;

use super::{BddOptions, LazyOptions};
use crate::budget::Budget;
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
    /// Search the Boolean structure, and reason about words on one path at a time
    Lazy,
    /// Binary decision diagrams with approximations, for quantifiers
    Bdd,
    /// Quantifier instantiation, also for functions
    Qi,
    /// Automata over bit positions, in time that hardly depends on the width
    Wide,
}

impl Engine {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Eager => "eager",
            Self::Lazy => "lazy",
            Self::Bdd => "bdd",
            Self::Qi => "qi",
            Self::Wide => "wide",
        }
    }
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
    /// The most resident bytes of the whole process.
    pub memory: Option<u64>,
    /// How many cores may work at once; all of the machine's by default.
    pub threads: Option<NonZeroUsize>,
    /// The choices of the BDD engine.
    pub bdd: BddOptions,
    /// The choices of the lazy engine.
    pub lazy: LazyOptions,
}

impl Default for SolveOptions {
    fn default() -> Self {
        let (engine, timeout, memory, threads, bdd, lazy) = Default::default();
        Self { engine, simplify: Simplify::Full, timeout, memory, threads, bdd, lazy }
    }
}

impl SolveOptions {
    pub(crate) fn budget(&self) -> Budget {
        let threads = self.threads.or_else(|| std::thread::available_parallelism().ok());
        let budget = Budget::new(threads.unwrap_or(NonZeroUsize::MIN), self.memory);
        self.timeout.into_iter().fold(budget, Budget::with_timeout)
    }
}
