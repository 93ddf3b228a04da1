//! Declared sorts under quantifiers for the translators, which take them only as words.

use super::functional::{Twins, arrays_to_functions};
use super::sorts::{self, Encoding, SortsError};
use crate::budget::{Budget, GiveUp};
use crate::ir::{Formula, Model, Terms};

/// The way back from the words to elements, and to arrays of them.
#[derive(Default)]
pub(crate) struct Elements {
    arrays: Twins,
    sorts: Encoding,
}

impl Elements {
    /// Whether `formula` must be reduced before it is simplified.
    pub(crate) fn are_quantified(Formula { terms, assertions, .. }: &Formula) -> bool {
        sorts::applies(terms, assertions).unwrap_or(true)
    }

    pub(crate) fn reduce(formula: &mut Formula, budget: &Budget) -> Result<Self, SortsError> {
        let mut elements = Self::default();
        if sorts::hide_in_arrays(&formula.terms, &formula.assertions) {
            elements.arrays =
                arrays_to_functions(&mut formula.terms, &mut formula.assertions, budget)?;
        }
        if sorts::applies(&formula.terms, &formula.assertions)? {
            elements.sorts = sorts::reduce(formula, budget)?;
        }
        Ok(elements)
    }

    pub(crate) fn lift(
        &self,
        terms: &mut Terms,
        model: &mut Model,
        budget: &Budget,
    ) -> Result<(), GiveUp> {
        self.sorts.lift(terms, model, budget)?;
        Ok(self.arrays.complete(terms, model)?)
    }
}
