//! Decision procedures. Each takes simplified assertions over the core operators and a budget, and
//! returns a verdict or its reason for giving up.

mod bdd;
mod coarse;
mod eager;
mod ground;
mod incremental;
mod lazy;
mod local;
mod options;
mod portfolio;
mod qi;
mod race;
mod sat;
mod solve;
mod stats;
mod verdict;
mod wide;

pub use bdd::options::*;
pub(crate) use incremental::{Incremental, unsat_core};
pub use lazy::options::*;
pub use options::{Engine, SolveOptions};
pub use solve::{Answer, Solution};
pub use stats::Stats;
pub(crate) use verdict::Verdict;
pub(crate) use wide::Search as WideSearch;
