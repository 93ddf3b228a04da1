//! Skolemization where the formula stands, without a normal form. The clauses can express any
//! quantifier, but only a witness has the logarithmic encoding.

use rustc_hash::FxHashSet;

use super::polarity::{Polarity, polarities};
use crate::budget::{Budget, GiveUp};
use crate::ir::{Features, Formula, FreeVariables, Node, Symbol, Term, TermMap};

/// Each witness copies its quantifier's body, so nested ones could multiply the terms.
const MOST_NEW_TERMS: usize = 1 << 20;

/// Skolem functions. Their calls need not be congruent: the arguments only tell what each may
/// depend on.
pub(super) type Witnesses = FxHashSet<Symbol>;

/// Removes the quantifiers that act only as existential ones.
pub(super) fn skolemize(formula: &mut Formula, budget: &Budget) -> Result<Witnesses, GiveUp> {
    let Formula { terms, assertions, .. } = formula;
    let (polarities, limit) = (polarities(terms, assertions), 2 * terms.count() + MOST_NEW_TERMS);
    let (mut images, mut free) = (TermMap::default(), FreeVariables::default());
    let mut witnesses = Witnesses::default();
    for term in terms.postorder_where(assertions, |term| terms.has(term, Features::QUANTIFIER)) {
        let (mut image, polarity) = (terms.with_images(term, &images), polarities[&term]);
        if let Node::Quantified(quantifier, variables, body) = terms.node(image)
            && polarity != Polarity::Both
            && polarity.is_existential(quantifier)
            && terms.count() < limit
        {
            budget.check()?;
            let (variables, args) = (variables.to_vec(), free.of(terms, image).to_vec());
            let sorts: Vec<_> = args.iter().map(|&arg| terms.sort(arg)).collect();
            let call = |&variable: &Term| {
                let witness = terms.declare("witness", &sorts, terms.sort(variable));
                witnesses.insert(witness);
                terms.application(witness, &args)
            };
            let calls: Vec<Term> = variables.iter().map(call).collect();
            image = terms.instantiate(body, &variables, &calls);
        }
        images.insert(term, image);
    }
    assertions.iter_mut().for_each(|term| *term = *images.get(term).unwrap_or(term));
    Ok(witnesses)
}
