//! Barrel shifters: one stage for each bit of the distance that is worth less than the width.

use super::logic::any;
use crate::blast::gates::{BitsResult, Gates};

pub(super) fn left<G: Gates>(gates: &mut G, x: &[G::Bit], distance: &[G::Bit]) -> BitsResult<G> {
    let mirrored: Vec<_> = x.iter().rev().cloned().collect();
    let mut shifted = right(gates, &mirrored, distance, &gates.constant(false))?;
    shifted.reverse();
    Ok(shifted)
}

/// Shifts `fill` in at the top.
pub(super) fn right<G: Gates>(
    gates: &mut G,
    x: &[G::Bit],
    distance: &[G::Bit],
    fill: &G::Bit,
) -> BitsResult<G> {
    let (stages, beyond) = distance.split_at(x.len().next_power_of_two().ilog2() as usize);
    let mut word = x.to_vec();
    for (stage, bit) in stages.iter().enumerate() {
        for place in 0..word.len() {
            let moved = word.get(place + (1 << stage)).unwrap_or(fill);
            word[place] = gates.mux(bit, moved, &word[place])?;
        }
    }
    let too_far = any(gates, beyond)?;
    word.iter().map(|bit| gates.mux(&too_far, fill, bit)).collect()
}
