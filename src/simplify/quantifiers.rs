//! Simplifies each quantifier, innermost first, to an equivalent formula: variables are solved for,
//! fixed or steered, and the rest are moved inwards.

use super::miniscope::Miniscoper;
use super::unconstrained::{self, Scope};
use super::{Nnf, Rewriter, equations, pure};
use crate::budget::{Budget, GiveUp};
use crate::ir::{Features, FreeVariables, Node, Quantifier, Sort, Term, TermMap, TermSet, Terms};

#[derive(Debug, Default)]
pub(super) struct QuantifierPass {
    pub(super) free: FreeVariables,
    nnf: Nnf,
    miniscoper: Miniscoper,
    images: TermMap<Term>,
}

/// One quantifier, taken apart.
struct Block {
    quantifier: Quantifier,
    variables: Vec<Term>,
    body: Term,
}

impl QuantifierPass {
    pub(super) fn simplify(
        &mut self,
        terms: &mut Terms,
        rewriter: &mut Rewriter,
        root: Term,
        budget: &Budget,
    ) -> Result<Term, GiveUp> {
        if !terms.has(root, Features::QUANTIFIER) {
            return Ok(root);
        }
        let root = self.nnf.convert(terms, root);
        let is_pending =
            |term| terms.has(term, Features::QUANTIFIER) && !self.images.contains_key(&term);
        for term in terms.postorder_where(&[root], is_pending) {
            let mut image = terms.with_images(term, &self.images);
            if let Some(block) = Block::of(terms, image) {
                budget.check()?;
                image = self.simplify_block(terms, rewriter, block, budget)?;
            }
            self.images.insert(term, image);
        }
        Ok(*self.images.get(&root).unwrap_or(&root))
    }

    fn simplify_block(
        &mut self,
        terms: &mut Terms,
        rewriter: &mut Rewriter,
        mut block: Block,
        budget: &Budget,
    ) -> Result<Term, GiveUp> {
        while block.resolve_equalities(terms)
            || block.fix_pure(terms)
            || block.steer(terms, &mut self.free)
        {
            budget.check()?;
            let rewritten = rewriter.rewrite(terms, block.body, budget)?;
            block.body = self.nnf.convert(terms, rewritten);
        }
        let Block { quantifier, mut variables, body } = block;
        variables.sort_unstable();
        Ok(self.miniscoper.bind(terms, &mut self.free, quantifier, &variables, body))
    }
}

/// Each step tells whether it has changed the block.
impl Block {
    fn of(terms: &Terms, term: Term) -> Option<Self> {
        let Node::Quantified(quantifier, variables, body) = terms.node(term) else { return None };
        Some(Self { quantifier, variables: variables.to_vec(), body })
    }

    /// `∃x. x = t ∧ φ(x)` and `∀x. x ≠ t ∨ φ(x)` are `φ(t)`. The literal lies under no inner
    /// quantifier, so `t` has no variable that is bound further in.
    fn resolve_equalities(&mut self, terms: &mut Terms) -> bool {
        let op = self.quantifier.dual().junction();
        let (mut variables, mut literals) = (self.variables.clone(), Vec::new());
        let own: TermSet = variables.iter().copied().collect();
        for junct in terms.juncts(op, &[self.body]) {
            let Some(inner) =
                Self::of(terms, junct).filter(|inner| self.gains_from(terms, inner, &own))
            else {
                literals.push(junct);
                continue;
            };
            let copies: Vec<Term> =
                inner.variables.iter().map(|&v| terms.fresh_variable_like(v)).collect();
            let body = terms.instantiate(inner.body, &inner.variables, &copies);
            literals.extend(terms.juncts(op, &[body]));
            variables.extend(copies);
        }
        let unknowns: TermSet = variables.iter().copied().collect();
        let truth = self.quantifier == Quantifier::Exists;
        let solved =
            equations::eliminate(terms, &mut literals, truth, &|_, t| unknowns.contains(&t));
        if solved.is_empty() {
            return false;
        }
        let solved: TermSet = solved.into_iter().map(|solved| solved.unknown).collect();
        variables.retain(|variable| !solved.contains(variable));
        (self.variables, self.body) = (variables, terms.junction(op, &literals));
        true
    }

    /// Whether merging with a quantifier right below would show an equation for one of `own`.
    fn gains_from(&self, terms: &mut Terms, inner: &Self, own: &TermSet) -> bool {
        let truth = self.quantifier == Quantifier::Exists;
        if inner.quantifier != self.quantifier {
            return false;
        }
        let is_own = |_: &Terms, term| own.contains(&term);
        let literals = terms.juncts(self.quantifier.dual().junction(), &[inner.body]);
        literals
            .into_iter()
            .any(|literal| !equations::solutions(terms, literal, truth, &is_own).is_empty())
    }

    /// Gives each Boolean variable of one polarity its best value.
    fn fix_pure(&mut self, terms: &mut Terms) -> bool {
        let is_boolean = |&variable: &Term| terms.sort(variable) == Sort::Bool;
        let booleans: TermSet = self.variables.iter().copied().filter(is_boolean).collect();
        if booleans.is_empty() {
            return false;
        }
        let choices = pure::best_values(terms, &[self.body], self.quantifier).into_iter();
        let (pure, values): (Vec<Term>, Vec<Term>) =
            choices.filter(|(v, _)| booleans.contains(v)).unzip();
        self.body = terms.instantiate(self.body, &pure, &values);
        !pure.is_empty()
    }

    /// Puts new variables for the terms that the old ones can steer.
    fn steer(&mut self, terms: &mut Terms, free: &mut FreeVariables) -> bool {
        let body = std::slice::from_mut(&mut self.body);
        let outcome = unconstrained::replace(terms, body, Scope::Block(&self.variables), free);
        self.variables.extend(&outcome.new_unknowns);
        !outcome.new_unknowns.is_empty()
    }
}
