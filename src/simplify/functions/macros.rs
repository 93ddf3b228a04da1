//! Macros and quasi-macros: assertions that say what a function is.
//!
//! `∀x. C(x) ∨ f(t(x)) = r(x)` defines `f` if `f` occurs only there and `y = t(x)` can be solved as
//! `x = s(y)`. It becomes `f(y) = ite(y = t(s(y)) ∧ ¬C(s(y)), r(s(y)), g(y))` for a new `g`. A macro
//! has distinct variables for `t` and no `C`, and so needs no `g`.

use std::iter::zip;

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::{Definitions, applications, call_variant, has_call};
use crate::ir::{Definition, Features, Node, Op, Quantifier, Symbol, Term, TermSet, Terms, term};
use crate::simplify::equations;

/// Macros that call each other can double in size at each expansion.
const LARGEST_MACRO: usize = 1 << 13;

/// Removes assertions that define functions, and returns the definitions.
pub(super) fn extract(terms: &mut Terms, assertions: &mut Vec<Term>) -> Definitions {
    let mut definitions = Definitions::new();
    let mut mentioned = FxHashSet::default();
    let recursive = recursive_functions(terms, assertions);
    assertions.retain(|&assertion| {
        let Some(clause) = Clause::of(terms, assertion) else { return true };
        let calls = applications(terms, &[assertion]);
        if calls.keys().any(|function| definitions.contains_key(function)) {
            return true;
        }
        let mut candidates =
            calls.iter().filter(|(f, calls)| calls.len() == 1 && !mentioned.contains(*f));
        let Some((function, definition)) = candidates
            .find_map(|(&f, calls)| Some((f, clause.define(terms, f, calls[0], &recursive)?)))
        else {
            return true;
        };
        definitions.insert(function, definition);
        mentioned.extend(calls.into_keys());
        false
    });
    definitions
}

/// The functions that a quantified assertion relates to themselves, as the step of a loop does with
/// its invariant. To define one in part would only hide its calls from matching and templates.
fn recursive_functions(terms: &Terms, assertions: &[Term]) -> FxHashSet<Symbol> {
    let is_open = |&&call: &&Term| terms.has(call, Features::VARIABLE);
    (assertions.iter().filter(|&&assertion| terms.has(assertion, Features::QUANTIFIER)))
        .flat_map(|&assertion| applications(terms, &[assertion]))
        .filter_map(|(function, calls)| calls.iter().filter(is_open).nth(1).map(|_| function))
        .collect()
}

/// A universally quantified disjunction.
struct Clause {
    variables: TermSet,
    literals: Vec<Term>,
}

impl Clause {
    fn of(terms: &Terms, assertion: Term) -> Option<Self> {
        let Node::Quantified(Quantifier::Forall, variables, body) = terms.node(assertion) else {
            return None;
        };
        let is_fit = has_call(terms, body)
            && !terms.has(body, Features::QUANTIFIER)
            && terms.postorder(&[body]).len() <= LARGEST_MACRO;
        is_fit.then(|| Self {
            variables: variables.iter().copied().collect(),
            literals: terms.juncts(Op::Or, &[body]),
        })
    }

    /// `call` is the only application of `function` in the clause.
    fn define(
        &self,
        terms: &mut Terms,
        function: Symbol,
        call: Term,
        recursive: &FxHashSet<Symbol>,
    ) -> Option<Definition> {
        let (defining, excuses): (Vec<Term>, Vec<Term>) =
            self.literals.iter().partition(|&&literal| contains(terms, literal, call));
        let &[literal] = &defining[..] else { return None };
        let solutions = equations::solutions(terms, literal, true, &|_, term| term == call);
        let (_, result) = solutions.into_iter().find(|&(_, r)| !contains(terms, r, call))?;

        let parameters = Definition::parameters(terms, function);
        let args = terms.args(call).to_vec();
        let mut guards = zip(&parameters, args).map(|(&y, t)| term!(terms, (Eq y t))).collect_vec();
        let is_own = |_: &Terms, term| self.variables.contains(&term);
        let (solved, values): (Vec<Term>, Vec<Term>) =
            equations::eliminate(terms, &mut guards, true, &is_own)
                .into_iter()
                .map(|solved| (solved.unknown, solved.value))
                .unzip();
        if solved.len() < self.variables.len() {
            return None;
        }
        guards.extend(excuses.into_iter().map(|excuse| term!(terms, (Not excuse))));
        let body = if guards.is_empty() {
            result
        } else if recursive.contains(&function) {
            return None;
        } else {
            term!(terms, (Ite {terms.and(&guards)} result {call_variant(terms, function, &parameters)}))
        };
        Some(Definition { body: terms.instantiate(body, &solved, &values), parameters })
    }
}

fn contains(terms: &Terms, root: Term, call: Term) -> bool {
    terms.postorder_where(&[root], |term| has_call(terms, term)).contains(&call)
}
