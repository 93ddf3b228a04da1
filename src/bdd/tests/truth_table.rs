//! Boolean functions as lists of values, with each operation spelt out as it is defined.

use crate::bdd::{Bdd, Branch, Var};

pub(super) const VARS: usize = 7;

/// Bit `row` is the value under the assignment in which variable `i` is bit `i` of `row`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct TruthTable(pub(super) u128);

pub(super) fn value_in(row: usize, var: Var) -> bool {
    row >> var.index() & 1 == 1
}

fn with_value(row: usize, var: Var, value: bool) -> usize {
    row & !(1 << var.index()) | usize::from(value) << var.index()
}

impl TruthTable {
    pub(super) fn from_fn(value: impl Fn(usize) -> bool) -> Self {
        Self((0..1 << VARS).map(|row| u128::from(value(row)) << row).sum())
    }

    pub(super) fn of(f: &Bdd) -> Self {
        let Some(Branch { var, low, high }) = f.branch() else {
            return Self(if f.is_true() { u128::MAX } else { 0 });
        };
        let test = Self::literal(var).0;
        Self(test & Self::of(&high).0 | !test & Self::of(&low).0)
    }

    pub(super) fn literal(var: Var) -> Self {
        let run = 1 << var.index();
        Self((u128::MAX / ((1 << run) + 1)) << run)
    }

    pub(super) fn at(self, row: usize) -> bool {
        self.0 >> row & 1 == 1
    }

    pub(super) fn restrict(self, values: &[(Var, bool)]) -> Self {
        let assign = |row, &(var, value): &(Var, bool)| with_value(row, var, value);
        Self::from_fn(|row| self.at(values.iter().fold(row, assign)))
    }

    pub(super) fn rename(self, pairs: &[(Var, Var)]) -> Self {
        Self::from_fn(|row| {
            let assign = |new, &(from, to): &(Var, Var)| with_value(new, from, value_in(row, to));
            self.at(pairs.iter().fold(row, assign))
        })
    }

    pub(super) fn exists(self, vars: &[Var]) -> Self {
        vars.iter().fold(self, |f, &var| {
            Self(f.restrict(&[(var, false)]).0 | f.restrict(&[(var, true)]).0)
        })
    }

    pub(super) fn depends_on(self, var: Var) -> bool {
        self.exists(&[var]) != self
    }
}
