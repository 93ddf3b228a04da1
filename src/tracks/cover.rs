//! Covers the long stretches of a network with bands. The bits that are left over are its seams.

use std::ops::Range;

use super::Refusal;
use super::band::{Band, Lane, Obstacle, Wiring};
use super::network::Network;
use super::wire::{Place, TrackId};
use crate::budget::Budget;

/// The longest delays to try. A short one keeps the state small; a long one is the last resort.
const REACHES: [u64; 2] = [64, 4096];

/// Each becomes a gate.
const MOST_SEAM_BITS: u64 = 1 << 20;

pub(super) struct Cover {
    pub(super) bands: Vec<Band>,
    /// For each track, from its lowest bit up.
    lanes_of: Vec<Vec<LaneId>>,
    pub(super) seam_bits: u64,
}

/// The number of a band, and that of a lane in it.
#[derive(Clone, Copy)]
pub(super) struct LaneId {
    pub(super) band: usize,
    pub(super) lane: usize,
}

/// A stretch of one track.
pub(super) enum Part {
    Seam(Range<u64>),
    Lane(LaneId),
}

impl Cover {
    /// No band is shorter than `shortest`.
    pub(super) fn new(network: &Network, shortest: u64, budget: &Budget) -> Result<Self, Refusal> {
        let count = network.tracks().len();
        let cover = Self { bands: Vec::new(), lanes_of: vec![Vec::new(); count], seam_bits: 0 };
        let (wiring, taken) = (Wiring::new(network), vec![Vec::new(); count]);
        let mut planner = Planner { wiring, taken, shortest, cover };
        for (id, track) in network.tracks() {
            planner.plan(id, track.width, budget)?;
        }
        let mut cover = planner.cover;
        for lanes in &mut cover.lanes_of {
            lanes.sort_by_key(|&LaneId { band, lane }| cover.bands[band].lanes[lane].start);
        }
        Ok(cover)
    }

    /// The parts of a track of this width, from the lowest up.
    pub(super) fn parts(&self, track: TrackId, width: u64) -> Vec<Part> {
        let (mut parts, mut end) = (Vec::new(), 0);
        for &id in &self.lanes_of[track.0] {
            let band = &self.bands[id.band];
            let start = band.lanes[id.lane].start.index;
            parts.extend([Part::Seam(end..start), Part::Lane(id)]);
            end = start + band.length;
        }
        parts.push(Part::Seam(end..width));
        parts
    }
}

struct Planner<'a> {
    wiring: Wiring<'a>,
    /// For each track, the bits that its lanes compute or start from.
    taken: Vec<Vec<Range<u64>>>,
    shortest: u64,
    cover: Cover,
}

impl Planner<'_> {
    /// Grows a band from the middle of each gap, or halves the gap if its middle is near a seam.
    fn plan(&mut self, track: TrackId, width: u64, budget: &Budget) -> Result<(), Refusal> {
        let mut gaps = Vec::from_iter(Some(0..width));
        while let Some(gap) = gaps.pop() {
            let overlaps = |bits: &&Range<u64>| bits.start < gap.end && gap.start < bits.end;
            let length = gap.end.saturating_sub(gap.start);
            if length > 0
                && let Some(bits) = self.taken[track.0].iter().find(overlaps)
            {
                gaps.extend([bits.end..gap.end, gap.start..bits.start]);
            } else if length < self.shortest {
                self.leave(length)?;
            } else {
                budget.check()?;
                let middle = gap.start + length / 2;
                match self.grow(Place { track, index: middle }, length) {
                    Ok(band) if band.length >= self.shortest => {
                        self.adopt(band);
                        gaps.push(gap);
                    }
                    Err(Obstacle::TooManyLanes) => self.leave(length)?,
                    _ => {
                        self.leave(1)?;
                        gaps.extend([middle + 1..gap.end, gap.start..middle]);
                    }
                }
            }
        }
        Ok(())
    }

    fn grow(&self, seed: Place, room: u64) -> Result<Band, Obstacle> {
        let [short, long] = REACHES.map(|reach| reach.min(room.div_ceil(4)));
        match self.wiring.grow(seed, short, &self.taken) {
            Err(Obstacle::TooManyLanes) if long > short => {
                self.wiring.grow(seed, long, &self.taken)
            }
            outcome => outcome,
        }
    }

    fn adopt(&mut self, band: Band) {
        for (lane, Lane { start, memory, .. }) in band.lanes.iter().enumerate() {
            self.taken[start.track.0].push(start.index - memory..start.index + band.length);
            self.cover.lanes_of[start.track.0].push(LaneId { band: self.cover.bands.len(), lane });
        }
        self.cover.bands.push(band);
    }

    /// Leaves so many bits to the seams.
    fn leave(&mut self, bits: u64) -> Result<(), Refusal> {
        self.cover.seam_bits += bits;
        if self.cover.seam_bits > MOST_SEAM_BITS {
            return Err(Refusal::TooFine);
        }
        Ok(())
    }
}
