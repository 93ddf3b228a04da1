//! Sorts, values, interned terms and their meaning.

mod array;
mod bitvector;
mod build;
mod eval;
mod formula;
mod free;
mod lower;
mod model;
mod op;
mod periodic;
mod semantics;
mod sort;
mod substitute;
mod table;
mod terms;
mod traverse;
mod typing;
mod value;

pub use array::Array;
pub use bitvector::BitVector;
pub(crate) use build::term;
pub use eval::EvalError;
pub(crate) use eval::Evaluator;
pub use formula::Formula;
pub(crate) use free::FreeVariables;
pub(crate) use model::Definition;
pub use model::Model;
pub use op::{Op, Quantifier};
pub(crate) use periodic::{Run, Runs};
pub use sort::{ArraySort, DeclaredSort, Sort, Width};
pub(crate) use terms::{Features, Node};
pub use terms::{Symbol, Term, Terms};
pub(crate) use traverse::{TermMap, TermSet};
pub use typing::SortError;
pub use value::Value;
