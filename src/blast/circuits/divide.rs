//! Restoring long division. The partial remainder is never longer than the part of the dividend
//! that has been read, nor than the divisor without its leading zeros, so the array is a triangle
//! or a narrow band.

use super::add::difference_and_borrow;
use super::logic::select;
use crate::blast::gates::{Bits, BitsResult, Gates};

pub(super) struct Division<G: Gates> {
    pub(super) quotient: Bits<G>,
    pub(super) remainder: Bits<G>,
}

/// A zero divisor gives all ones and the dividend, as in SMT-LIB.
pub(super) fn divide<G: Gates>(
    gates: &mut G,
    x: &[G::Bit],
    y: &[G::Bit],
) -> Result<Division<G>, G::Error> {
    let length = y.iter().rposition(|bit| gates.known(bit) != Some(false)).map_or(0, |top| top + 1);
    let set_from = any_set_from(gates, y)?;
    let (mut quotient, mut remainder) = (Vec::new(), Vec::new());
    for bit in x.iter().rev() {
        remainder.insert(0, bit.clone());
        let (reduced, borrow) = difference_and_borrow(gates, &remainder, &y[..remainder.len()])?;
        let too_small = gates.or(&borrow, &set_from[remainder.len()])?;
        remainder.truncate(length);
        remainder = select(gates, &too_small, &remainder, &reduced)?;
        quotient.push(gates.not(&too_small)?);
    }
    quotient.reverse();
    if length < x.len() {
        // The bits that were cut off are zero, unless the divisor is.
        remainder.resize(x.len(), gates.constant(false));
        remainder = select(gates, &set_from[0], &remainder, x)?;
    }
    Ok(Division { quotient, remainder })
}

/// For each place up to the width, whether `y` has a one there or above.
fn any_set_from<G: Gates>(gates: &mut G, y: &[G::Bit]) -> BitsResult<G> {
    let mut set_from = vec![gates.constant(false); y.len() + 1];
    for (place, bit) in y.iter().enumerate().rev() {
        set_from[place] = gates.or(bit, &set_from[place + 1])?;
    }
    Ok(set_from)
}
