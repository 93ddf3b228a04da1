//! Interpretations of declared symbols.

use rustc_hash::FxHashMap;

use super::{Sort, Symbol, Term, Value};

/// A function's meaning: a body over its own parameters.
#[derive(Clone, Debug)]
pub(crate) struct Definition {
    pub(crate) parameters: Vec<Term>,
    pub(crate) body: Term,
}

/// A meaning for every symbol. One that was never set is zero, or false, everywhere.
#[derive(Clone, Debug, Default)]
pub struct Model {
    constants: FxHashMap<Symbol, Value>,
    functions: FxHashMap<Symbol, Definition>,
}

impl Model {
    /// Gives a constant a value of its sort.
    pub fn set(&mut self, constant: Symbol, value: Value) {
        self.constants.insert(constant, value);
    }

    pub(crate) fn value(&self, constant: Symbol, sort: Sort) -> Value {
        self.constants.get(&constant).cloned().unwrap_or_else(|| Value::from_u64(sort, 0))
    }

    /// The body may call other functions, but not in a cycle.
    pub(crate) fn define(&mut self, function: Symbol, definition: Definition) {
        self.functions.insert(function, definition);
    }

    pub(crate) fn definition(&self, function: Symbol) -> Option<&Definition> {
        self.functions.get(&function)
    }
}
