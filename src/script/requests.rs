//! The responses to the `get-` commands.

use itertools::Itertools;

use super::Script;
use super::session::{Query, UNSUPPORTED};
use super::settings::PRODUCE_ASSERTIONS;
use crate::budget::GiveUp;
use crate::engines::{Answer, UnsatCore};
use crate::smtlib::{Asked, Request, ScriptError, declared_model_text, quote_string, value_text};

impl Script<'_> {
    /// What `get-model` would print now, if there is a model that has been built.
    pub fn model_text(&self) -> Option<String> {
        let solver = &self.stack.solver;
        let model = solver.known_model().filter(|_| self.query.is_some())?;
        Some(declared_model_text(solver.terms(), solver.declared(), model))
    }

    pub(super) fn respond_to(&mut self, request: Request) -> Result<String, ScriptError> {
        let response = match request {
            Request::Model => {
                self.find_model().map(|()| self.model_text().expect("it was just found"))
            }
            Request::Values(terms) => self.values(&terms),
            Request::Assignment => {
                self.values(&self.reader.named_formulas(self.stack.solver.terms()))
            }
            Request::Assertions if self.settings.is_on(PRODUCE_ASSERTIONS) => {
                Ok(format!("({})", self.written.join("\n ")))
            }
            Request::Assertions => Err(format!("`{PRODUCE_ASSERTIONS}` is off")),
            Request::UnsatCore => self
                .core()
                .map(|core| listed(core.assertions.iter().map(|&at| self.stack.name(at)))),
            Request::UnsatAssumptions => self.core().map(|core| {
                let assumptions = self.query.as_ref().map_or(&[][..], |query| &query.assumptions);
                listed(core.assumptions.iter().map(|&at| &*assumptions[at].text))
            }),
            Request::Info(keyword) => self.info(&keyword),
            Request::Option(keyword) => {
                Ok(self.settings.get(&keyword).unwrap_or(UNSUPPORTED).into())
            }
            Request::Echo(text) => Ok(text),
            Request::Proof => Ok(UNSUPPORTED.into()),
        };
        response.map_err(|cause| self.reader.error(cause))
    }

    fn find_model(&mut self) -> Result<(), String> {
        if !matches!(self.query, Some(Query { answer: Answer::Sat(_), .. })) {
            return Err(format!("no model: {}", last_answer(&self.query)));
        }
        self.stack
            .solver
            .model()
            .map(drop)
            .map_err(|reason| format!("a model exists, but was not found: {reason}"))
    }

    fn values(&mut self, asked: &[Asked]) -> Result<String, String> {
        self.find_model()?;
        let solver = &mut self.stack.solver;
        let leaves = asked.iter().flat_map(|asked| &asked.leaves).copied().collect_vec();
        let values = solver.values(&leaves).map_err(|reason| format!("no value: {reason}"))?;
        let (model, mut rest) = (solver.known_model().expect("it was just found"), &values[..]);
        let mut pairs = asked.iter().map(|Asked { text, ty, leaves }| {
            let own = rest.split_off(..leaves.len()).expect("each leaf has a value");
            format!("({text} {})", value_text(solver.terms(), model, ty, own))
        });
        Ok(format!("({})", pairs.join("\n ")))
    }

    fn core(&mut self) -> Result<UnsatCore, String> {
        let core = self.query.as_ref().and_then(|_| self.stack.solver.core());
        core.ok_or_else(|| format!("no core: {}", last_answer(&self.query)))
    }

    fn info(&self, keyword: &str) -> Result<String, String> {
        let value = match keyword {
            ":name" => quote_string(env!("CARGO_PKG_NAME")),
            ":version" => quote_string(env!("CARGO_PKG_VERSION")),
            ":authors" => quote_string("The bvx contributors"),
            ":error-behavior" => "continued-execution".into(),
            ":assertion-stack-levels" => self.stack.depth().to_string(),
            ":reason-unknown" => match self.query.as_ref().map(|query| &query.answer) {
                Some(Answer::Unknown(GiveUp::Declined(why))) => quote_string(why),
                Some(Answer::Unknown(reason)) => reason.to_string(),
                _ => return Err(format!("no reason: {}", last_answer(&self.query))),
            },
            _ => return Ok(UNSUPPORTED.into()),
        };
        Ok(format!("({keyword} {value})"))
    }
}

fn listed<'a>(mut names: impl Iterator<Item = &'a str>) -> String {
    format!("({})", names.join(" "))
}

fn last_answer(query: &Option<Query>) -> String {
    match query {
        Some(query) => format!("the answer was `{}`", query.answer),
        None => "`check-sat` has not seen these assertions".into(),
    }
}
