//! Runs a script, one command at a time.

use std::io::Read;

use super::Response;
use super::settings::{INTERACTIVE_MODE, PRINT_SUCCESS, PRODUCE_ASSERTIONS, Refusal, Settings};
use super::stack::AssertionStack;
use crate::engines::{Answer, SolveOptions};
use crate::smtlib::{Command, Quoted, Reader, ScriptError};

pub(super) const UNSUPPORTED: &str = "unsupported";

/// A running SMT-LIB script. As an iterator it reads just far enough to give the next response,
/// so it can serve a client over a pipe. It can go on after an error.
///
/// ```
/// use bvx::{Script, SolveOptions};
///
/// let text = "(declare-const x (_ BitVec 4)) (assert (bvugt x #xe)) (check-sat) (get-value (x))";
/// let script = Script::new("example", text.as_bytes(), SolveOptions::default())?;
/// let responses: Vec<String> = script.map(|response| response.to_string()).collect();
/// assert_eq!(responses, ["sat", "((x #b1111))"]);
/// # Ok::<(), bvx::ScriptError>(())
/// ```
pub struct Script<'a> {
    pub(super) reader: Reader<'a>,
    pub(super) stack: AssertionStack,
    pub(super) settings: Settings,
    /// Each assertion as written, if `:produce-assertions` was on.
    pub(super) written: Vec<String>,
    /// The last query, until the assertions change.
    pub(super) query: Option<Query>,
    has_exited: bool,
}

pub(super) struct Query {
    pub(super) assumptions: Vec<Quoted>,
    pub(super) answer: Answer,
}

impl<'a> Script<'a> {
    /// Starts a script. Errors call the input `name`.
    pub fn new(
        name: &str,
        input: impl Read + 'a,
        options: SolveOptions,
    ) -> Result<Self, ScriptError> {
        Ok(Self {
            reader: Reader::new(name, input)?,
            stack: AssertionStack::new(options),
            settings: Settings::default(),
            written: Vec::new(),
            query: None,
            has_exited: false,
        })
    }

    fn execute(&mut self, command: Command) -> Result<Option<Response>, ScriptError> {
        // `reset` is acknowledged by the settings that it ends.
        let success = self.success();
        if self.stack.apply(&command) {
            self.follow_stack(&command);
        }
        match command {
            Command::CheckSat(assumptions) => return Ok(Some(self.check_sat(assumptions))),
            Command::SetOption { keyword, value } => return self.set_option(&keyword, &value),
            Command::Get(request) => return Ok(Some(Response::Text(self.respond_to(request)?))),
            Command::Exit => self.has_exited = true,
            _ => {}
        }
        Ok(success)
    }

    fn follow_stack(&mut self, command: &Command) {
        // Clients declare names for the terms whose values they want after `check-sat`.
        if !matches!(command, Command::Declare(_)) {
            self.query = None;
        }
        self.written.truncate(self.stack.solver.assertions().len());
        match command {
            Command::Assert { .. } if self.settings.is_on(PRODUCE_ASSERTIONS) => {
                self.written.push(self.reader.argument_text());
            }
            Command::Reset => self.settings = Settings::default(),
            _ => {}
        }
    }

    fn success(&self) -> Option<Response> {
        self.settings.is_on(PRINT_SUCCESS).then(|| Response::Text("success".into()))
    }

    fn check_sat(&mut self, assumptions: Vec<Quoted>) -> Response {
        let solution = self
            .stack
            .solver
            .check_trusting(assumptions.iter().map(|quoted| quoted.term).collect());
        self.query = Some(Query { assumptions, answer: solution.answer.clone() });
        Response::Solved(solution)
    }

    fn set_option(&mut self, keyword: &str, value: &str) -> Result<Option<Response>, ScriptError> {
        if matches!(keyword, PRODUCE_ASSERTIONS | INTERACTIVE_MODE)
            && !self.stack.solver.assertions().is_empty()
        {
            return Err(self.reader.error(format!("`{keyword}` must come before the assertions")));
        }
        match self.settings.set(keyword, value) {
            Ok(()) => Ok(self.success()),
            Err(Refusal::Unsupported) => Ok(Some(Response::Text(UNSUPPORTED.into()))),
            Err(Refusal::BadValue(wanted)) => {
                Err(self.reader.error(format!("`{keyword}` takes {wanted}")))
            }
        }
    }
}

impl Iterator for Script<'_> {
    type Item = Response;

    fn next(&mut self) -> Option<Response> {
        while !self.has_exited {
            let command = self.stack.read(&mut self.reader).transpose()?;
            match command.and_then(|command| self.execute(command)) {
                Ok(None) => {}
                Ok(response) => return response,
                Err(error) => return Some(Response::Error(error)),
            }
        }
        None
    }
}
