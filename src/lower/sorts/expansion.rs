//! A quantifier over few elements, as all its instances. Predicates on elements are seldom like any
//! template, and a format without functions can express them only so.

use indexmap::IndexMap;
use itertools::Itertools;

use super::as_declared;
use super::domain::Domain;
use crate::budget::{Budget, GiveUp};
use crate::ir::{DeclaredSort, Features, Node, Quantifier, Term, TermMap, TermSet, Terms};

/// How many terms all instances may have together.
const ROOM: u64 = 1 << 20;

/// The smallest of `formulas`, as far as there is room for their instances.
pub(super) fn worth_expanding(
    terms: &Terms,
    formulas: &[Term],
    domains: &IndexMap<DeclaredSort, Domain>,
    budget: &Budget,
) -> Result<TermSet, GiveUp> {
    let mut sizes = Vec::new();
    for &formula in formulas.iter().filter(|&&formula| terms.has(formula, Features::QUANTIFIER)) {
        budget.check()?;
        sizes.push((expanded_size(terms, formula, domains), formula));
    }
    let mut total = 0_u64;
    let fitting = sizes.into_iter().sorted().take_while(|&(size, _)| {
        total = total.saturating_add(size);
        total <= ROOM
    });
    Ok(fitting.map(|(_, formula)| formula).collect())
}

/// An upper bound: each part has a copy for each choice of the variables that are bound around it.
fn expanded_size(terms: &Terms, formula: Term, domains: &IndexMap<DeclaredSort, Domain>) -> u64 {
    let choices = |&variable: &Term| Some(domains[&as_declared(terms.sort(variable))?].capacity);
    let (mut copies, mut size) = (TermMap::<u64>::default(), 0_u64);
    let parts = terms.postorder_where(&[formula], |term| terms.has(term, Features::VARIABLE));
    for part in parts.into_iter().rev() {
        let mut count = copies.get(&part).copied().unwrap_or(1);
        size = size.saturating_add(count);
        if let Node::Quantified(_, variables, _) = terms.node(part) {
            count = variables.iter().filter_map(choices).fold(count, u64::saturating_mul);
        }
        for &arg in terms.args(part) {
            let known = copies.entry(arg).or_default();
            *known = count.max(*known);
        }
    }
    size
}

pub(super) fn expand(
    terms: &mut Terms,
    quantifier: Quantifier,
    variables: &[(Term, Domain)],
    body: Term,
    budget: &Budget,
) -> Result<Term, GiveUp> {
    let bound = variables.iter().map(|&(variable, _)| variable).collect_vec();
    let elements = |&(_, domain): &(Term, Domain)| {
        (0..domain.capacity).map(|number| terms.word(domain.width, number)).collect_vec()
    };
    let mut instances = Vec::new();
    for choice in variables.iter().map(elements).collect_vec().into_iter().multi_cartesian_product()
    {
        budget.check()?;
        instances.push(terms.instantiate(body, &bound, &choice));
    }
    Ok(terms.junction(quantifier.junction(), &instances))
}
