//! The responses to the `get-` commands.

use std::iter::zip;

use itertools::Itertools;

use super::Script;
use super::session::{Query, UNSUPPORTED};
use super::settings::PRODUCE_ASSERTIONS;
use super::values::values;
use crate::budget::GiveUp;
use crate::engines::{Answer, unsat_core};
use crate::ir::{Model, Sort, Term};
use crate::smtlib::{Quoted, Request, ScriptError, model_text, quote_string};

impl Script<'_> {
    /// What `get-model` would print now, if there is a model.
    pub fn model_text(&self) -> Option<String> {
        Some(model_text(&self.stack.formula, model_of(&self.query).ok()?))
    }

    pub(super) fn respond_to(&mut self, request: Request) -> Result<String, ScriptError> {
        let response = match request {
            Request::Model => model_of(&self.query).map(|m| model_text(&self.stack.formula, m)),
            Request::Values(terms) => self.values(&terms),
            Request::Assignment => {
                let mut named = self.reader.named_terms();
                named.retain(|named| self.stack.formula.terms.sort(named.term) == Sort::Bool);
                self.values(&named)
            }
            Request::Assertions if self.settings.is_on(PRODUCE_ASSERTIONS) => {
                Ok(format!("({})", self.written.join("\n ")))
            }
            Request::Assertions => Err(format!("`{PRODUCE_ASSERTIONS}` is off")),
            Request::UnsatCore => self.unsat_query().map(terms_of).map(|assumptions| {
                let (unnamed, named) = self.stack.split_by_name();
                self.core([unnamed, assumptions].concat(), &named)
            }),
            Request::UnsatAssumptions => self
                .unsat_query()
                .map(<[_]>::to_vec)
                .map(|assumptions| self.core(self.stack.formula.assertions.clone(), &assumptions)),
            Request::Info(keyword) => self.info(&keyword),
            Request::Option(keyword) => {
                Ok(self.settings.get(&keyword).unwrap_or(UNSUPPORTED).into())
            }
            Request::Echo(text) => Ok(text),
            Request::Proof => Ok(UNSUPPORTED.into()),
        };
        response.map_err(|cause| self.reader.error(cause))
    }

    fn values(&mut self, terms: &[Quoted]) -> Result<String, String> {
        let values = values(
            &mut self.stack.formula,
            model_of(&self.query)?,
            &terms_of(terms),
            &self.options,
        )?;
        let mut pairs = zip(terms, values).map(|(term, value)| format!("({} {value})", term.text));
        Ok(format!("({})", pairs.join("\n ")))
    }

    /// The assumptions of the last query, if it was unsatisfiable.
    fn unsat_query(&self) -> Result<&[Quoted], String> {
        match &self.query {
            Some(Query { assumptions, answer: Answer::Unsat }) => Ok(assumptions),
            other => Err(format!("no core: {}", last_answer(other))),
        }
    }

    fn core(&mut self, background: Vec<Term>, suspects: &[Quoted]) -> String {
        let core = unsat_core(
            &mut self.stack.formula.terms,
            &background,
            &terms_of(suspects),
            &self.options,
        );
        format!("({})", core.into_iter().map(|position| &suspects[position].text).join(" "))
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

fn terms_of(quoted: &[Quoted]) -> Vec<Term> {
    quoted.iter().map(|quoted| quoted.term).collect()
}

fn model_of(query: &Option<Query>) -> Result<&Model, String> {
    match query {
        Some(Query { answer: Answer::Sat(model), .. }) => Ok(model),
        other => Err(format!("no model: {}", last_answer(other))),
    }
}

fn last_answer(query: &Option<Query>) -> String {
    match query {
        Some(query) => format!("the answer was `{}`", query.answer),
        None => "`check-sat` has not seen these assertions".into(),
    }
}
