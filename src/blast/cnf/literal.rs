//! Literals, and where clauses go.

use std::num::NonZeroI32;
use std::ops::Not;

/// A variable or its negation, numbered as in DIMACS.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Literal(NonZeroI32);

impl Literal {
    pub(crate) fn new(number: i32) -> Self {
        Self(NonZeroI32::new(number).expect("variables are numbered from 1"))
    }

    pub(crate) fn number(self) -> i32 {
        self.0.get()
    }
}

impl Not for Literal {
    type Output = Self;

    fn not(self) -> Self {
        Self(-self.0)
    }
}

/// Takes clauses, and may stop the encoding with an error.
pub(crate) trait ClauseSink<Error>: FnMut(&[Literal]) -> Result<(), Error> {}

impl<Error, F: FnMut(&[Literal]) -> Result<(), Error>> ClauseSink<Error> for F {}
