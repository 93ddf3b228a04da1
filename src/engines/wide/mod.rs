//! Decides linear formulas over words of any width, in time that does not grow with the width.
//!
//! The formula becomes a [`Machine`], whose seams go to the SAT solver. `search` has each `crossing`
//! check the states at the two ends of its band, by following the `orbit` of the band's `automaton`
//! until it repeats.

mod automaton;
mod crossing;
mod orbit;
mod search;
#[cfg(test)]
mod tests;

pub(crate) use self::search::Search;
use super::{Stats, Verdict};
use crate::budget::{Budget, GiveUp};
use crate::ir::{Features, Term, Terms};
use crate::tracks::Machine;

/// A shorter stretch is cheaper as gates than as an automaton.
const SHORTEST_BAND: u64 = 64;

/// Whether the assertions are in the fragment. It takes linear time. `solve` may still decline, if
/// offsets cut the words too finely.
pub(super) fn fits(terms: &Terms, assertions: &[Term]) -> bool {
    let foreign = Features::QUANTIFIER | Features::CALL | Features::ABSTRACT;
    !terms.any_has(assertions, foreign) && Machine::fits(terms, assertions)
}

/// Whether one of `parts` is wide enough for a band. Without one, the engine only bit-blasts.
pub(super) fn has_long_word(terms: &Terms, parts: &[Term]) -> bool {
    parts
        .iter()
        .any(|&part| terms.sort(part).width().is_some() && terms.bits(part) >= 2 * SHORTEST_BAND)
}

pub(super) fn solve(
    terms: &mut Terms,
    assertions: &[Term],
    budget: &Budget,
    stats: &mut Stats,
) -> Result<Verdict, GiveUp> {
    solve_with_bands_from(SHORTEST_BAND, terms, assertions, budget, stats)
}

/// No band is shorter than `shortest`, which lets narrow words test the automata.
fn solve_with_bands_from(
    shortest: u64,
    terms: &mut Terms,
    assertions: &[Term],
    budget: &Budget,
    stats: &mut Stats,
) -> Result<Verdict, GiveUp> {
    let machine = Machine::new(terms, assertions, shortest, budget)
        .map_err(|refusal| refusal.explain("the wide engine"))?;
    stats.add("wide.tracks", machine.track_count() as u64);
    stats.add("wide.bands", machine.bands().len() as u64);
    stats.add("wide.seam-bits", machine.seam_bits());
    Search::new(terms, &machine, budget)?.run(terms, &[], stats)
}
