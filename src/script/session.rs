//! Runs a script, one command at a time.

use std::io::Read;

use super::Response;
use super::stack::AssertionStack;
use crate::budget::GiveUp;
use crate::engines::{Answer, SolveOptions};
use crate::ir::{Evaluator, Model, Term};
use crate::smtlib::{Command, Reader, ScriptError, model_text, quote_string};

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
    reader: Reader<'a>,
    stack: AssertionStack,
    options: SolveOptions,
    /// The last answer, until the assertions change.
    answer: Option<Answer>,
    prints_success: bool,
    has_exited: bool,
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
            stack: AssertionStack::default(),
            options,
            answer: None,
            prints_success: false,
            has_exited: false,
        })
    }

    /// What `get-model` would print now, if there is a model.
    pub fn model_text(&self) -> Option<String> {
        Some(model_text(&self.stack.formula, self.model().ok()?))
    }

    fn execute(&mut self, command: Command) -> Result<Option<Response>, ScriptError> {
        let success = self.success();
        if self.stack.apply(&command) {
            self.answer = None;
            self.prints_success &= command != Command::Reset;
            return Ok(success);
        }
        let text = match command {
            Command::CheckSat(assumptions) => return Ok(Some(self.check_sat(&assumptions))),
            Command::SetOption { keyword, value } => return self.set_option(&keyword, &value),
            Command::GetModel => model_text(&self.stack.formula, self.model()?),
            Command::GetValue(terms) => self.values(&terms)?,
            Command::GetInfo(keyword) => self.info(&keyword)?,
            Command::Echo(text) => text,
            Command::Unsupported => "unsupported".into(),
            _ => {
                self.has_exited = command == Command::Exit;
                return Ok(success);
            }
        };
        Ok(Some(Response::Text(text)))
    }

    fn success(&self) -> Option<Response> {
        self.prints_success.then(|| Response::Text("success".into()))
    }

    fn check_sat(&mut self, assumptions: &[Term]) -> Response {
        let formula = &mut self.stack.formula;
        let asserted = formula.assertions.len();
        formula.assertions.extend(assumptions);
        let solution = formula.solve(&self.options);
        formula.assertions.truncate(asserted);
        self.answer = Some(solution.answer.clone());
        Response::Solved(solution)
    }

    fn set_option(&mut self, keyword: &str, value: &str) -> Result<Option<Response>, ScriptError> {
        let flag = || {
            let cause = || format!("`{keyword}` takes `true` or `false`");
            value.parse::<bool>().map_err(|_| self.reader.error(cause()))
        };
        match keyword {
            ":print-success" => self.prints_success = flag()?,
            // Models are always kept.
            ":produce-models" => drop(flag()?),
            _ => return Ok(Some(Response::Text("unsupported".into()))),
        }
        Ok(self.success())
    }

    fn model(&self) -> Result<&Model, ScriptError> {
        match &self.answer {
            Some(Answer::Sat(model)) => Ok(model),
            Some(other) => Err(self.reader.error(format!("no model: the answer was `{other}`"))),
            None => Err(self.reader.error("no model: `check-sat` has not seen these assertions")),
        }
    }

    fn values(&self, terms: &[(String, Term)]) -> Result<String, ScriptError> {
        let mut evaluator = Evaluator::new(&self.stack.formula.terms, self.model()?);
        let pairs = terms.iter().map(|(text, term)| match evaluator.value(*term) {
            Ok(value) => Ok(format!("({text} {value})")),
            Err(error) => Err(self.reader.error(error)),
        });
        Ok(format!("({})", pairs.collect::<Result<Vec<_>, _>>()?.join("\n ")))
    }

    fn info(&self, keyword: &str) -> Result<String, ScriptError> {
        let value = match (keyword, &self.answer) {
            (":name", _) => quote_string(env!("CARGO_PKG_NAME")),
            (":version", _) => quote_string(env!("CARGO_PKG_VERSION")),
            (":reason-unknown", Some(Answer::Unknown(GiveUp::Declined(why)))) => quote_string(why),
            (":reason-unknown", Some(Answer::Unknown(reason))) => reason.to_string(),
            (":reason-unknown", _) => {
                return Err(self.reader.error("the answer was not `unknown`"));
            }
            _ => return Ok("unsupported".into()),
        };
        Ok(format!("({keyword} {value})"))
    }
}

impl Iterator for Script<'_> {
    type Item = Response;

    fn next(&mut self) -> Option<Response> {
        while !self.has_exited {
            let command = self.reader.next(&mut self.stack.formula.terms).transpose()?;
            match command.and_then(|command| self.execute(command)) {
                Ok(None) => {}
                Ok(response) => return response,
                Err(error) => return Some(Response::Error(error)),
            }
        }
        None
    }
}
