//! Gaussian elimination modulo 2^width, on the asserted equations that are linear in the unknowns.
//!
//! Only odd coefficients are invertible, so only they can be pivots. The result is triangular: an
//! equation mentions no pivot of an earlier one, which lets all of them be substituted at once.

use indexmap::IndexMap;

use super::LONGEST_FOLD;
use super::equations::IsUnknown;
use super::linear::Linear;
use crate::ir::{Op, Term, Terms, term};

/// Elimination fills rows, so its cost is cubic in this.
const LONGEST_ROW: usize = 256;

pub(super) fn triangulate(terms: &mut Terms, assertions: &mut [Term], is_unknown: IsUnknown<'_>) {
    let mut pivots: IndexMap<Term, Linear> = IndexMap::new();
    for assertion in assertions {
        let Some(row) = row(terms, *assertion, is_unknown).and_then(|row| reduce(row, &pivots))
        else {
            continue;
        };
        let solution = (row.summands().filter(|(_, coefficient)| coefficient.bit(0)))
            .max_by_key(|(_, coefficient)| coefficient.is_one() || coefficient.is_ones())
            .and_then(|(pivot, _)| Some((pivot, row.solve_for(pivot)?)));
        *assertion = match solution {
            Some((pivot, value)) => {
                let equation = term!(terms, (Eq pivot {value.to_term(terms)}));
                pivots.insert(pivot, value);
                equation
            }
            None => row.to_equation(terms),
        };
    }
}

/// Equations without a scaled unknown are left to plain substitution, which keeps their sharing.
fn row(terms: &Terms, assertion: Term, is_unknown: IsUnknown<'_>) -> Option<Linear> {
    let [x, y] = terms.as_op(Op::Eq, assertion)?;
    terms.sort(x).width().filter(|width| width.bits() <= LONGEST_FOLD)?;
    let row = Linear::of_long_difference(terms, x, y, 4 * LONGEST_ROW);
    let is_linear = row.summands().all(|(summand, _)| is_unknown(terms, summand));
    let is_scaled = row.summands().any(|(_, k)| k.bit(0) && !k.is_one() && !k.is_ones());
    (is_linear && is_scaled).then_some(row)
}

/// Takes earlier pivots first, since their values mention only later ones.
fn reduce(mut row: Linear, pivots: &IndexMap<Term, Linear>) -> Option<Linear> {
    for _ in 0..LONGEST_ROW {
        let first = row.summands().filter_map(|(summand, _)| pivots.get_index_of(&summand)).min();
        let Some((&pivot, value)) = first.and_then(|index| pivots.get_index(index)) else {
            return (row.length() <= LONGEST_ROW).then_some(row);
        };
        row.substitute(pivot, value);
    }
    None
}
