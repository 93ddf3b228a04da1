//! Ever more precise approximations from one side.
//!
//! Each extension has a track of its own. If the narrowed formula is decided the wrong way, the
//! track gets more bits; if the node limit leaves it open, it gets more nodes. The track that has
//! worked least goes next. Without a node limit the narrowest does, which is the paper's schedule.

use itertools::Itertools;

use super::narrowing::Narrowing;
use super::options::BddOptions;
use super::problem::{Finding, Precision, Problem, Workshop};
use super::trial::Trials;
use crate::budget::GiveUp;
use crate::engines::Verdict;
use crate::ir::{Quantifier, Terms};

const NODE_LIMIT_GROWTH: usize = 4;
/// The track at full width waits until each other one has taken this many steps.
const FULL_WIDTH_HANDICAP: u64 = 100_000;
const UNTIL_NO_OTHER_IS_LEFT: u64 = u64::MAX / 2;

#[derive(Clone, Copy)]
struct Track {
    /// `None` at full width, where both answers are conclusive.
    narrowing: Option<Narrowing>,
    node_limit: Option<usize>,
    work: u64,
}

impl Track {
    /// The least goes next.
    fn rank(&self) -> u64 {
        match (self.node_limit, self.narrowing) {
            (Some(_), _) => self.work,
            (None, narrowing) => narrowing.map_or(u64::MAX, |narrowing| narrowing.effective),
        }
    }
}

/// Narrows the variables of one kind until the formula is decided.
pub(super) fn refine(
    terms: &mut Terms,
    problem: &Problem,
    kind: Quantifier,
    workshop: &mut Workshop<'_>,
) -> Result<Verdict, GiveUp> {
    let leaves = problem.leaves_of_kind(terms, kind);
    let full_width = leaves.iter().map(|&leaf| terms.bits(leaf)).max().unwrap_or(1);
    let is_over = kind == Quantifier::Forall;
    let mut tracks = first_tracks(kind, workshop.options);
    let mut trials = Trials::default();
    loop {
        tracks.retain(|track| track.narrowing.is_none_or(|n| n.effective < full_width));
        let next = tracks.iter().position_min_by_key(|track| track.rank()).ok_or(GiveUp::Memory)?;
        let Track { narrowing, node_limit, .. } = tracks[next];
        let precision = Precision { narrowed: narrowing.map(|n| (&leaves, n)), node_limit };
        let work_before = workshop.work;
        let finding = match problem.pass(terms, precision, workshop) {
            Err(GiveUp::Memory) => {
                tracks.remove(next);
                continue;
            }
            finding => finding?,
        };
        let (track, is_full) = (&mut tracks[next], narrowing.is_none());
        match finding {
            Finding::Model(model) if is_full || !is_over => return Ok(Verdict::Sat(model)),
            Finding::NoModel if is_full || is_over => return Ok(Verdict::Unsat),
            Finding::Model(_) | Finding::NoModel => {
                track.narrowing = narrowing.map(Narrowing::widened)
            }
            Finding::Open(_) => {
                track.node_limit = node_limit.map(|n| n.saturating_mul(NODE_LIMIT_GROWTH))
            }
        }
        if let Finding::Model(model) | Finding::Open(model) = finding
            && workshop.options.candidates
            && trials.holds(terms, problem, &model, node_limit, workshop)?
        {
            return Ok(Verdict::Sat(model));
        }
        track.work += workshop.work - work_before;
    }
}

/// Both sides end at full width, so that each is complete. One is enough to get there early.
fn first_tracks(kind: Quantifier, options: &BddOptions) -> Vec<Track> {
    let node_limit = Some(options.node_limit).filter(|&limit| limit > 0);
    let (extensions, work) = match kind {
        Quantifier::Forall => (&options.over, FULL_WIDTH_HANDICAP),
        Quantifier::Exists => (&options.under, UNTIL_NO_OTHER_IS_LEFT),
    };
    let narrow = |narrowing| Track { narrowing: Some(narrowing), node_limit, work: 0 };
    Narrowing::first_of_each(extensions)
        .map(narrow)
        .chain([Track { narrowing: None, node_limit, work }])
        .collect()
}
