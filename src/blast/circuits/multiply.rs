//! Products by shifting and adding, with as few rows as the operands allow.
//!
//! A run of one bit `b` from place `i` up to, but not including, place `j` is worth
//! `b·2^j - b·2^i`, so it needs two rows, and one if it reaches the top (Booth's recoding). That
//! shrinks constants with many ones, negative constants and sign-extended words alike.

use std::iter::zip;

use super::add::{difference, sum};
use crate::blast::gates::{BitsResult, Gates};

/// One summand of a multiplier: `±bit·2^place`.
struct Digit<Bit> {
    bit: Bit,
    place: usize,
    negative: bool,
}

pub(super) fn product<G: Gates>(gates: &mut G, x: &[G::Bit], y: &[G::Bit]) -> BitsResult<G> {
    let (x_digits, y_digits) = (digits(gates, x), digits(gates, y));
    let is_square = zip(x, y).all(|(a, b)| gates.same(a, b));
    if is_square && x_digits.iter().all(|digit| !digit.negative) {
        square(gates, x)
    } else if x_digits.len() < y_digits.len() {
        scale(gates, y, &x_digits)
    } else {
        scale(gates, x, &y_digits)
    }
}

/// The positive digits come first, so that no row is subtracted from zero without need.
fn digits<G: Gates>(gates: &G, word: &[G::Bit]) -> Vec<Digit<G::Bit>> {
    let is_zero = |bit: &G::Bit| gates.known(bit) == Some(false);
    let mut word = word.to_vec();
    let mut digits = Vec::new();
    let mut place = 0;
    while let Some(bit) = word.get(place).cloned() {
        let run = 1 + word[place + 1..].iter().take_while(|next| gates.same(&bit, next)).count();
        let end = place + run;
        if is_zero(&bit) {
            place = end;
            continue;
        }
        let negative = run > 2 || (run == 2 && end == word.len());
        digits.push(Digit { bit: bit.clone(), place, negative });
        match word.get_mut(end) {
            // In a free place, the positive half may join the next run.
            Some(next) if negative && is_zero(next) => *next = bit,
            Some(_) if negative => digits.push(Digit { bit, place: end, negative: false }),
            _ => {}
        }
        place = if negative { end } else { place + 1 };
    }
    digits.sort_by_key(|digit| digit.negative);
    digits
}

fn scale<G: Gates>(gates: &mut G, x: &[G::Bit], digits: &[Digit<G::Bit>]) -> BitsResult<G> {
    let mut total = vec![gates.constant(false); x.len()];
    for digit in digits {
        accumulate(gates, &mut total, digit, x)?;
    }
    Ok(total)
}

/// `x² = Σ x[i]·2^(2i)·(1 + 4·(x >> i+1))`, since each cross product occurs twice.
fn square<G: Gates>(gates: &mut G, x: &[G::Bit]) -> BitsResult<G> {
    let mut total = vec![gates.constant(false); x.len()];
    for (index, bit) in x.iter().enumerate().take(x.len().div_ceil(2)) {
        let row = [&[gates.constant(true), gates.constant(false)], &x[index + 1..]].concat();
        let digit = Digit { bit: bit.clone(), place: 2 * index, negative: false };
        accumulate(gates, &mut total, &digit, &row)?;
    }
    Ok(total)
}

/// Adds `digit · x` to `total`.
fn accumulate<G: Gates>(
    gates: &mut G,
    total: &mut [G::Bit],
    digit: &Digit<G::Bit>,
    x: &[G::Bit],
) -> Result<(), G::Error> {
    let high = &mut total[digit.place..];
    let row = x[..high.len()].iter().map(|bit| gates.and(bit, &digit.bit));
    let row: Vec<_> = row.collect::<Result<_, _>>()?;
    let combine = if digit.negative { difference } else { sum };
    let combined = combine(gates, high, &row)?;
    high.clone_from_slice(&combined);
    Ok(())
}
