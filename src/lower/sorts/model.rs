//! The way back from a model over words to one over elements.

use std::iter::zip;

use itertools::Itertools;

use super::{Encoding, as_declared};
use crate::budget::{Budget, GiveUp};
use crate::ir::{CallTable, Definition, Evaluator, Model, Sort, Symbol, Term, Terms, Value, term};

/// A function with more points keeps the definition that it has over words.
const MOST_ROWS: u64 = 1 << 12;

impl Encoding {
    /// A model names each element, so it can have only so many of a sort.
    pub(crate) const MOST_ELEMENTS: u64 = 1 << 16;

    /// Gives the sorts their sizes, and the symbols the meanings that their twins have in `model`.
    pub(crate) fn lift(
        &self,
        terms: &mut Terms,
        model: &mut Model,
        budget: &Budget,
    ) -> Result<(), GiveUp> {
        for (&sort, domain) in &self.domains {
            let size = match domain.last {
                Some(last) => number(&Evaluator::new(terms, model).value(last)?).saturating_add(1),
                None => domain.capacity,
            };
            if size > Self::MOST_ELEMENTS {
                let sort = Sort::Declared(sort);
                return Err(GiveUp::Declined(format!("the model has {size} elements of {sort}")));
            }
            model.set_size(sort, size);
        }
        for symbol in self.twins.keys().copied() {
            budget.check()?;
            let sorts = terms.parameters(symbol).to_vec();
            let sizes: Option<Vec<u64>> = sorts.iter().map(|&sort| size(model, sort)).collect();
            let is_small = |sizes: &Vec<u64>| {
                sizes.iter().fold(1_u64, |rows, &size| rows.saturating_mul(size)) <= MOST_ROWS
            };
            match sizes.filter(is_small) {
                Some(sizes) => self.tabulate(terms, model, symbol, &sizes, budget)?,
                None => self.define(terms, model, symbol),
            }
        }
        Ok(())
    }

    fn tabulate(
        &self,
        terms: &mut Terms,
        model: &mut Model,
        symbol: Symbol,
        sizes: &[u64],
        budget: &Budget,
    ) -> Result<(), GiveUp> {
        let (sorts, result) = (terms.parameters(symbol).to_vec(), terms.symbol_sort(symbol));
        let mut table = CallTable::default();
        for point in sizes.iter().map(|&size| 0..size).multi_cartesian_product() {
            budget.check()?;
            let word = |(&sort, &number)| terms.value(Value::from_u64(self.plain(sort), number));
            let args = zip(&sorts, &point).map(word).collect_vec();
            let call = self.call(terms, symbol, &args);
            let mut value = Evaluator::new(terms, model).value(call)?;
            if let Some(sort) = as_declared(result) {
                value = Value::Element(sort, number(&value));
            }
            if point.is_empty() {
                model.set(symbol, value);
            } else {
                let point = zip(&sorts, point).map(|(&sort, n)| Value::from_u64(sort, n)).collect();
                table.enter(call, symbol, point, &value);
            }
        }
        model.adopt(terms, table);
        Ok(())
    }

    fn define(&self, terms: &mut Terms, model: &mut Model, function: Symbol) {
        let parameters = Definition::parameters(terms, function);
        let as_word = |&parameter: &Term| {
            let sort = terms.sort(parameter);
            convert(terms, model, sort, parameter, self.plain(sort))
        };
        let args = parameters.iter().map(as_word).collect_vec();
        let call = self.call(terms, function, &args);
        let (word, result) = (model.substitute(terms, call, &[]), terms.symbol_sort(function));
        let body = convert(terms, model, result, word, result);
        model.define(function, Definition { parameters, body });
    }
}

/// If `sort` is declared, the value of `target` that has the same number as `term`.
fn convert(terms: &mut Terms, model: &Model, sort: Sort, term: Term, target: Sort) -> Term {
    let Some(sort) = as_declared(sort) else { return term };
    let (source, first) = (terms.sort(term), terms.value(Value::from_u64(target, 0)));
    (1..model.size_of(sort)).fold(first, |others, number| {
        let [from, to] = [source, target].map(|sort| terms.value(Value::from_u64(sort, number)));
        term!(terms, (Ite (Eq term from) to others))
    })
}

fn size(model: &Model, sort: Sort) -> Option<u64> {
    as_declared(sort).map_or(sort.size(), |sort| Some(model.size_of(sort)))
}

fn number(word: &Value) -> u64 {
    word.as_word().and_then(|word| word.to_u64()).expect("an element has at most 64 bits")
}
