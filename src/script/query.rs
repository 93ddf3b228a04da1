//! A script as one formula.

use std::io::Read;

use super::settings::GLOBAL_DECLARATIONS;
use super::stack::AssertionStack;
use crate::ir::Formula;
use crate::smtlib::{Command, Reader, ScriptError};

impl Formula {
    /// The formula that an SMT-LIB script asks about: the assertions and assumptions at its only
    /// `check-sat`, or the assertions at its end if it has none. Errors call the input `name`.
    pub fn parse(name: &str, input: impl Read) -> Result<Self, ScriptError> {
        let mut reader = Reader::new(name, input)?;
        let mut stack = AssertionStack::default();
        while let Some(command) = reader.next(&mut stack.formula.terms)? {
            match command {
                Command::Exit => break,
                Command::CheckSat(assumptions) => {
                    stack.formula.assertions.extend(assumptions.iter().map(|quoted| quoted.term));
                    refuse_further_queries(&mut reader, &mut stack.formula)?;
                    break;
                }
                Command::SetOption { keyword, value } if keyword == GLOBAL_DECLARATIONS => {
                    stack.keeps_declarations = value == "true";
                }
                _ => drop(stack.apply(&command)),
            }
        }
        Ok(stack.formula)
    }
}

/// Picking one of several queries would silently drop the others.
fn refuse_further_queries(
    reader: &mut Reader<'_>,
    formula: &mut Formula,
) -> Result<(), ScriptError> {
    loop {
        match reader.next(&mut formula.terms)? {
            None | Some(Command::Exit) => return Ok(()),
            Some(Command::CheckSat(_)) => {
                return Err(reader.error("a second query; only a script with one is a formula"));
            }
            Some(_) => {}
        }
    }
}
