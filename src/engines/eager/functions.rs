//! Congruence: calls with equal arguments have equal results.

use std::iter::zip;

use super::refiner::{Candidate, Refiner};
use crate::budget::{Budget, GiveUp};
use crate::ir::{CallTable, Clash, Term, Terms};

pub(super) struct Functions;

impl Refiner for Functions {
    fn lemmas(
        &mut self,
        terms: &mut Terms,
        candidate: &mut Candidate<'_>,
        _: &Budget,
    ) -> Result<Vec<Term>, GiveUp> {
        let Candidate { abstraction, model, values, .. } = candidate;
        let (mut table, mut lemmas) = (CallTable::default(), Vec::new());
        for &call in &abstraction.calls {
            let function = terms.symbol(call).expect("a call has a function");
            let arguments = terms.args(call).iter().map(|arg| values[arg].clone()).collect();
            if let Some(Clash { call: first, .. }) =
                table.enter(call, function, arguments, &values[&call])
            {
                let pairs = zip(terms.args(first).to_vec(), terms.args(call).to_vec());
                lemmas.push(terms.congruence(pairs, (first, call)));
            }
        }
        if lemmas.is_empty() {
            model.adopt(terms, table);
        }
        Ok(lemmas)
    }
}
