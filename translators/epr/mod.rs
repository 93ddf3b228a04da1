//! EPR.

/// How EPR encodes the carries of sums and comparisons.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Carry {
    /// Carry-lookahead: larger, but a proof needs one step for each level of the index
    #[default]
    Tree,
    /// A chain over the successor relation: smallest, but a prover must walk it bit by bit
    Ripple,
}

pub(super) fn write(
    _: &crate::Formula,
    _: Carry,
    _: &mut dyn std::io::Write,
) -> Result<(), super::TranslateError> {
    Err(super::TranslateError::Unsupported("this target is not built yet".into()))
}
