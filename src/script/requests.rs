//! The responses to the `get-` commands.

use std::iter::zip;

use itertools::Itertools;

use super::Script;
use super::session::{Dialect, Query, UNSUPPORTED};
use super::settings::PRODUCE_ASSERTIONS;
use crate::budget::GiveUp;
use crate::engines::{Answer, UnsatCore};
use crate::ir::{BitVector, Term, Value};
use crate::simplify::Rewriter;
use crate::smtlib::{
    Asked, Request, ScriptError, declared_model_text, quote_string, term_text, value_text,
};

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
            Request::Eval(asked) => self.value_texts(&[asked]).map(|texts| texts.concat()),
            Request::Objectives => self.objectives(),
            Request::Simplify(asked) => self.simplify(asked),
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

    fn evaluate(&mut self, terms: &[Term]) -> Result<Vec<Value>, String> {
        self.find_model()?;
        self.stack.solver.values(terms).map_err(|reason| format!("no value: {reason}"))
    }

    /// As Z3 prints them, in decimal.
    fn objectives(&mut self) -> Result<String, String> {
        let words =
            self.stack.objectives.iter().map(|(objective, _)| objective.term()).collect_vec();
        let values = if words.is_empty() { Vec::new() } else { self.evaluate(&words)? };
        let numbers = values.iter().filter_map(Value::as_word).map(BitVector::unsigned);
        let mut lines = zip(&self.stack.objectives, numbers)
            .map(|((_, text), number)| format!(" ({text} {number})\n"));
        Ok(format!("(objectives\n{})", lines.join("")))
    }

    fn simplify(&mut self, Asked { text, ty, leaves }: Asked) -> Result<String, String> {
        let solver = &mut self.stack.solver;
        // What stands for a part of a datatype has no name in the script.
        let is_named = |symbol: &_| {
            solver.terms().composite(*symbol).is_none() && solver.declared().contains(symbol)
        };
        if ty.as_plain().is_none() || !solver.terms().symbols(&leaves).iter().all(is_named) {
            return Ok(text);
        }
        let (budget, terms) = (solver.options_mut().budget(), solver.terms_mut());
        let simpler = Rewriter::default().rewrite(terms, leaves[0], &budget);
        Ok(term_text(terms, simpler.map_err(|reason| reason.to_string())?))
    }

    /// What `(get-info :all-statistics)` would print: the counts of the last query.
    pub fn statistics_text(&self) -> String {
        let mut counts = self
            .stats
            .iter()
            .map(|(name, count)| format!("\n :{} {count}", name.replace('.', "-")));
        let engine = quote_string(self.stats.engine().unwrap_or("none"));
        format!("(:engine {engine}{})", counts.join(""))
    }

    fn value_texts(&mut self, asked: &[Asked]) -> Result<Vec<String>, String> {
        let values =
            self.evaluate(&asked.iter().flat_map(|asked| &asked.leaves).copied().collect_vec())?;
        let (solver, mut rest) = (&self.stack.solver, &values[..]);
        let model = solver.known_model().expect("it was just found");
        let texts = asked.iter().map(|Asked { ty, leaves, .. }| {
            let own = rest.split_off(..leaves.len()).expect("each leaf has a value");
            value_text(solver.terms(), model, ty, own)
        });
        Ok(texts.collect())
    }

    fn values(&mut self, asked: &[Asked]) -> Result<String, String> {
        let mut pairs = zip(asked, self.value_texts(asked)?)
            .map(|(asked, value)| format!("({} {value})", asked.text));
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
            ":all-statistics" => return Ok(self.statistics_text()),
            ":error-behavior" if self.dialect == Dialect::Strict => "immediate-exit".into(),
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
