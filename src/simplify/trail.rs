//! The way back from a model of the simplified formula to a model of the original.

use crate::ir::{Definition, EvalError, Evaluator, Model, Node, Symbol, Term, Terms};

/// Eliminated symbols, each with a quantifier-free term for its meaning. A term mentions no symbol
/// that was eliminated before its own, so the last entry can be evaluated first.
#[derive(Clone, Debug, Default)]
pub(crate) struct Trail {
    steps: Vec<Step>,
}

#[derive(Clone, Debug)]
enum Step {
    /// Constants in a row share one evaluator, since their terms share most of their parts.
    Constants(Vec<(Term, Term)>),
    Function(Symbol, Definition),
}

impl Trail {
    pub(crate) fn record(&mut self, constant: Term, definition: Term) {
        match self.steps.last_mut() {
            Some(Step::Constants(run)) => run.push((constant, definition)),
            _ => self.steps.push(Step::Constants(vec![(constant, definition)])),
        }
    }

    pub(crate) fn record_function(&mut self, function: Symbol, definition: Definition) {
        self.steps.push(Step::Function(function, definition));
    }

    /// Gives the eliminated constants their values, and the eliminated functions closed definitions.
    pub(crate) fn complete(&self, terms: &mut Terms, model: &mut Model) -> Result<(), EvalError> {
        for step in self.steps.iter().rev() {
            match step {
                Step::Constants(run) => set_constants(terms, run, model)?,
                Step::Function(function, Definition { parameters, body }) => {
                    let body = model.substitute(terms, *body, &[]);
                    model.define(*function, Definition { parameters: parameters.clone(), body });
                }
            }
        }
        Ok(())
    }
}

fn set_constants(terms: &Terms, run: &[(Term, Term)], model: &mut Model) -> Result<(), EvalError> {
    let mut evaluator = Evaluator::new(terms, model);
    let mut values = Vec::new();
    for &(constant, definition) in run.iter().rev() {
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
