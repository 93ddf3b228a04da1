//! The choices of the `bdd` engine.

/// The choices of the `bdd` engine. Start from the default and set fields.
#[derive(Clone, Debug, Default, clap::Args)]
#[non_exhaustive]
pub struct BddOptions {}
