//! A benchmark as SMT-LIB text, while it is being written.

use std::fmt::Display;

use crate::workbench::Status;

#[derive(Clone, Debug)]
pub(super) struct Draft {
    pub(super) logic: &'static str,
    pub(super) status: Status,
    /// What the benchmark asks, in one line of English.
    pub(super) question: &'static str,
    pub(super) commands: String,
}

impl Draft {
    pub(super) fn new(logic: &'static str, status: Status, question: &'static str) -> Self {
        Self { logic, status, question, commands: String::new() }
    }

    pub(super) fn unsat(question: &'static str) -> Self {
        Self::new("QF_BV", Status::Unsat, question)
    }

    pub(super) fn declare(&mut self, names: impl IntoIterator<Item: Display>, sort: &str) {
        self.commands
            .extend(names.into_iter().map(|name| format!("(declare-fun {name} () {sort})\n")));
    }

    pub(super) fn define(&mut self, name: impl Display, w: u64, term: impl Display) {
        self.commands += &format!("(define-fun {name} () {} {term})\n", word(w));
    }

    pub(super) fn assert(&mut self, term: impl Display) {
        self.commands += &format!("(assert {term})\n");
    }

    pub(super) fn asserting(mut self, term: impl Display) -> Self {
        self.assert(term);
        self
    }
}

pub(super) fn word(w: u64) -> String {
    format!("(_ BitVec {w})")
}

pub(super) fn extract(high: u64, low: u64, term: &str) -> String {
    format!("((_ extract {high} {low}) {term})")
}
