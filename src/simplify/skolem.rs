//! Skolemization: an existential variable becomes a new function of the variables that its
//! quantifier depends on, which without any is a constant. A model of the result is one of the
//! original.
//!
//! Equality resolution and BDDs do more with a variable than with a call, so the pipeline makes only
//! constants. Functions serve EPR and the search for templates.

use rustc_hash::FxHashSet;

use crate::budget::{Budget, GiveUp};
use crate::ir::{
    Features, FreeVariables, Node, Polarity, Quantifier, Symbol, Term, TermMap, Terms,
};

/// Each witness copies its quantifier's body, so nested ones could multiply the terms.
const MOST_NEW_TERMS: usize = 1 << 20;

/// Skolem functions. Their calls need not be congruent: the arguments only tell what each may
/// depend on.
pub(crate) type Witnesses = FxHashSet<Symbol>;

/// Removes the quantifiers that act only as existential ones, where they stand. The assertions are
/// lowered, and need no normal form.
pub(crate) fn skolemize(
    terms: &mut Terms,
    assertions: &mut [Term],
    budget: &Budget,
) -> Result<Witnesses, GiveUp> {
    let polarities = terms.quantifier_polarities(assertions);
    let limit = 2 * terms.count() + MOST_NEW_TERMS;
    let (mut images, mut free) = (TermMap::default(), FreeVariables::default());
    let mut witnesses = Vec::new();
    for term in terms.postorder_where(assertions, |term| terms.has(term, Features::QUANTIFIER)) {
        let (mut image, polarity) = (terms.with_images(term, &images), polarities[&term]);
        if let Node::Quantified(quantifier, ..) = terms.node(image)
            && polarity != Polarity::Both
            && polarity.is_existential(quantifier)
            && terms.count() < limit
        {
            budget.check()?;
            let args = free.of(terms, image).to_vec();
            image = with_witnesses(terms, image, &args, &mut witnesses);
        }
        images.insert(term, image);
    }
    assertions.iter_mut().for_each(|term| *term = *images.get(term).unwrap_or(term));
    Ok(witnesses.into_iter().filter_map(|witness| terms.symbol(witness)).collect())
}

/// Removes the existential quantifiers that lie under no other, in formulas in negation normal form.
/// Each first goes through `prepare`. Returns the new constants.
pub(crate) fn free_outer_existentials(
    terms: &mut Terms,
    assertions: &mut [Term],
    prepare: fn(&mut Terms, Term) -> Term,
) -> Vec<Term> {
    let mut constants = Vec::new();
    terms.map_outer_quantifiers(assertions, |terms, quantified| {
        if !matches!(terms.node(quantified), Node::Quantified(Quantifier::Exists, ..)) {
            return quantified;
        }
        let prepared = prepare(terms, quantified);
        with_witnesses(terms, prepared, &[], &mut constants)
    });
    constants
}

/// The body of `quantified`, with a new function of `args` for each variable.
fn with_witnesses(
    terms: &mut Terms,
    quantified: Term,
    args: &[Term],
    witnesses: &mut Vec<Term>,
) -> Term {
    let mut variables = terms.args(quantified).to_vec();
    let body = variables.pop().expect("a quantifier has a body");
    let calls: Vec<Term> = variables.iter().map(|&v| terms.fresh_call_like(v, args)).collect();
    witnesses.extend(&calls);
    terms.instantiate(body, &variables, &calls)
}
