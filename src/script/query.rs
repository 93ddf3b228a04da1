//! A script as one formula.

use std::io::Read;

use super::stack::AssertionStack;
use crate::engines::SolveOptions;
use crate::ir::Formula;
use crate::smtlib::{Command, Reader, ScriptError};

impl Formula {
    /// The formula that an SMT-LIB script asks about: the assertions and assumptions at its only
    /// `check-sat`, or the assertions at its end if it has none. Errors call the input `name`.
    ///
    /// ```
    /// use bvx::Formula;
    ///
    /// let formula = Formula::parse("good", "(declare-const p Bool) (assert p)".as_bytes())?;
    /// assert_eq!(formula.assertions().len(), 1);
    ///
    /// let error = Formula::parse("bad", "(assert p)".as_bytes()).unwrap_err();
    /// assert_eq!(error.summary(), "bad:1:9: unknown symbol `p`");
    /// # Ok::<(), bvx::ScriptError>(())
    /// ```
    pub fn parse(name: &str, input: impl Read) -> Result<Self, ScriptError> {
        let mut reader = Reader::new(name, input)?;
        let mut stack = AssertionStack::new(SolveOptions::default());
        while let Some(command) = stack.read(&mut reader)? {
            match command {
                Command::Exit => break,
                Command::CheckSat(assumptions) => {
                    let mut formula = stack.solver.into_formula();
                    formula.assertions.extend(assumptions.iter().map(|quoted| quoted.term));
                    return refuse_further_queries(&mut reader, &mut formula).map(|()| formula);
                }
                _ => drop(stack.apply(&command)),
            }
        }
        Ok(stack.solver.into_formula())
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
