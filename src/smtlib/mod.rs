//! SMT-LIB text to commands and terms, and terms back to text.

mod command;
mod decode;
mod environment;
mod error;
mod foreign;
mod identifier;
mod levels;
mod lexer;
mod limits;
mod literal;
mod logic;
mod names;
mod parser;
mod print;
mod printer;
mod reader;
mod sort;
mod term;
#[cfg(test)]
mod tests;
mod z3;

pub(crate) use command::{Command, Direction, GLOBAL_DECLARATIONS, Quoted, Request};
pub(crate) use decode::{whole_bytes, whole_text};
pub(crate) use environment::Declarations;
pub use error::{Location, ScriptError};
pub(crate) use levels::Levels;
pub(crate) use names::quote_string;
pub(crate) use print::{declared_model_text, formula_text, model_text, term_text};
pub(crate) use reader::Reader;
