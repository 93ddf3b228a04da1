//! A toolchain for bit-vector logic.

mod budget;

pub use budget::GiveUp;
