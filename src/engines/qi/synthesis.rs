//! Functions that stand for existential variables, after Reynolds et al., "Counterexample-Guided
//! Quantifier Instantiation for Synthesis in SMT".
//!
//! `∀x. φ(x, f(x))` holds for some `f` if `∀y. ¬φ(c, y)` is unsatisfiable. The instances `y = t(c)`
//! that show this are the cases of `f`: it takes the first `t(x)` for which `φ(x, t(x))` holds.

use std::iter::zip;

use itertools::Itertools;

use super::context::Context;
use super::nested::decide;
use super::search::Search;
use crate::budget::GiveUp;
use crate::engines::Verdict;
use crate::ir::{Definition, Features, Model, Term, TermMap, term};
use crate::simplify::functions::Dependencies;

pub(super) fn solve(cx: &mut Context, dependencies: &Dependencies) -> Result<Verdict, GiveUp> {
    let assertions = dependencies.to_assertions(cx.terms);
    let Verdict::Sat(mut model) = decide(cx, assertions)? else { return Ok(Verdict::Unsat) };
    let Dependencies { matrix, functions, .. } = dependencies;
    let Some(universals) = functions.last().map(|function| &function.arguments) else {
        return Ok(Verdict::Sat(model));
    };
    if functions[0].arguments.len() < universals.len()
        || cx.terms.has(*matrix, Features::QUANTIFIER)
    {
        return Err(GiveUp::Declined("the functions exist, but were not found".into()));
    }
    let existentials = functions.iter().map(|function| function.variable).collect_vec();
    let bodies = witness_terms(cx, &model, *matrix, universals, &existentials)?;
    for (function, body) in zip(functions, bodies) {
        let parameters = function.arguments.clone();
        model.define(function.function, Definition { parameters, body });
    }
    Ok(Verdict::Sat(model))
}

/// A term in `universals` for each of `existentials`, such that `matrix` holds in `model`.
fn witness_terms(
    cx: &mut Context,
    model: &Model,
    matrix: Term,
    universals: &[Term],
    existentials: &[Term],
) -> Result<Vec<Term>, GiveUp> {
    let matrix = model.substitute(cx.terms, matrix, &[]);
    let variables = [universals, existentials].concat();
    let constants = variables.iter().map(|&v| cx.terms.fresh_constant_like(v)).collect_vec();
    let goal = cx.terms.instantiate(matrix, &variables, &constants);
    let goal = cx.rewrite(goal)?;
    let cases =
        Search::cover(cx, goal, constants[universals.len()..].to_vec())?.unwrap_or_default();

    let mut images: TermMap<Term> = zip(constants, variables).collect();
    let mut bodies: Option<Vec<Term>> = None;
    for case in cases.into_iter().rev() {
        let mut case = case.into_iter().map(|t| cx.terms.replace(t, &mut images)).collect_vec();
        let fits = cx.terms.instantiate(matrix, existentials, &case);
        for (body, later) in zip(&mut case, bodies.unwrap_or_default()) {
            let choice = term!(cx.terms, (Ite fits {*body} later));
            *body = cx.rewrite(choice)?;
        }
        bodies = Some(case);
    }
    bodies.ok_or_else(|| GiveUp::Declined("two searches disagree, which is a bug in bvx".into()))
}
