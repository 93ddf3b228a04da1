//! The researcher's jobs: benchmark families, size comparison, outside provers and campaigns.
//!
//! | Job | Start at |
//! |---|---|
//! | Make a benchmark of any width | [`Benchmark`] |
//! | Measure a formula in each format | [`Comparison`] |
//! | Decide a formula with an outside prover | [`Prover`] |
//! | Turn a SAT or QBF solver's assignment into a model | [`Witness`] |
//! | Score solvers on many files | [`Campaign`] |
//!
//! A program that ends on a signal should call [`abandon_jobs`] first.

mod campaign;
mod compare;
mod error;
mod families;
mod files;
mod language;
mod leftovers;
mod limits;
mod outside;
mod present;
mod progress;
mod status;

pub use campaign::{Campaign, Results};
pub use compare::{Comparison, Encoding, Sizes};
pub use error::Error;
pub use families::{Benchmark, Family, Identity, Parameters};
pub use files::write_file;
pub use language::Language;
pub use leftovers::abandon_jobs;
pub use limits::Limits;
pub use outside::{Claim, Prover, Verdict, Witness};
pub use present::{Format, Report};
pub use progress::Progress;
pub use status::Status;

use crate::translators::spelling;
