//! What Z3 reads and prints beyond the standard.

mod commands;
mod operators;

pub(super) use operators::{Z3Op, standard_name};
