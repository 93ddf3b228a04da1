//! How many elements a model needs.
//!
//! A term has at most one value for each choice of its variables. So a sort needs no more elements
//! than its terms have such choices, which is finite unless the sort depends on itself.

use indexmap::IndexMap;

use super::{SortsError, abstract_parts, as_declared};
use crate::budget::{Budget, GiveUp};
use crate::ir::{DeclaredSort, FreeVariables, Node, Op, Polarity, Quantifier, Sort, Term, Terms};
use crate::simplify::{Nnf, skolemize};

/// Formulas in negation normal form, with Skolem functions for their existential variables.
pub(crate) struct Universal {
    pub(crate) formulas: Vec<Term>,
    pub(super) needs: IndexMap<DeclaredSort, Need>,
}

#[derive(Default)]
pub(super) struct Need {
    /// If there is a model, one has at most so many elements.
    pub(super) bound: Option<u64>,
    pub(super) constants: Vec<Term>,
    /// For each call that gives an element, the sorts of its variables.
    calls: Vec<Vec<Sort>>,
    is_equated: bool,
}

impl Need {
    /// If nothing asks for two elements to be equal, a copy of an element falsifies no formula. So
    /// each constant can have an element of its own, and further ones do no harm.
    pub(super) fn allows_copies(&self) -> bool {
        !self.is_equated && self.calls.is_empty()
    }
}

impl Universal {
    pub(crate) fn new(
        terms: &mut Terms,
        formulas: &[Term],
        budget: &Budget,
    ) -> Result<Self, GiveUp> {
        let (mut formulas, mut nnf) = (formulas.to_vec(), Nnf::default());
        terms.lower_all(&mut formulas);
        for formula in &mut formulas {
            budget.check()?;
            *formula = nnf.convert(terms, *formula);
        }
        skolemize(terms, &mut formulas, budget)?;
        let mut universal = Self { needs: needs(terms, &formulas, budget)?, formulas };
        while universal.find_bound() {
            budget.check()?;
        }
        Ok(universal)
    }

    /// A size that no sort needs to pass.
    pub(crate) fn sufficient_size(&self) -> Result<u64, SortsError> {
        self.needs.iter().try_fold(1, |size, (&sort, need)| {
            need.bound.map(|bound| bound.max(size)).ok_or(SortsError::Unbounded(sort))
        })
    }

    /// Bounds the sorts that depend only on bounded ones, and says whether there was a new one.
    fn find_bound(&mut self) -> bool {
        let mut has_found = false;
        for position in 0..self.needs.len() {
            if self.needs[position].bound.is_none() {
                self.needs[position].bound = self.count_values(&self.needs[position]);
                has_found |= self.needs[position].bound.is_some();
            }
        }
        has_found
    }

    fn count_values(&self, need: &Need) -> Option<u64> {
        let size = |sort| as_declared(sort).map_or(sort.size(), |sort| self.needs[&sort].bound);
        let mut count = need.constants.len() as u64;
        for variables in &need.calls {
            let choices = variables.iter().try_fold(1, |n, &sort| size(sort)?.checked_mul(n));
            count = count.checked_add(choices?)?;
        }
        Some(count.max(1))
    }
}

fn needs(
    terms: &Terms,
    formulas: &[Term],
    budget: &Budget,
) -> Result<IndexMap<DeclaredSort, Need>, GiveUp> {
    let parts = abstract_parts(terms, formulas);
    let polarities = terms.polarities(formulas, &parts);
    let (mut needs, mut free) = (IndexMap::<_, Need>::new(), FreeVariables::default());
    for (position, part) in parts.into_iter().enumerate() {
        if position % 1024 == 0 {
            budget.check()?;
        }
        let need = as_declared(terms.sort(part)).map(|sort| needs.entry(sort).or_default());
        match (terms.node(part), need) {
            (Node::Constant(_), Some(need)) => need.constants.push(part),
            (Node::Call(..), Some(need)) => {
                need.calls.push(free.of(terms, part).iter().map(|&v| terms.sort(v)).collect());
            }
            (Node::Op(Op::Eq, &[side, _]), _) if polarities[&part] != Polarity::Negative => {
                if let Some(sort) = as_declared(terms.sort(side)) {
                    needs[&sort].is_equated = true;
                }
            }
            (Node::Quantified(Quantifier::Exists, ..), _) => {
                return Err(GiveUp::Declined("the Skolem functions would be too large".into()));
            }
            _ => {}
        }
    }
    Ok(needs)
}
