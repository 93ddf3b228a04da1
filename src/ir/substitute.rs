//! Substitution.
//!
//! No quantifier lies inside another that binds the same variable, so a variable can be replaced
//! wherever it occurs, with no thought of scopes or capture. To keep that true, a term gets fresh
//! binders before it is put under other quantifiers.

use std::iter::zip;

use super::{Features, Node, Op, Term, TermMap, Terms};

const MOST_CHECKED_TERMS: usize = 64;

impl Terms {
    /// `body` with `values` in place of its free `variables`, all at once. No quantifier in `body`
    /// may bind a variable that is free in a value.
    pub(crate) fn instantiate(&mut self, body: Term, variables: &[Term], values: &[Term]) -> Term {
        let mut images: TermMap<Term> = zip(variables, values).map(|(&x, &t)| (x, t)).collect();
        // Renaming the body rather than the values keeps nested definitions linear in size.
        let body = if values.iter().any(|&value| has_binder(self, value)) {
            self.with_fresh_binders(body)
        } else {
            body
        };
        self.transform(body, &mut images, has_variable, |_, term| term)
    }

    /// The variables of a quantifier or a `lambda`; none for other terms.
    pub(crate) fn bound_by(&self, term: Term) -> &[Term] {
        match self.node(term) {
            Node::Quantified(_, variables, _) => variables,
            Node::Op(Op::Lambda(_), args) => &args[..1],
            _ => &[],
        }
    }

    /// An equivalent term in which every quantifier and `lambda` binds new variables.
    fn with_fresh_binders(&mut self, root: Term) -> Term {
        let mut images = TermMap::default();
        for term in self.postorder_where(&[root], |term| has_binder(self, term)) {
            let variables = self.bound_by(term).to_vec();
            for variable in variables {
                images.entry(variable).or_insert_with(|| self.fresh_variable_like(variable));
            }
        }
        if images.is_empty() {
            return root;
        }
        self.transform(root, &mut images, has_variable, |_, term| term)
    }

    /// Whether one of the nearest quantifiers in `body` binds one of `variables`. Looking at all of
    /// them would make deep nests quadratic.
    pub(super) fn binds_any(&self, body: Term, variables: &[Term]) -> bool {
        let mut looked_at = 0;
        let near = self.postorder_where(&[body], |term| {
            looked_at += 1;
            looked_at <= MOST_CHECKED_TERMS && self.has(term, Features::QUANTIFIER)
        });
        near.into_iter().any(|term| match self.node(term) {
            Node::Quantified(_, bound, _) => bound.iter().any(|inner| variables.contains(inner)),
            _ => false,
        })
    }

    /// A new variable with the name and sort of a variable or constant.
    pub(crate) fn fresh_variable_like(&mut self, leaf: Term) -> Term {
        self.variable(&self.head_name(leaf), self.sort(leaf))
    }

    /// A new constant with the name and sort of a variable, a constant or a call.
    pub(crate) fn fresh_constant_like(&mut self, term: Term) -> Term {
        self.fresh_call_like(term, &[])
    }

    /// The same as a new function, applied to `args`.
    pub(crate) fn fresh_call_like(&mut self, term: Term, args: &[Term]) -> Term {
        let sorts: Vec<_> = args.iter().map(|&arg| self.sort(arg)).collect();
        let function = self.declare(&self.head_name(term), &sorts, self.sort(term));
        self.application(function, args)
    }

    fn head_name(&self, term: Term) -> String {
        self.name(self.symbol(term).expect("the term has a symbol")).into()
    }
}

fn has_binder(terms: &Terms, term: Term) -> bool {
    terms.has(term, Features::QUANTIFIER | Features::LAMBDA)
}

fn has_variable(terms: &Terms, term: Term) -> bool {
    terms.has(term, Features::VARIABLE)
}
