//! The traversal that all passes share. It keeps its own stack, so depth costs only heap.

use itertools::Itertools;
use smallvec::SmallVec;

use super::visited::Visited;
use super::{Features, Node, Op, Symbol, Term, TermMap, TermSet, Terms};

impl Terms {
    /// Every term under `roots`, once, arguments first and from left to right.
    pub(crate) fn postorder(&self, roots: &[Term]) -> Vec<Term> {
        self.postorder_where(roots, |_| true)
    }

    /// Like `postorder`, but neither lists nor looks under a term that `enter` rejects. A pass with
    /// a cache rejects what is cached.
    pub(crate) fn postorder_where(
        &self,
        roots: &[Term],
        mut enter: impl FnMut(Term) -> bool,
    ) -> Vec<Term> {
        let mut order = Vec::new();
        let mut seen = Visited::new(self);
        let mut stack = vec![(None, roots.iter())];
        while let Some((parent, rest)) = stack.last_mut() {
            match rest.next() {
                Some(&term) if seen.insert(term) && enter(term) => {
                    stack.push((Some(term), self.args(term).iter()));
                }
                Some(_) => {}
                None => {
                    order.extend(*parent);
                    stack.pop();
                }
            }
        }
        order
    }

    /// The constants and functions under `roots`, in the order of their first use.
    pub(crate) fn symbols(&self, roots: &[Term]) -> Vec<Symbol> {
        let used = self.postorder(roots).into_iter().filter(|&term| !self.is_variable(term));
        used.filter_map(|term| self.symbol(term)).unique().collect()
    }

    /// The distinct operands of a nest of `And` or of `Or`, from left to right.
    pub(crate) fn juncts(&self, op: Op, roots: &[Term]) -> Vec<Term> {
        let mut juncts = Vec::new();
        self.postorder_where(roots, |term| {
            let is_nest = matches!(self.node(term), Node::Op(head, _) if head == op);
            juncts.extend((!is_nest).then_some(term));
            is_nest
        });
        juncts
    }

    /// `leaves`, and the terms under `root` that contain one of them.
    pub(crate) fn dependents(&self, root: Term, leaves: &[Term]) -> TermSet {
        let mut dependents: TermSet = leaves.iter().copied().collect();
        for term in self.postorder(&[root]) {
            if self.args(term).iter().any(|arg| dependents.contains(arg)) {
                dependents.insert(term);
            }
        }
        dependents
    }

    /// Rebuilds `root` from the leaves up. Each term that `enter` accepts and `images` lacks gets
    /// the images of its arguments and then goes through `change`; other terms stay as they are.
    pub(crate) fn transform(
        &mut self,
        root: Term,
        images: &mut TermMap<Term>,
        enter: impl Fn(&Self, Term) -> bool,
        mut change: impl FnMut(&mut Self, Term) -> Term,
    ) -> Term {
        let is_pending = |term| enter(self, term) && !images.contains_key(&term);
        for term in self.postorder_where(&[root], is_pending) {
            let rebuilt = self.with_images(term, images);
            images.insert(term, change(self, rebuilt));
        }
        images.get(&root).copied().unwrap_or(root)
    }

    /// Applies `step` from the leaves up, and again to all that it builds, until it gives `None`.
    /// Terms without any of `features` stay as they are. `images` is the cache for related calls.
    pub(crate) fn normalize<E>(
        &mut self,
        root: Term,
        images: &mut TermMap<Term>,
        features: Features,
        mut step: impl FnMut(&mut Self, Term) -> Result<Option<Term>, E>,
    ) -> Result<Term, E> {
        // Each term with what it has been turned into, if that is being worked on.
        let mut stack = vec![(root, None)];
        while let Some((term, replacement)) = stack.pop() {
            let is_pending = |term: &Term| self.has(*term, features) && !images.contains_key(term);
            if let Some(replacement) = replacement {
                images.insert(term, *images.get(&replacement).unwrap_or(&replacement));
            } else if !is_pending(&term) {
                continue;
            } else if self.args(term).iter().any(is_pending) {
                stack.push((term, None));
                stack.extend(self.args(term).iter().rev().map(|&arg| (arg, None)));
            } else {
                let rebuilt = self.with_images(term, images);
                let next = if rebuilt == term { step(self, term)? } else { Some(rebuilt) };
                stack.push((term, next.or(Some(term))));
                stack.extend(next.map(|next| (next, None)));
            }
        }
        Ok(*images.get(&root).unwrap_or(&root))
    }

    /// `root` with each part that has an image replaced by it. `images` is also the cache for
    /// related calls.
    pub(crate) fn replace(&mut self, root: Term, images: &mut TermMap<Term>) -> Term {
        self.transform(root, images, |_, _| true, |_, term| term)
    }

    /// Changes the quantified formulas that lie under `And` and `Or` only. Where one of them also
    /// occurs under another quantifier, it stays as it is.
    pub(crate) fn map_outer_quantifiers(
        &mut self,
        roots: &mut [Term],
        mut change: impl FnMut(&mut Self, Term) -> Term,
    ) {
        let mut outer = Vec::new();
        let connectives = self.postorder_where(roots, |term| match self.node(term) {
            Node::Quantified(..) => {
                outer.push(term);
                false
            }
            Node::Op(Op::And | Op::Or, _) => self.has(term, Features::QUANTIFIER),
            _ => false,
        });
        let mut images: TermMap<Term> = outer.into_iter().map(|q| (q, change(self, q))).collect();
        for connective in connectives {
            images.insert(connective, self.with_images(connective, &images));
        }
        roots.iter_mut().for_each(|root| *root = *images.get(root).unwrap_or(root));
    }

    /// `term` with each argument that has an image replaced by it.
    pub(crate) fn with_images(&mut self, term: Term, images: &TermMap<Term>) -> Term {
        let args: SmallVec<[Term; 4]> =
            self.args(term).iter().map(|arg| *images.get(arg).unwrap_or(arg)).collect();
        self.with_args(term, &args)
    }
}
