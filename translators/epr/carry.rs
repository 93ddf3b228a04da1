//! The two styles of EPR.

/// How EPR encodes the carries of sums and comparisons.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Carry {
    /// Trees over the digits of the index: larger, but provers can finish
    #[default]
    Tree,
    /// A chain over the successor relation: smallest, but a prover must walk it bit by bit
    Ripple,
}
