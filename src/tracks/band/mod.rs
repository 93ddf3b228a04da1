//! Bands: equally long slices of tracks that can be computed in lockstep, each step alike.
//!
//! A band grows from one bit. Whatever that bit reads or is read by joins as a lane, and so on. A
//! bit close to one that already has a lane is taken from that lane with a delay; a distant bit of
//! the same track starts a parallel lane. All lanes then stretch up and down until one of them
//! meets a change in the wiring.

mod draft;
mod step;
mod wiring;

pub(crate) use step::{Given, Step};
pub(super) use wiring::Wiring;

use super::wire::Place;

/// In step `t`, each lane computes the bit `t` above its start. Nothing outside the band reads a
/// bit of a lane, except for those that the lane remembers after the last step.
pub(crate) struct Band {
    /// A lane reads only earlier lanes and its own past.
    pub(super) lanes: Vec<Lane>,
    pub(crate) length: u64,
}

pub(super) struct Lane {
    pub(super) start: Place,
    /// The longest delay with which the lane is read.
    pub(super) memory: u64,
    /// The operands of its multiplexer; none for an input.
    pub(super) taps: Vec<Tap>,
    /// Whether each of its bits must be set.
    pub(super) is_required: bool,
}

pub(super) struct Tap {
    /// Zero if there is none.
    pub(super) signal: Option<Signal>,
    pub(super) is_negated: bool,
}

/// A bit that is at hand in each step.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Signal {
    /// What a lane computed `age` steps ago.
    Lane { lane: usize, age: u64 },
    /// The same bit from outside in all steps, such as a sign or the condition of an `ite`.
    Parameter(Place),
}

/// Why no band grows from a bit.
pub(super) enum Obstacle {
    /// The wiring changes nearby.
    Boundary,
    /// The offsets lead to ever more slices.
    TooManyLanes,
}
