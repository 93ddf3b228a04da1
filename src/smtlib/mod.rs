//! SMT-LIB text to commands and terms, and terms back to text.

mod command;
mod decode;
mod environment;
mod error;
mod levels;
mod lexer;
mod names;
mod parser;
mod print;
mod reader;
mod sort;
mod term;
#[cfg(test)]
mod tests;

pub(crate) use command::Command;
pub use error::{Location, ScriptError};
pub(crate) use levels::Levels;
pub(crate) use names::quote_string;
pub(crate) use print::{formula_text, model_text};
pub(crate) use reader::Reader;
