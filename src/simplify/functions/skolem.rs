//! Skolemization: `∀x ∃y. φ(x, y)` becomes `∀x. φ(x, f(x))` for a new `f`.
//!
//! Equality resolution and BDDs do more with a variable than with a call, so this is no step of the
//! pipeline. It serves the search for templates.

use crate::budget::{Budget, GiveUp};
use crate::ir::{Features, FreeVariables, Node, Quantifier, Term, TermMap, Terms};

/// Removes every existential quantifier from formulas in negation normal form. A model of the result
/// is a model of the original.
pub(crate) fn skolemize(
    terms: &mut Terms,
    assertions: &[Term],
    budget: &Budget,
) -> Result<Vec<Term>, GiveUp> {
    let (mut images, mut free) = (TermMap::default(), FreeVariables::default());
    for term in terms.postorder_where(assertions, |term| terms.has(term, Features::QUANTIFIER)) {
        let mut image = terms.with_images(term, &images);
        if let Node::Quantified(Quantifier::Exists, variables, body) = terms.node(image) {
            budget.check()?;
            let (variables, args) = (variables.to_vec(), free.of(terms, image).to_vec());
            let sorts: Vec<_> = args.iter().map(|&arg| terms.sort(arg)).collect();
            let call = |&variable: &Term| {
                let function = terms.declare("skolem", &sorts, terms.sort(variable));
                terms.application(function, &args)
            };
            let calls: Vec<Term> = variables.iter().map(call).collect();
            image = terms.instantiate(body, &variables, &calls);
        }
        images.insert(term, image);
    }
    Ok(assertions.iter().map(|term| *images.get(term).unwrap_or(term)).collect())
}
