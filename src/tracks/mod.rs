//! A linear formula as a machine that reads one position of its words at a time.
//!
//! Away from the offsets that it mentions, such a formula does the same at every bit: it is a
//! finite automaton whose state is its carries, comparison flags and delayed bits.
//!
//! `fragment` turns the formula into a `circuit` of tracks and `wire`s. `layout` covers the uniform
//! stretches with `band`s, and the few bits between them are `seams`. The formula is satisfiable
//! just if the seams are, with each band leading from its entry to its exit in exactly its length.

mod band;
mod circuit;
mod fragment;
mod layout;
mod seams;
mod wire;

pub(crate) use self::band::{Band, Given, Signal, Step};
use self::circuit::Circuit;
pub(crate) use self::fragment::first_outside;
use self::layout::Layout;
pub(crate) use self::seams::{Ends, Seams};
use crate::budget::{Budget, GiveUp};
use crate::ir::{Term, Terms};

/// Why a formula has no machine.
#[derive(Debug)]
pub(crate) enum Refusal {
    /// It has this, which is outside the linear fragment.
    Outside(String),
    /// Too many bits are left to the seams.
    TooFine,
    Stopped(GiveUp),
}

impl From<GiveUp> for Refusal {
    fn from(reason: GiveUp) -> Self {
        Self::Stopped(reason)
    }
}

impl Refusal {
    /// The reason, for a user who has asked for `method`.
    pub(crate) fn explain(self, method: &str) -> GiveUp {
        GiveUp::Declined(match self {
            Self::Outside(what) => format!("{method} does not handle {what}"),
            Self::TooFine => format!(
                "the offsets of `extract`, `concat` and shifts cut the words too finely for {method}"
            ),
            Self::Stopped(reason) => return reason,
        })
    }
}

pub(crate) struct Machine {
    circuit: Circuit,
    layout: Layout,
}

impl Machine {
    /// `assertions` must be lowered. No band is shorter than `shortest`.
    pub(crate) fn new(
        terms: &Terms,
        assertions: &[Term],
        shortest: u64,
        budget: &Budget,
    ) -> Result<Self, Refusal> {
        let circuit = fragment::translate(terms, assertions, budget)?;
        let layout = Layout::new(&circuit, shortest, budget)?;
        Ok(Self { circuit, layout })
    }

    /// Whether lowered assertions are in the fragment. It takes linear time. Their offsets may
    /// still cut the words too finely.
    pub(crate) fn fits(terms: &Terms, assertions: &[Term]) -> bool {
        fragment::translate(terms, assertions, &Budget::unlimited()).is_ok()
    }

    pub(crate) fn bands(&self) -> &[Band] {
        &self.layout.bands
    }

    pub(crate) fn track_count(&self) -> usize {
        self.circuit.tracks().len()
    }

    pub(crate) fn seam_bits(&self) -> u64 {
        self.layout.seam_bits
    }
}
