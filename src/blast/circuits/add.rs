//! Ripple-carry sums, and comparisons as the borrow of a difference.

use std::iter::zip;

use super::logic::complement;
use crate::blast::gates::{BitResult, Bits, BitsResult, Gates};

pub(super) fn sum<G: Gates>(gates: &mut G, x: &[G::Bit], y: &[G::Bit]) -> BitsResult<G> {
    Ok(ripple(gates, x, y, Top::Wrap)?.0)
}

/// `x - y = ~(~x + y)`, whose carries are the borrows that `x < y` also uses.
pub(super) fn difference<G: Gates>(gates: &mut G, x: &[G::Bit], y: &[G::Bit]) -> BitsResult<G> {
    let not_x = complement(gates, x)?;
    let sum = sum(gates, &not_x, y)?;
    complement(gates, &sum)
}

/// `x - y`, and whether `x < y`.
pub(super) fn difference_and_borrow<G: Gates>(
    gates: &mut G,
    x: &[G::Bit],
    y: &[G::Bit],
) -> Result<(Bits<G>, G::Bit), G::Error> {
    let not_x = complement(gates, x)?;
    let (sum, borrow) = ripple(gates, &not_x, y, Top::CarryOut)?;
    Ok((complement(gates, &sum)?, borrow))
}

pub(super) fn unsigned_less<G: Gates>(gates: &mut G, x: &[G::Bit], y: &[G::Bit]) -> BitResult<G> {
    zip(x, y).try_fold(gates.constant(false), |below, (a, b)| borrow(gates, a, b, &below))
}

/// The sign bits count the other way round.
pub(super) fn signed_less<G: Gates>(gates: &mut G, x: &[G::Bit], y: &[G::Bit]) -> BitResult<G> {
    let top = x.len() - 1;
    let below = unsigned_less(gates, &x[..top], &y[..top])?;
    borrow(gates, &y[top], &x[top], &below)
}

fn borrow<G: Gates>(gates: &mut G, a: &G::Bit, b: &G::Bit, below: &G::Bit) -> BitResult<G> {
    let not_a = gates.not(a)?;
    gates.majority(&not_a, b, below)
}

/// Whether to build the carry out of the top bit, which for a BDD is the dearest of all.
#[derive(PartialEq)]
enum Top {
    Wrap,
    CarryOut,
}

/// The sum, and the last carry that was built.
fn ripple<G: Gates>(
    gates: &mut G,
    x: &[G::Bit],
    y: &[G::Bit],
    top: Top,
) -> Result<(Bits<G>, G::Bit), G::Error> {
    let mut carry = gates.constant(false);
    let mut sum = Vec::with_capacity(x.len());
    for (a, b) in zip(x, y) {
        let half = gates.xor(a, b)?;
        sum.push(gates.xor(&half, &carry)?);
        if sum.len() < x.len() || top == Top::CarryOut {
            carry = gates.majority(a, b, &carry)?;
        }
    }
    Ok((sum, carry))
}
