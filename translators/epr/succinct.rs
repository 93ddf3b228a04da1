//! A [`Machine`] as clauses that have no index for the position. The seams are propositions, and
//! each band is a relation between states, which is squared until it has the band's length.

use std::io::Write;

use itertools::Itertools;

use super::logic::{Bit, Gate, TptpWriter};
use super::words::{Encoder, Transition};
use crate::budget::Budget;
use crate::tracks::{Band, Ends, Given, Machine, Seams, Step};
use crate::translators::header::Header;
use crate::translators::{EprCounts, TranslateError};

/// Each squaring takes bytes in proportion to the square of a band's state. This is a few hundred MB.
const MOST_SQUARED_STATE_BITS: usize = 1 << 22;

/// A step may have so many more inputs than state bits before they are witnesses, not variables.
const SPARE_INPUTS: usize = 4;

/// The proposition for the unknown of the seams that has this number.
pub(crate) fn unknown_name(number: usize) -> String {
    format!("x{number}")
}

pub(crate) fn write(
    machine: &Machine,
    header: &Header,
    budget: &Budget,
    out: &mut impl Write,
) -> Result<EprCounts, TranslateError> {
    refuse_too_large(machine)?;
    let mut encoder = Encoder::default();
    let seams = Seams::new(&mut encoder, machine, budget)?;
    seams.required.iter().for_each(|bit| encoder.clauses.assert(bit));
    for band in machine.bands() {
        budget.check()?;
        let step = transition(&mut encoder, band, &seams.entry(band, &band.parameters()));
        let Ends { entry, exit } = seams.ends(band, &band.state());
        encoder.assert_run(&step, band.length, &entry, &exit);
    }
    let clauses = encoder.finish(budget)?;

    let mut tptp = TptpWriter::new(&clauses);
    for (number, unknown) in seams.unknowns.iter().filter_map(Bit::literal).enumerate() {
        assert_eq!(tptp.name(unknown.predicate).to_string(), unknown_name(number));
    }
    header.write_options('%', out)?;
    header.write_release('%', out)?;
    tptp.write(out)?;
    Ok(clauses.counts())
}

fn transition(encoder: &mut Encoder, band: &Band, parameters: &[Bit]) -> Transition {
    let (state_bits, input_bits) = (band.state().len(), band.inputs().len());
    let [state, target] = [state_bits; 2].map(|bits| encoder.variable(bits as u64));
    let variables = |bits: &[Bit]| bits.iter().flat_map(Bit::variables).collect_vec();
    let (from, to) = (variables(&state), variables(&target));
    // Variables leave a prover nothing to guess, but each doubles the instances.
    let (inputs, tried) = if input_bits <= state_bits + SPARE_INPUTS {
        let inputs = encoder.variable(input_bits as u64);
        let tried = variables(&inputs);
        (inputs, tried)
    } else {
        let witness = |_| encoder.witness(1, [&from[..], &to].concat()).bit;
        ((0..input_bits).map(witness).collect(), Vec::new())
    };
    let Ok(Step { mut required, next }) =
        band.step(encoder, Given { parameters, state: &state, inputs: &inputs });
    required.push(encoder.has_values(&to, &next));
    let is_allowed = encoder.clauses.gate(Gate::and(required));
    Transition { leads: encoder.exists(&tried, is_allowed, true), from, to }
}

fn refuse_too_large(machine: &Machine) -> Result<(), TranslateError> {
    let size = |band: &Band| band.state().len().pow(2) * band.length.ilog2() as usize;
    if machine.bands().iter().map(size).sum::<usize>() <= MOST_SQUARED_STATE_BITS {
        return Ok(());
    }
    Err(TranslateError::TooLarge(format!(
        "succinct EPR grows with the square of the {} bits that the formula must remember; \
         use `--to epr` without `--succinct`, or `--to qdimacs` with it",
        machine.bands().iter().map(|band| band.state().len()).sum::<usize>()
    )))
}
