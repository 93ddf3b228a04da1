//! The clauses of all files, with numbers for names.

use indexmap::{IndexMap, IndexSet};

use super::parser::{self, Head};
use super::scanner::{Fault, Kind, Token};

#[derive(Default)]
pub(super) struct Problem {
    /// Each with its arity.
    pub(super) predicates: IndexMap<String, usize>,
    /// Each with its kind: a word or a distinct object.
    pub(super) constants: IndexSet<(String, Kind)>,
    pub(super) variables: IndexSet<String>,
    pub(super) clauses: Vec<Vec<Literal>>,
}

pub(super) struct Literal {
    pub(super) positive: bool,
    pub(super) head: Head<usize>,
    pub(super) args: Vec<Arg>,
}

#[derive(Clone, Copy)]
pub(super) enum Arg {
    Constant(usize),
    Variable(usize),
}

impl Problem {
    pub(super) fn add(&mut self, clause: &[parser::Literal<'_>]) -> Result<(), Fault> {
        let clause =
            clause.iter().map(|literal| self.literal(literal)).collect::<Result<_, _>>()?;
        self.clauses.push(clause);
        Ok(())
    }

    fn literal(&mut self, literal: &parser::Literal<'_>) -> Result<Literal, Fault> {
        let head = match literal.head {
            Head::Truth(truth) => Head::Truth(truth),
            Head::Equality => Head::Equality,
            Head::Predicate(name) => Head::Predicate(self.predicate(name, literal.args.len())?),
        };
        let args = literal.args.iter().map(|&arg| self.arg(arg)).collect::<Result<_, _>>()?;
        Ok(Literal { positive: literal.positive, head, args })
    }

    fn predicate(&mut self, name: Token<'_>, arity: usize) -> Result<usize, Fault> {
        match self.predicates.get_full(name.text) {
            Some((number, _, &first)) if first == arity => Ok(number),
            Some((_, text, first)) => {
                Err(name.fault(format!("`{text}` has arity {arity} here, but {first} earlier")))
            }
            None if self.constants.contains(&(name.text.into(), Kind::Word)) => Err(clash(name)),
            None => Ok(self.predicates.insert_full(name.text.into(), arity).0),
        }
    }

    fn arg(&mut self, name: Token<'_>) -> Result<Arg, Fault> {
        match name.kind {
            Kind::Variable => Ok(Arg::Variable(self.variables.insert_full(name.text.into()).0)),
            Kind::Word if self.predicates.contains_key(name.text) => Err(clash(name)),
            kind => Ok(Arg::Constant(self.constants.insert_full((name.text.into(), kind)).0)),
        }
    }
}

fn clash(name: Token<'_>) -> Fault {
    name.fault(format!("`{}` is both a predicate and a constant", name.text))
}
