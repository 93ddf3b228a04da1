//! The bits outside of bands, as gates of any kind. The last bits of each lane are unknowns here,
//! about which only the band can tell the truth.

use rustc_hash::FxHashMap;

use super::Machine;
use super::band::{Band, Signal};
use super::cover::{LaneId, Part};
use super::network::{Gate, Track};
use super::wire::{Place, Wire};
use crate::blast::gates::{BitResult, Gates, Inputs};
use crate::budget::{Budget, GiveUp};
use crate::ir::{BitVector, Run, Runs, Symbol};

/// The values with which a band begins, and those with which it ends.
pub(crate) struct Ends<Bit> {
    pub(crate) entry: Vec<Bit>,
    pub(crate) exit: Vec<Bit>,
}

pub(crate) struct Seams<Bit> {
    bits: FxHashMap<Place, Bit>,
    /// The bits that no gate defines, in an order that depends only on the machine.
    pub(crate) unknowns: Vec<Bit>,
    /// All of these must hold.
    pub(crate) required: Vec<Bit>,
}

impl<Bit: Clone> Seams<Bit> {
    pub(crate) fn new<G: Inputs<Bit = Bit>>(
        gates: &mut G,
        machine: &Machine,
        budget: &Budget,
    ) -> Result<Self, GiveUp>
    where
        GiveUp: From<G::Error>,
    {
        let mut seams = Self { bits: FxHashMap::default(), unknowns: vec![], required: vec![] };
        for (id, track) in machine.network.tracks() {
            budget.check()?;
            let place = |index| Place { track: id, index };
            for part in machine.cover.parts(id, track.width) {
                match part {
                    Part::Seam(bits) => {
                        bits.map(place).try_for_each(|bit| seams.define(gates, track, bit))?;
                    }
                    Part::Lane(LaneId { band, lane }) => {
                        let band = &machine.bands()[band];
                        let lane = &band.lanes[lane];
                        let end = lane.start.index + band.length;
                        let mut exit = (end - lane.memory..end).map(place);
                        exit.try_for_each(|bit| seams.guess(gates, bit))?;
                    }
                }
            }
        }
        Ok(seams)
    }

    /// What these signals of a band are before its first step.
    pub(crate) fn entry(&self, band: &Band, signals: &[Signal]) -> Vec<Bit> {
        self.after(0, band, signals)
    }

    /// What they are before the first step and after the last.
    pub(crate) fn ends(&self, band: &Band, signals: &[Signal]) -> Ends<Bit> {
        Ends { entry: self.entry(band, signals), exit: self.after(band.length, band, signals) }
    }

    /// Joins each unknown word from the `truth` of its seams and from its lanes, which
    /// `lane_bits` gives by the numbers of the band and of the lane.
    pub(crate) fn words(
        &self,
        machine: &Machine,
        mut truth: impl FnMut(&Bit) -> bool,
        lane_bits: impl Fn(usize, usize) -> Runs,
    ) -> Vec<(Symbol, BitVector)> {
        let mut words = Vec::new();
        for (id, track) in machine.network.tracks() {
            let Gate::Input(symbol) = track.gate else { continue };
            let mut bit = |index| truth(&self.bits[&Place { track: id, index }]);
            let join = |low: Runs, part| match part {
                Part::Seam(bits) => low.then(Run::repeating(bits.map(&mut bit), 1)),
                Part::Lane(LaneId { band, lane }) => low.then(lane_bits(band, lane)),
            };
            let parts = machine.cover.parts(id, track.width).into_iter();
            words.push((symbol, BitVector::from_runs(parts.fold(Runs::default(), join))));
        }
        words
    }

    fn after(&self, steps: u64, band: &Band, signals: &[Signal]) -> Vec<Bit> {
        let place = |signal: &Signal| match *signal {
            Signal::Parameter(place) => place,
            Signal::Lane { lane, age } => {
                let start = band.lanes[lane].start;
                Place { index: start.index + steps - age, ..start }
            }
        };
        signals.iter().map(|signal| self.bits[&place(signal)].clone()).collect()
    }

    fn guess<G: Inputs<Bit = Bit>>(&mut self, gates: &mut G, place: Place) -> Result<(), G::Error> {
        let bit = gates.input()?;
        self.unknowns.push(bit.clone());
        self.bits.insert(place, bit);
        Ok(())
    }

    fn define<G: Inputs<Bit = Bit>>(
        &mut self,
        gates: &mut G,
        track: &Track,
        place: Place,
    ) -> Result<(), G::Error> {
        let Gate::Mux([select, then, otherwise]) = &track.gate else {
            return self.guess(gates, place);
        };
        let mut read = |wire| self.read(gates, wire, place.index);
        let (select, then, otherwise) = (read(select)?, read(then)?, read(otherwise)?);
        let bit = gates.mux(&select, &then, &otherwise)?;
        if track.is_required {
            self.required.push(bit.clone());
        }
        self.bits.insert(place, bit);
        Ok(())
    }

    fn read<G: Gates<Bit = Bit>>(&self, gates: &mut G, wire: &Wire, index: u64) -> BitResult<G> {
        let piece = wire.piece_at(index);
        let source = piece.source_from(index).first();
        let bit = source.map_or_else(|| gates.constant(false), |from| self.bits[&from].clone());
        if piece.is_negated { gates.not(&bit) } else { Ok(bit) }
    }
}
