//! The way back from a model of the simplified formula to a model of the original.

use crate::ir::{EvalError, Evaluator, Model, Node, Term, Terms};

/// Eliminated constants, each with a quantifier-free term for its value. A term mentions no
/// constant that was eliminated before its own, so the last entry can be evaluated first.
#[derive(Clone, Debug, Default)]
pub(crate) struct Trail {
    eliminated: Vec<(Term, Term)>,
}

impl Trail {
    pub(crate) fn record(&mut self, constant: Term, definition: Term) {
        self.eliminated.push((constant, definition));
    }

    /// Gives the eliminated constants their values.
    pub(crate) fn complete(&self, terms: &mut Terms, model: &mut Model) -> Result<(), EvalError> {
        let mut evaluator = Evaluator::new(terms, model);
        let mut values = Vec::new();
        for &(constant, definition) in self.eliminated.iter().rev() {
            let Node::Constant(symbol) = terms.node(constant) else {
                unreachable!("only constants are recorded");
            };
            let value = evaluator.value(definition)?;
            evaluator.assume(constant, value.clone());
            values.push((symbol, value));
        }
        values.into_iter().for_each(|(symbol, value)| model.set(symbol, value));
        Ok(())
    }
}
