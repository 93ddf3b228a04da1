//! One step of a band, in any kind of gate.

use std::iter::zip;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::{Band, Signal, Tap};
use crate::blast::gates::Gates;

/// What a band has at hand in a step, each part in the order in which the band lists it.
#[derive(Clone, Copy)]
pub(crate) struct Given<'a, Bit> {
    pub(crate) parameters: &'a [Bit],
    pub(crate) state: &'a [Bit],
    pub(crate) inputs: &'a [Bit],
}

pub(crate) struct Step<Bit> {
    /// The step is allowed if all of these hold.
    pub(crate) required: Vec<Bit>,
    /// The state after it.
    pub(crate) next: Vec<Bit>,
}

impl Band {
    /// The bits from outside, which are the same in all steps.
    pub(crate) fn parameters(&self) -> Vec<Signal> {
        let signals = self.lanes.iter().flat_map(|lane| &lane.taps).filter_map(|tap| tap.signal);
        signals.filter(|signal| matches!(signal, Signal::Parameter(_))).unique().collect()
    }

    /// The bits that the lanes remember, youngest first.
    pub(crate) fn state(&self) -> Vec<Signal> {
        let lanes = self.lanes.iter().enumerate();
        let cells = lanes.flat_map(|(lane, of)| (1..=of.memory).map(move |age| (age, lane)));
        cells.sorted().map(|(age, lane)| Signal::Lane { lane, age }).collect()
    }

    /// The present bits of the unknown words.
    pub(crate) fn inputs(&self) -> Vec<Signal> {
        self.lanes.iter().positions(|lane| lane.taps.is_empty()).map(Signal::present).collect()
    }

    pub(crate) fn step<G: Gates>(
        &self,
        gates: &mut G,
        given: Given<'_, G::Bit>,
    ) -> Result<Step<G::Bit>, G::Error> {
        let state = self.state();
        let signals = [self.parameters(), state.clone(), self.inputs()].concat();
        let values = [given.parameters, given.state, given.inputs].concat();
        assert_eq!(signals.len(), values.len());
        let mut bits: FxHashMap<Signal, G::Bit> = zip(signals, values).collect();
        let mut required = Vec::new();
        for (number, lane) in self.lanes.iter().enumerate() {
            let [select, then, otherwise] = &lane.taps[..] else { continue };
            let mut read = |tap: &Tap| {
                let bit = tap.signal.map_or_else(|| gates.constant(false), |s| bits[&s].clone());
                if tap.is_negated { gates.not(&bit) } else { Ok(bit) }
            };
            let (select, then, otherwise) = (read(select)?, read(then)?, read(otherwise)?);
            let bit = gates.mux(&select, &then, &otherwise)?;
            if lane.is_required {
                required.push(bit.clone());
            }
            bits.insert(Signal::present(number), bit);
        }
        let next = state.iter().map(|cell| bits[&cell.incoming()].clone()).collect();
        Ok(Step { required, next })
    }
}

impl Signal {
    fn present(lane: usize) -> Self {
        Self::Lane { lane, age: 0 }
    }

    /// What this will be after a step.
    fn incoming(self) -> Self {
        match self {
            Self::Lane { lane, age } => Self::Lane { lane, age: age - 1 },
            parameter => parameter,
        }
    }
}
