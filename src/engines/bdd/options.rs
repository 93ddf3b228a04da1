//! The choices of the `bdd` engine.

use clap::{ArgAction, ValueEnum};

pub use crate::blast::diagrams::{BitOrder, WordOrder};

/// The choices of the `bdd` engine. Start from the default and set fields.
#[derive(Clone, Debug, PartialEq, Eq, clap::Args)]
#[non_exhaustive]
pub struct BddOptions {
    /// The computations to race
    #[arg(long = "bdd-race", value_name = "LIST", value_enum, value_delimiter = ',')]
    #[arg(default_values_t = Self::default().race)]
    pub race: Vec<Computation>,
    /// Which words are interleaved in the initial order
    #[arg(long = "bdd-order", value_name = "ORDER", value_enum, default_value_t)]
    pub order: WordOrder,
    /// Which end of a word comes first in the initial order
    #[arg(long = "bdd-bits", value_name = "ORDER", value_enum, default_value_t)]
    pub bits: BitOrder,
    /// Whether to reorder by sifting as diagrams grow
    #[arg(long = "bdd-sifting", value_name = "BOOL", action = ArgAction::Set)]
    #[arg(default_value_t = Self::default().sifting)]
    pub sifting: bool,
    /// How under-approximations narrow constants and existential variables
    #[arg(long = "bdd-under", value_name = "LIST", value_enum, value_delimiter = ',')]
    #[arg(default_values_t = Self::default().under)]
    pub under: Vec<Extension>,
    /// How over-approximations narrow universal variables
    #[arg(long = "bdd-over", value_name = "LIST", value_enum, value_delimiter = ',')]
    #[arg(default_values_t = Self::default().over)]
    pub over: Vec<Extension>,
    /// The first limit on new nodes for one bit of an approximation; 0 for no limit
    #[arg(long = "bdd-node-limit", value_name = "NODES")]
    #[arg(default_value_t = Self::default().node_limit)]
    pub node_limit: usize,
    /// Whether to try the models of over-approximations on the formula itself
    #[arg(long = "bdd-candidates", value_name = "BOOL", action = ArgAction::Set)]
    #[arg(default_value_t = Self::default().candidates)]
    pub candidates: bool,
}

impl Default for BddOptions {
    fn default() -> Self {
        use Extension::*;
        Self {
            race: vec![Computation::Exact, Computation::Under, Computation::Over],
            order: WordOrder::default(),
            bits: BitOrder::default(),
            sifting: true,
            under: vec![Zero, Sign, RightZero, Middle],
            over: vec![Sign, RightSign, Middle],
            node_limit: 1000,
            candidates: true,
        }
    }
}

/// One of the searches that the `bdd` engine races.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, ValueEnum)]
#[non_exhaustive]
pub enum Computation {
    /// The diagram of the formula itself
    Exact,
    /// Ever wider under-approximations, to find a model
    Under,
    /// Ever wider over-approximations, to refute the formula
    Over,
}

/// How a few effective bits fill a word. The examples fill six bits with `cba`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, ValueEnum)]
#[non_exhaustive]
pub enum Extension {
    /// 000cba
    Zero,
    /// ccccba
    Sign,
    /// cba000
    RightZero,
    /// cbaaaa
    RightSign,
    /// cbbbba, which reaches both the least and the greatest signed values
    Middle,
}
