//! Truth values of a SAT solver's variables, in the order in which they were given.

use crate::blast::Literal;

pub(super) fn variable(literal: Literal) -> usize {
    literal.number().unsigned_abs() as usize
}

/// `literal` if `truth`, and otherwise its negation.
pub(super) fn signed(literal: Literal, truth: bool) -> Literal {
    if truth { literal } else { !literal }
}

#[derive(Default)]
pub(super) struct Assignment {
    /// By variable, the literal that is true.
    current: Vec<Option<Literal>>,
    trail: Vec<Literal>,
}

impl Assignment {
    pub(super) fn value(&self, literal: Literal) -> Option<bool> {
        Some((*self.current.get(variable(literal))?)? == literal)
    }

    /// Does nothing if the variable has a value.
    pub(super) fn assign(&mut self, literal: Literal) {
        let variable = variable(literal);
        if variable >= self.current.len() {
            self.current.resize(variable + 1, None);
        }
        if self.current[variable].is_none() {
            self.current[variable] = Some(literal);
            self.trail.push(literal);
        }
    }

    pub(super) fn trail(&self) -> &[Literal] {
        &self.trail
    }

    pub(super) fn truncate(&mut self, length: usize) {
        for literal in self.trail.drain(length..) {
            self.current[variable(literal)] = None;
        }
    }
}
