//! A machine as a sequential circuit, after Fröhlich, Kovásznai and Biere, "Efficiently Solving
//! Bit-Vector Problems Using Model Checkers".
//!
//! In the first cycle the inputs guess the unknowns of the seams, and latches take each band's
//! entry, exit and length. Then each band takes a step in each cycle, and counts down. The output
//! is true once all have arrived at their exits with nothing violated on the way.
//!
//! A step that leaves the state as it was could be repeated at will, so after one the inputs may
//! clear any bits of the counter. That admits no new end. It spares a model checker from showing,
//! frame after frame, only that the counter is not yet zero; and it makes most witnesses short.

use std::iter::zip;

use crate::blast::gates::{Gates, Inputs};
use crate::blast::{Aig, Basis, Edge, circuits};
use crate::budget::{Budget, GiveUp};
use crate::ir::{BitVector, Op, Width};
use crate::tracks::{Band, Ends, Given, Machine, Seams, Step};
use crate::translators::numbered::{Latch, Numbered};

pub(super) fn count_down(machine: &Machine, budget: &Budget) -> Result<Numbered, GiveUp> {
    let mut aig = Aig::new(Basis::And);
    aig.set_budget(budget);
    let (has_started, is_alive) = (aig.input()?, aig.input()?);
    let seams = Seams::new(&mut aig, machine, budget)?;
    let latches = vec![Latch { now: has_started, next: Edge::TRUE }];
    let mut circuit = Sequential { aig, latches, has_started };

    let (mut stays_alive, mut output) = (vec![is_alive], vec![is_alive]);
    for band in machine.bands() {
        let Progress { is_allowed, has_arrived } = circuit.run(band, &seams)?;
        stays_alive.push(is_allowed);
        output.push(has_arrived);
    }
    let seams_hold = circuits::all(&mut circuit.aig, &seams.required)?;
    let stays_alive = circuits::all(&mut circuit.aig, &stays_alive)?;
    circuit.latch(&[is_alive], &[seams_hold], &[stays_alive])?;
    let output = circuits::all(&mut circuit.aig, &output)?;
    Ok(Numbered::sequential(&circuit.aig, &circuit.latches, output))
}

struct Sequential {
    aig: Aig,
    /// All are false in the first cycle.
    latches: Vec<Latch>,
    has_started: Edge,
}

/// How a band stands in the present cycle.
struct Progress {
    is_allowed: Edge,
    has_arrived: Edge,
}

impl Sequential {
    fn run(&mut self, band: &Band, seams: &Seams<Edge>) -> Result<Progress, GiveUp> {
        let Ends { entry, exit } = seams.ends(band, &band.state());
        let parameters = &self.remember(&seams.entry(band, &band.parameters()))?;
        let exit = self.remember(&exit)?;
        let (state, inputs) = (&self.bits(entry.len())?, &self.bits(band.inputs().len())?);
        let Step { required, next } =
            band.step(&mut self.aig, Given { parameters, state, inputs })?;

        let is_repeatable = circuits::equal(&mut self.aig, state, &next)?;
        let is_running = self.counter(band.length, is_repeatable)?;
        let next = circuits::select(&mut self.aig, &is_running, &next, state)?;
        self.latch(state, &entry, &next)?;

        let aig = &mut self.aig;
        let (holds, is_at_exit) =
            (circuits::all(aig, &required)?, circuits::equal(aig, state, &exit)?);
        Ok(Progress {
            is_allowed: aig.or(&!is_running, &holds)?,
            has_arrived: aig.and(&!is_running, &is_at_exit)?,
        })
    }

    /// Counts from `steps` down to zero, and says whether any are left.
    fn counter(&mut self, steps: u64, may_skip: Edge) -> Result<Edge, GiveUp> {
        let width = Width::of(u64::from(steps.ilog2()) + 1);
        let [first, one] = [steps, 1]
            .map(|number| circuits::value(&self.aig, &BitVector::new(width, number).into()));
        let (left, cleared) = (self.bits(first.len())?, self.bits(first.len())?);
        let aig = &mut self.aig;
        let is_running = circuits::any(aig, &left)?;
        let mut next = circuits::apply(aig, Op::Sub, &[&left, &one])?;
        for (bit, is_cleared) in zip(&mut next, &cleared) {
            let is_skipped = aig.and(&may_skip, is_cleared)?;
            *bit = circuits::all(aig, &[*bit, is_running, !is_skipped])?;
        }
        self.latch(&left, &first, &next)?;
        Ok(is_running)
    }

    /// Latches that keep what `first` is in the first cycle.
    fn remember(&mut self, first: &[Edge]) -> Result<Vec<Edge>, GiveUp> {
        let kept = self.bits(first.len())?;
        self.latch(&kept, first, &kept)?;
        Ok(kept)
    }

    /// Makes latches of `bits`. They take `first` in the first cycle, and `later` in the others.
    fn latch(&mut self, bits: &[Edge], first: &[Edge], later: &[Edge]) -> Result<(), GiveUp> {
        let next = circuits::select(&mut self.aig, &self.has_started, later, first)?;
        self.latches.extend(zip(bits, next).map(|(&now, next)| Latch { now, next }));
        Ok(())
    }

    /// Inputs, unless they are made latches.
    fn bits(&mut self, count: usize) -> Result<Vec<Edge>, GiveUp> {
        (0..count).map(|_| self.aig.input()).collect()
    }
}
