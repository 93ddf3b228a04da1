//! Parses terms straight into the arena. What is still open is kept on a stack of frames, so
//! nesting costs heap and not call stack.

use super::environment::Binding;
use super::error::{Fault, Parsed};
use super::identifier::Function;
use super::lexer::Token;
use super::limits::Limit;
use super::parser::{Name, Parser};
use crate::ir::{FreeVariables, Quantifier, Sort, SortError, Term};

/// A term that waits for a subterm.
enum Frame<'a> {
    /// Its arguments so far are those on the operand stack from `first_arg`.
    Application {
        function: Function,
        name: Name<'a>,
        first_arg: usize,
    },
    LetValue {
        name: Name<'a>,
        earlier: Vec<(Name<'a>, Term)>,
    },
    LetBody {
        count: usize,
    },
    Quantified {
        quantifier: Quantifier,
        variables: Vec<Term>,
        offset: usize,
    },
    Lambda {
        index: Term,
    },
    Annotated,
}

enum Step<'a> {
    Done(Term),
    Wait(Frame<'a>),
}

impl<'a> Parser<'a> {
    pub(super) fn term(&mut self) -> Parsed<Term> {
        let mut frames = Vec::new();
        let mut operands = Vec::new();
        let made_by_solving = self.terms.count() - self.environment.made;
        let mut step = self.begin(0)?;
        loop {
            self.environment.made = self.terms.count() - made_by_solving;
            self.within(Limit::Terms, self.environment.made)?;
            self.within(Limit::Nesting, frames.len())?;
            step = match step {
                Step::Wait(frame) => {
                    frames.push(frame);
                    self.begin(operands.len())?
                }
                Step::Done(term) => match frames.pop() {
                    Some(frame) => self.resume(frame, term, &mut operands)?,
                    None => return Ok(term),
                },
            };
        }
    }

    pub(super) fn term_of_sort(&mut self, expected: Sort) -> Parsed<Term> {
        let offset = self.lexer.next_start();
        let term = self.term()?;
        self.check_sort(term, expected, offset)
    }

    pub(super) fn check_sort(&self, term: Term, expected: Sort, offset: usize) -> Parsed<Term> {
        match self.terms.sort(term) {
            found if found == expected => Ok(term),
            found => Err(Fault::at(
                offset,
                format!("expected a term of sort {expected}, but this one has sort {found}"),
            )),
        }
    }

    /// Reads up to the end of a term or the start of its first subterm.
    fn begin(&mut self, first_arg: usize) -> Parsed<Step<'a>> {
        let term = match self.lexer.next()? {
            Token::Open => return self.begin_compound(first_arg),
            Token::Symbol(text) => self.constant(Name { text, offset: self.lexer.start })?,
            Token::Binary(digits) => self.binary_literal(digits),
            Token::Hex(digits) => self.hex_literal(digits),
            number @ (Token::Numeral(_) | Token::Decimal(_)) => {
                return Err(self.lexer.fault(format!(
                    "{number} is a number, and the theories of integers and reals are not \
                     supported; a word is written like #b0101, #x5 or (_ bv5 4)"
                )));
            }
            found => return Err(self.unexpected("a term", found)),
        };
        Ok(Step::Done(term))
    }

    fn begin_compound(&mut self, first_arg: usize) -> Parsed<Step<'a>> {
        let frame = match self.lexer.next()? {
            Token::Symbol("lambda") if !self.environment.terms.contains_key("lambda") => {
                match self.bind_variables()?[..] {
                    [index] => Frame::Lambda { index },
                    _ => return Err(self.lexer.fault("a `lambda` must bind exactly one variable")),
                }
            }
            Token::Symbol(text) => {
                let name = Name { text, offset: self.lexer.start };
                Frame::Application { function: self.function(name)?, name, first_arg }
            }
            Token::Open => {
                let (op, name) = self.indexed_operator()?;
                Frame::Application { function: Function::Op(op), name, first_arg }
            }
            Token::Reserved("_") => return self.decimal_literal().map(Step::Done),
            Token::Reserved("as") => return self.qualified_constant().map(Step::Done),
            Token::Reserved("!") => Frame::Annotated,
            Token::Reserved("let") => {
                self.expect(Token::Open)?;
                self.next_let_binding(Vec::new())?
            }
            Token::Reserved("forall") => self.binder(Quantifier::Forall)?,
            Token::Reserved("exists") => self.binder(Quantifier::Exists)?,
            found => return Err(self.unexpected("a function", found)),
        };
        Ok(Step::Wait(frame))
    }

    /// Gives `frame` the subterm that it waited for.
    fn resume(
        &mut self,
        frame: Frame<'a>,
        term: Term,
        operands: &mut Vec<Term>,
    ) -> Parsed<Step<'a>> {
        Ok(match frame {
            Frame::Application { ref function, name, first_arg } => {
                operands.push(term);
                if !self.lexer.closes() {
                    return Ok(Step::Wait(frame));
                }
                let applied = self.apply(function, name, &operands[first_arg..])?;
                let applied = (self.terms.apply_lambdas(applied))
                    .map_err(|error| Fault::at(name.offset, error))?;
                operands.truncate(first_arg);
                Step::Done(applied)
            }
            Frame::LetValue { name, mut earlier } => {
                self.expect(Token::Close)?;
                earlier.push((name, term));
                Step::Wait(self.next_let_binding(earlier)?)
            }
            Frame::LetBody { count } => {
                self.expect(Token::Close)?;
                self.locals.unbind(count);
                Step::Done(term)
            }
            Frame::Quantified { quantifier, variables, offset } => {
                self.check_sort(term, Sort::Bool, offset)?;
                self.expect(Token::Close)?;
                self.locals.unbind(variables.len());
                Step::Done(self.terms.quantified(quantifier, &variables, term))
            }
            Frame::Lambda { index } => {
                self.expect(Token::Close)?;
                self.locals.unbind(1);
                let lambda = self.terms.lambda(&[index], term);
                self.within(Limit::SortParts, self.terms.sort(lambda).part_count())?;
                if self.terms.sort(index).involves_declared() {
                    return Err(self.lexer.fault("a `lambda` cannot range over a declared sort"));
                }
                Step::Done(lambda)
            }
            Frame::Annotated => {
                self.rest_of_list(|parser| parser.attribute(term))?;
                Step::Done(term)
            }
        })
    }

    /// The names come into scope together, after the last value: `let` is parallel.
    fn next_let_binding(&mut self, earlier: Vec<(Name<'a>, Term)>) -> Parsed<Frame<'a>> {
        if self.lexer.closes() {
            self.locals.bind(&earlier)?;
            return Ok(Frame::LetBody { count: earlier.len() });
        }
        self.expect(Token::Open)?;
        Ok(Frame::LetValue { name: self.name()?, earlier })
    }

    fn binder(&mut self, quantifier: Quantifier) -> Parsed<Frame<'a>> {
        let variables = self.bind_variables()?;
        if variables.is_empty() {
            return Err(self.lexer.fault(SortError::Binder));
        }
        Ok(Frame::Quantified { quantifier, variables, offset: self.lexer.next_start() })
    }

    /// Only `:named` has a meaning; patterns and the like are hints.
    fn attribute(&mut self, term: Term) -> Parsed<()> {
        if self.keyword()? != ":named" {
            return self.attribute_value().map(drop);
        }
        let name = self.name()?;
        if !FreeVariables::default().of(self.terms, term).is_empty() {
            return Err(self.lexer.fault("a named term cannot have free variables"));
        }
        self.define(name, Binding::Named(term))
    }
}
