//! Circuits without carries.

use std::iter::zip;

use crate::blast::gates::{BitResult, BitsResult, Gates};

pub(crate) fn all<'a, G: Gates<Bit: 'a>>(
    gates: &mut G,
    bits: impl IntoIterator<Item = &'a G::Bit>,
) -> BitResult<G> {
    bits.into_iter().try_fold(gates.constant(true), |all, bit| gates.and(&all, bit))
}

pub(crate) fn any<'a, G: Gates<Bit: 'a>>(
    gates: &mut G,
    bits: impl IntoIterator<Item = &'a G::Bit>,
) -> BitResult<G> {
    bits.into_iter().try_fold(gates.constant(false), |any, bit| gates.or(&any, bit))
}

pub(super) fn complement<G: Gates>(gates: &mut G, x: &[G::Bit]) -> BitsResult<G> {
    x.iter().map(|bit| gates.not(bit)).collect()
}

pub(super) fn bitwise<G: Gates>(
    gates: &mut G,
    x: &[G::Bit],
    y: &[G::Bit],
    gate: impl Fn(&mut G, &G::Bit, &G::Bit) -> BitResult<G>,
) -> BitsResult<G> {
    zip(x, y).map(|(a, b)| gate(gates, a, b)).collect()
}

pub(crate) fn select<G: Gates>(
    gates: &mut G,
    condition: &G::Bit,
    then: &[G::Bit],
    otherwise: &[G::Bit],
) -> BitsResult<G> {
    bitwise(gates, then, otherwise, |gates, a, b| gates.mux(condition, a, b))
}

pub(crate) fn equal<G: Gates>(gates: &mut G, x: &[G::Bit], y: &[G::Bit]) -> BitResult<G> {
    let differences = bitwise(gates, x, y, G::xor)?;
    let differ = any(gates, &differences)?;
    gates.not(&differ)
}
