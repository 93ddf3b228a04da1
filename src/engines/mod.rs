//! Decision procedures. Each takes simplified assertions over the core operators and a budget, and
//! returns a verdict or its reason for giving up.

mod eager;
mod options;
mod sat;
mod solve;
mod stats;
mod verdict;

pub use options::{Engine, SolveOptions};
pub use solve::{Answer, Solution};
pub use stats::Stats;
pub(crate) use verdict::Verdict;
