//! Model checking (section IV-B of Wintersteiger et al.): a universal holds in a model if its
//! negated body, with the model's meanings put in, is unsatisfiable.
//!
//! That question goes to a search of its own, so it may have further quantifiers. Under `∀x ∃y`,
//! the nested search instantiates `y` with terms in `x`, and needs no table of a Skolem function.

use super::context::Context;
use super::nested::decide;
use super::universals::Universal;
use crate::budget::GiveUp;
use crate::engines::Verdict;
use crate::ir::{Model, Node};

/// `model` with values of the witnesses that satisfy the goal, if any do.
pub(super) fn counterexample(
    cx: &mut Context,
    universal: &Universal,
    model: &Model,
) -> Result<Option<Model>, GiveUp> {
    let query = model.substitute(cx.terms, universal.goal, &universal.witnesses);
    let query = cx.rewrite(query)?;
    if cx.memory.refuted.contains(&query) {
        return Ok(None);
    }
    let Verdict::Sat(found) = decide(cx, vec![query])? else {
        cx.memory.refuted.insert(query);
        return Ok(None);
    };
    let mut extended = model.clone();
    for &witness in &universal.witnesses {
        if let Node::Constant(symbol) = cx.terms.node(witness) {
            extended.set(symbol, found.value(symbol, cx.terms.sort(witness)));
        }
    }
    Ok(Some(extended))
}
