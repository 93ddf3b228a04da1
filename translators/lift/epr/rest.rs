//! Completes a prover's model, and checks it.
//!
//! A prover leaves out the predicates that it eliminated, and the atoms that it never had to
//! decide. Some values for them give a model, but not just any. So each symbol is replaced by
//! `known | left_out & unknown`, with a new symbol for `unknown`, and bvx solves what remains.

use std::mem::take;

use rustc_hash::FxHashMap;

use super::words::{Arguments, Words};
use crate::budget::GiveUp;
use crate::ir::{
    Definition, Features, Formula, Model, Node, Sort, Symbol, Term, TermMap, Terms, term,
};
use crate::simplify::Trail;
use crate::translators::epr::Interpretation;
use crate::translators::lift::LiftError;
use crate::{Answer, SolveOptions};

pub(super) struct Outcome {
    pub(super) model: Model,
    /// Why the universal quantifiers could not be confirmed.
    pub(super) doubt: Option<GiveUp>,
}

/// A model of `assertions` that agrees with `interpretation` on the symbols in `predicates`.
pub(super) fn solve(
    terms: &mut Terms,
    assertions: Vec<Term>,
    predicates: &[(Symbol, String)],
    interpretation: &mut Interpretation,
    options: &SolveOptions,
) -> Result<Outcome, LiftError> {
    let (mut meanings, mut trail) = (FxHashMap::default(), Trail::default());
    for &(symbol, ref predicate) in predicates {
        let Some(meaning) = meaning(terms, symbol, predicate, interpretation)? else { continue };
        if meaning.parameters.is_empty() {
            trail.record(terms.application(symbol, &[]), meaning.body);
        } else {
            trail.record_function(symbol, meaning.clone());
        }
        meanings.insert(symbol, meaning);
    }
    let assertions = substitute(terms, assertions, &meanings);
    let mut rest = Formula { declared: terms.symbols(&assertions), terms: take(terms), assertions };
    let mut outcome = decide(&mut rest, options)?;
    *terms = rest.terms;
    trail.complete(terms, &mut outcome.model)?;
    Ok(outcome)
}

/// `None` if the prover says nothing of the symbol.
fn meaning(
    terms: &mut Terms,
    symbol: Symbol,
    predicate: &str,
    interpretation: &mut Interpretation,
) -> Result<Option<Definition>, LiftError> {
    let layout = Arguments::of(terms, symbol);
    let relation = interpretation.relation(predicate, layout.arity())?;
    let left_out = relation.left_out().map_err(LiftError::Incomplete)?;
    if left_out.is_true() {
        return Ok(None);
    }
    let parameters = Definition::parameters(terms, symbol);
    let mut words = Words::new(layout, &parameters);
    let mut word = |terms: &mut Terms, atoms| {
        words.term(terms, atoms).ok_or_else(|| LiftError::Irregular(predicate.into()))
    };
    let mut body = word(terms, &relation.holds)?;
    if !left_out.is_false() {
        let (sorts, sort) = (terms.parameters(symbol).to_vec(), terms.symbol_sort(symbol));
        let unknown = terms.declare("unknown", &sorts, sort);
        let (unknown, left_out) =
            (terms.application(unknown, &parameters), word(terms, &left_out)?);
        body = match sort {
            Sort::Bool => term!(terms, (Or body (And left_out unknown))),
            _ => term!(terms, (BvOr body (BvAnd left_out unknown))),
        };
    }
    Ok(Some(Definition { parameters, body }))
}

fn substitute(
    terms: &mut Terms,
    assertions: Vec<Term>,
    meanings: &FxHashMap<Symbol, Definition>,
) -> Vec<Term> {
    let expand = |terms: &mut Terms, term| match terms.node(term) {
        Node::Constant(symbol) | Node::Call(symbol, _) if meanings.contains_key(&symbol) => {
            meanings[&symbol].expand(terms, term)
        }
        _ => term,
    };
    let mut images = TermMap::default();
    let image = |assertion| terms.transform(assertion, &mut images, |_, _| true, expand);
    assertions.into_iter().map(image).collect()
}

fn decide(rest: &mut Formula, options: &SolveOptions) -> Result<Outcome, LiftError> {
    let (model, is_closed) = (Model::default(), rest.declared.is_empty());
    if is_closed && !rest.has(Features::QUANTIFIER) {
        let holds = rest.holds(&model)?;
        return if holds { Ok(Outcome { model, doubt: None }) } else { Err(LiftError::NotAModel) };
    }
    match rest.solve(options).answer {
        Answer::Sat(model) => Ok(Outcome { model, doubt: None }),
        Answer::Unsat => Err(LiftError::NotAModel),
        Answer::Unknown(why) if is_closed => Ok(Outcome { model, doubt: Some(why) }),
        Answer::Unknown(why) => Err(LiftError::Incomplete(why)),
    }
}
