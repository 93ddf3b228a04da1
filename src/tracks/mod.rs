//! A linear formula as a machine that reads one position of its words at a time.
//!
//! Away from the offsets that it mentions, such a formula does the same at every bit: it is a
//! finite automaton whose state is its carries, comparison flags and delayed bits.
//!
//! `fragment` turns the formula into a `network` of tracks and `wire`s. `cover` covers the uniform
//! stretches with `band`s, and the few bits between them are `seams`. The formula is satisfiable
//! just if the seams are, with each band leading from its entry to its exit in exactly its length.

mod band;
mod cover;
mod fragment;
mod network;
mod refusal;
mod seams;
mod wire;

pub(crate) use self::band::{Band, Given, Signal, Step};
use self::cover::Cover;
pub(crate) use self::fragment::first_outside;
use self::network::Network;
pub(crate) use self::refusal::Refusal;
pub(crate) use self::seams::{Ends, Seams};
use crate::budget::Budget;
use crate::ir::{Term, Terms};

pub(crate) struct Machine {
    network: Network,
    cover: Cover,
}

impl Machine {
    /// `assertions` must be lowered. No band is shorter than `shortest`.
    pub(crate) fn new(
        terms: &Terms,
        assertions: &[Term],
        shortest: u64,
        budget: &Budget,
    ) -> Result<Self, Refusal> {
        let network = fragment::translate(terms, assertions, budget)?;
        let cover = Cover::new(&network, shortest, budget)?;
        Ok(Self { network, cover })
    }

    /// Whether lowered assertions are in the fragment. It takes linear time. Their offsets may
    /// still cut the words too finely.
    pub(crate) fn fits(terms: &Terms, assertions: &[Term]) -> bool {
        fragment::translate(terms, assertions, &Budget::unlimited()).is_ok()
    }

    pub(crate) fn bands(&self) -> &[Band] {
        &self.cover.bands
    }

    pub(crate) fn track_count(&self) -> usize {
        self.network.tracks().len()
    }

    pub(crate) fn seam_bits(&self) -> u64 {
        self.cover.seam_bits
    }
}
