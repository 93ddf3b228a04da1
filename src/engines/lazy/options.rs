//! The choices of the `lazy` engine.

/// The choices of the `lazy` engine. Start from the default and set fields.
#[derive(Clone, Debug, Default, clap::Args)]
#[non_exhaustive]
pub struct LazyOptions {}
