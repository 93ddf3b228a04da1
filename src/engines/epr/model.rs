//! A candidate that satisfies all clauses, as a model of the formula.

use std::iter::zip;

use rustc_hash::FxHashMap;

use super::aliases::Alias;
use super::candidate::Candidate;
use super::clause::{ClauseSet, FunctionId, SortId};
use super::ground::Element;
use super::table::{Outcome, Row, Table};
use crate::budget::{Budget, GiveUp};
use crate::ir::{CallTable, Definition, Evaluator, Model, Sort, Symbol, Term, Terms, Value, term};

struct Values(FxHashMap<Element, Value>);

pub(super) fn build(
    terms: &mut Terms,
    set: &ClauseSet,
    aliases: &[Alias],
    candidate: &Candidate,
    budget: &Budget,
) -> Result<Model, GiveUp> {
    let (mut model, mut values) = (Model::default(), Values(FxHashMap::default()));
    for (id, &sort) in set.sorts.iter().enumerate() {
        let domain = candidate.domain(SortId(id));
        values
            .0
            .extend(zip(domain, 0..).map(|(&root, number)| (root, Value::from_u64(sort, number))));
        if let Sort::Declared(sort) = sort {
            model.set_size(sort, domain.len() as u64);
        }
    }
    for (id, function) in set.functions.iter().enumerate() {
        let (Some(symbol), table) = (function.symbol, candidate.table(FunctionId(id))) else {
            continue;
        };
        budget.check()?;
        let (last, others) = table.rows.split_last().expect("a table has a last row");
        if function.parameters.is_empty() {
            model.set(symbol, values.outcome(last));
        } else if others.iter().any(|row| row.is_general(&table.wildcards)) {
            model.define(symbol, values.definition(terms, symbol, table));
        } else {
            let calls = values.points(terms, symbol, table);
            model.adopt(terms, calls);
        }
    }
    for alias in aliases {
        budget.check()?;
        define_alias(terms, set, alias, &mut model)?;
    }
    Ok(model)
}

fn define_alias(
    terms: &mut Terms,
    set: &ClauseSet,
    alias: &Alias,
    model: &mut Model,
) -> Result<(), GiveUp> {
    let symbol = |id: FunctionId| set.functions[id.0].symbol.expect("only operators have none");
    let predicate = symbol(alias.predicate);
    let parameters = Definition::parameters(terms, predicate);
    let mut meaning = terms.application(symbol(alias.target), &alias.apply(&parameters));
    if alias.is_negated {
        meaning = term!(terms, (Not meaning));
    }
    if parameters.is_empty() {
        let value = Evaluator::new(terms, model).value(meaning)?;
        model.set(predicate, value);
    } else {
        let body = model.substitute(terms, meaning, &[]);
        model.define(predicate, Definition { parameters, body });
    }
    Ok(())
}

impl Values {
    fn outcome(&self, row: &Row) -> Value {
        match row.outcome {
            Outcome::Truth(truth) => truth.into(),
            Outcome::Element(element) => self.0[&element].clone(),
        }
    }

    /// The last row is entered first, which makes it the default.
    fn points(&self, terms: &mut Terms, symbol: Symbol, table: &Table) -> CallTable {
        let parameters = Definition::parameters(terms, symbol);
        let (call, mut calls) = (terms.application(symbol, &parameters), CallTable::default());
        for row in table.rows.iter().rev() {
            let args = row.args.iter().map(|arg| self.0[arg].clone()).collect();
            calls.enter(call, symbol, args, &self.outcome(row));
        }
        calls
    }

    fn definition(&self, terms: &mut Terms, symbol: Symbol, table: &Table) -> Definition {
        let parameters = Definition::parameters(terms, symbol);
        let (last, others) = table.rows.split_last().expect("a table has a last row");
        let mut body = terms.value(self.outcome(last));
        for row in others.iter().rev() {
            let mut tests: Vec<Term> = Vec::new();
            for ((&parameter, arg), wildcard) in zip(&parameters, &row.args).zip(&table.wildcards) {
                if arg != wildcard {
                    tests.push(term!(terms, (Eq parameter {terms.value(self.0[arg].clone())})));
                }
            }
            body = term!(terms, (Ite {terms.and(&tests)} {terms.value(self.outcome(row))} body));
        }
        Definition { parameters, body }
    }
}
