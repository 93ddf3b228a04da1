//! The assertion stack.

use crate::ir::Formula;
use crate::smtlib::{Command, Levels};

#[derive(Clone, Copy, Debug, Default)]
struct Mark {
    declared: usize,
    assertions: usize,
}

/// The declarations and assertions in force.
#[derive(Debug, Default)]
pub(super) struct AssertionStack {
    pub(super) formula: Formula,
    levels: Levels<Mark>,
}

impl AssertionStack {
    /// Carries out a command that changes the stack, and says whether it was one.
    pub(super) fn apply(&mut self, command: &Command) -> bool {
        let Formula { declared, assertions, .. } = &mut self.formula;
        let now = Mark { declared: declared.len(), assertions: assertions.len() };
        match *command {
            Command::Declare(symbol) => declared.push(symbol),
            Command::Assert(assertion) => assertions.push(assertion),
            Command::Push(count) => self.levels.push(count, now),
            Command::Pop(count) => {
                let then = self.levels.pop(count).unwrap_or(now);
                declared.truncate(then.declared);
                assertions.truncate(then.assertions);
            }
            Command::Reset | Command::ResetAssertions => *self = Self::default(),
            _ => return false,
        }
        true
    }
}
