//! What a search shares with the searches nested in it.

use crate::budget::{Budget, GiveUp};
use crate::engines::Stats;
use crate::ir::{EvalError, Features, Node, Op, Quantifier, Term, TermMap, TermSet, Terms};
use crate::simplify::{Nnf, Rewriter};

/// What takes the place of a quantified variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Instances {
    Values,
    Terms,
}

pub(super) struct Context<'a> {
    pub(super) terms: &'a mut Terms,
    pub(super) budget: &'a Budget,
    pub(super) stats: &'a mut Stats,
    pub(super) instances: Instances,
    /// Queries for a counterexample that have none.
    pub(super) refuted: TermSet,
    /// How many searches wait for the current one.
    pub(super) depth: u32,
    rewriter: Rewriter,
    nnf: Nnf,
}

impl<'a> Context<'a> {
    pub(super) fn new(
        terms: &'a mut Terms,
        budget: &'a Budget,
        stats: &'a mut Stats,
        instances: Instances,
    ) -> Self {
        let (refuted, rewriter, nnf) = Default::default();
        Self { terms, budget, stats, instances, refuted, depth: 0, rewriter, nnf }
    }

    pub(super) fn rewrite(&mut self, term: Term) -> Result<Term, GiveUp> {
        self.rewriter.rewrite(self.terms, term, self.budget)
    }

    /// `formula` in negation normal form, with new constants for the existential variables under no
    /// universal; and those constants.
    pub(super) fn open(&mut self, formula: Term) -> Result<(Term, Vec<Term>), GiveUp> {
        let formula = self.rewrite(formula)?;
        let mut formula = self.nnf.convert(self.terms, formula);
        let mut constants = Vec::new();
        loop {
            self.budget.check()?;
            let opened = map_outer_quantifiers(self.terms, formula, |terms, quantified| {
                let Node::Quantified(Quantifier::Exists, variables, body) = terms.node(quantified)
                else {
                    return quantified;
                };
                let (variables, first) = (variables.to_vec(), constants.len());
                constants.extend(variables.iter().map(|&v| terms.fresh_constant_like(v)));
                terms.instantiate(body, &variables, &constants[first..])
            });
            if opened == formula {
                break;
            }
            formula = opened;
        }
        // Operands are ordered by age, which the new constants have changed.
        let formula = if self.terms.has(formula, Features::QUANTIFIER) {
            formula
        } else {
            self.rewrite(formula)?
        };
        Ok((formula, constants))
    }
}

/// Changes the quantifiers that lie under connectives only, in negation normal form.
pub(super) fn map_outer_quantifiers(
    terms: &mut Terms,
    formula: Term,
    mut change: impl FnMut(&mut Terms, Term) -> Term,
) -> Term {
    let mut outer = Vec::new();
    let connectives = terms.postorder_where(&[formula], |term| match terms.node(term) {
        Node::Quantified(..) => {
            outer.push(term);
            false
        }
        node => {
            matches!(node, Node::Op(Op::And | Op::Or, _)) && terms.has(term, Features::QUANTIFIER)
        }
    });
    let mut images: TermMap<Term> = outer.into_iter().map(|q| (q, change(terms, q))).collect();
    for connective in connectives {
        images.insert(connective, terms.with_images(connective, &images));
    }
    *images.get(&formula).unwrap_or(&formula)
}

/// `root` with each of the constants in `images` replaced.
pub(super) fn replace(terms: &mut Terms, root: Term, images: &mut TermMap<Term>) -> Term {
    terms.transform(root, images, |_, _| true, |_, term| term)
}

/// The terms under `root` that contain one of `leaves`.
pub(super) fn dependents(terms: &Terms, root: Term, leaves: &[Term]) -> TermSet {
    let mut dependents: TermSet = leaves.iter().copied().collect();
    for term in terms.postorder(&[root]) {
        if terms.args(term).iter().any(|arg| dependents.contains(arg)) {
            dependents.insert(term);
        }
    }
    dependents
}

pub(super) fn unevaluable(error: EvalError) -> GiveUp {
    GiveUp::Declined(error.to_string())
}
