//! Simplifies assertions as they come, in a way that no later one can make wrong.
//!
//! Each batch is rewritten, and its equations are solved for the constants that no earlier batch
//! mentions. So what is done stays as it is, and the solutions apply to all later batches. Taking a
//! batch back takes its solutions with it.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::isolated::{self, Isolation};
use super::origin::{Origin, Origins};
use super::traced::{Eliminated, Traced};
use super::{Rewriter, Simplify, Trail};
use crate::budget::{Budget, GiveUp};
use crate::ir::{Term, TermSet, Terms};

/// Each round of solving goes over the whole batch.
const MOST_ROUNDS: usize = 4;

/// The rewriter's cache may hold so many terms that no assertion has any more.
const MOST_STALE_TERMS: usize = 100_000;

/// The assertions have no quantifiers.
#[derive(Default)]
pub(crate) struct Scoped {
    assertions: Traced,
    origins: Origins,
    isolation: Isolation,
    /// Every term that an assertion or a solution has mentioned, with the solutions put in.
    images: IndexMap<Term, (Term, Origin), FxBuildHasher>,
    solved: Vec<Term>,
    rewriter: Rewriter,
}

#[derive(Clone, Copy)]
pub(crate) struct Mark {
    pub(crate) assertions: usize,
    origins: usize,
    isolation: isolated::Mark,
    images: usize,
    solved: usize,
}

impl Scoped {
    /// The simplified assertions, over the core operators, batch after batch.
    pub(crate) fn assertions(&self) -> &Traced {
        &self.assertions
    }

    /// The assumptions behind some of those.
    pub(crate) fn assumptions_of(&self, formulas: &TermSet) -> TermSet {
        self.assertions.assumptions_of(formulas, &self.origins)
    }

    /// The way from a model of those to one of the originals.
    pub(crate) fn trail(&self, terms: &Terms) -> Trail {
        let mut trail = Trail::default();
        trail.record_calls(self.isolation.calls(terms));
        self.solved.iter().for_each(|&constant| trail.record(constant, self.images[&constant].0));
        trail
    }

    /// Adds a batch or, if it gives up, nothing.
    pub(crate) fn add(
        &mut self,
        terms: &mut Terms,
        assertions: &[Term],
        assumptions: &[Term],
        level: Simplify,
        budget: &Budget,
    ) -> Result<(), GiveUp> {
        let mark = self.mark();
        let mut batch = Traced::new(assertions, assumptions, &mut self.origins);
        let outcome = match level {
            Simplify::None => {
                terms.lower_all(&mut batch.formulas);
                Ok(())
            }
            Simplify::Rewrite => batch.rewrite(terms, &mut self.rewriter, budget),
            Simplify::Full => self.simplify(terms, &mut batch, budget),
        };
        outcome.inspect_err(|_| self.rewind(mark))?;
        self.assertions.extend(batch.iter());
        Ok(())
    }

    pub(crate) fn mark(&self) -> Mark {
        Mark {
            assertions: self.assertions.formulas.len(),
            origins: self.origins.count(),
            isolation: self.isolation.mark(),
            images: self.images.len(),
            solved: self.solved.len(),
        }
    }

    pub(crate) fn rewind(&mut self, mark: Mark) {
        self.assertions.truncate(mark.assertions);
        self.origins.truncate(mark.origins);
        self.isolation.rewind(mark.isolation);
        self.images.truncate(mark.images);
        self.solved.truncate(mark.solved);
        if self.rewriter.cached() > MOST_STALE_TERMS + 16 * self.images.len() {
            self.rewriter = Rewriter::default();
        }
    }

    fn simplify(
        &mut self,
        terms: &mut Terms,
        batch: &mut Traced,
        budget: &Budget,
    ) -> Result<(), GiveUp> {
        let ties = self.isolation.apply(terms, &mut batch.formulas);
        batch.extend(ties.into_iter().map(|tie| (tie, Origin::default())));
        let (written, known) = (batch.formulas.clone(), self.images.len());
        *batch = batch.iter().map(|(formula, origin)| self.image(terms, formula, origin)).collect();
        let mut unknowns: TermSet = self.images[known..].keys().copied().collect();
        unknowns.retain(|&term| terms.is_constant(term));

        let mut eliminated = Vec::new();
        batch.rewrite(terms, &mut self.rewriter, budget)?;
        for _ in 0..MOST_ROUNDS {
            let solved =
                batch.eliminate(terms, &mut self.origins, &|_, term| unknowns.contains(&term));
            if solved.is_empty() {
                break;
            }
            eliminated.extend(solved);
            batch.rewrite(terms, &mut self.rewriter, budget)?;
        }
        if !eliminated.is_empty() {
            self.images.truncate(known);
            self.adopt(terms, eliminated);
            for formula in written {
                self.image(terms, formula, Origin::default());
            }
        }
        Ok(())
    }

    /// A value may mention the unknowns of later rounds, so those come first.
    fn adopt(&mut self, terms: &mut Terms, eliminated: Vec<Eliminated>) {
        for Eliminated { unknown, value, origin } in eliminated.into_iter().rev() {
            let image = self.image(terms, value, origin);
            let earlier = self.images.insert(unknown, image);
            assert!(earlier.is_none(), "a solved constant is mentioned nowhere else");
            self.solved.push(unknown);
        }
    }

    /// `root` with the solutions put in, and their origins joined to `own`.
    fn image(&mut self, terms: &mut Terms, root: Term, own: Origin) -> (Term, Origin) {
        for term in terms.postorder_where(&[root], |term| !self.images.contains_key(&term)) {
            let (args, origins): (Vec<Term>, Vec<Origin>) =
                terms.args(term).iter().map(|arg| self.images[arg]).unzip();
            self.images.insert(term, (terms.with_args(term, &args), self.origins.union(origins)));
        }
        let (image, inherited) = self.images[&root];
        (image, self.origins.union([own, inherited]))
    }
}
