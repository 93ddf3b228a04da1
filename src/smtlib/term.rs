//! Parses terms straight into the arena. What is still open is kept on a stack of frames, so
//! nesting costs heap and not call stack.

use std::rc::Rc;

use num_bigint::BigInt;

use super::environment::Binding;
use super::error::{Fault, Parsed};
use super::lexer::Token;
use super::limits::Limit;
use super::names::unknown;
use super::parser::{Name, Parser};
use crate::ir::{Definition, FreeVariables, Op, Quantifier, Sort, SortError, Symbol, Term, Width};

enum Function {
    Op(Op),
    Declared(Symbol),
    Macro(Rc<Definition>),
}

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

    fn check_sort(&self, term: Term, expected: Sort, offset: usize) -> Parsed<Term> {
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
            Token::Binary(digits) => self.literal(Width::of(digits.len() as u64), digits, 2),
            Token::Hex(digits) => self.literal(Width::of(4 * digits.len() as u64), digits, 16),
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

    fn apply(&mut self, function: &Function, name: Name<'_>, args: &[Term]) -> Parsed<Term> {
        let ill_sorted = |error| Fault::at(name.offset, error);
        if matches!(function, Function::Op(Op::Distinct)) && args.len() > 2 {
            self.count_expansion(args.len().saturating_mul(args.len() - 1), name)?;
        }
        match function {
            Function::Op(op) => self.terms.apply(*op, args).map_err(ill_sorted),
            Function::Declared(symbol) => self.terms.call(*symbol, args).map_err(ill_sorted),
            Function::Macro(definition) => {
                let Definition { parameters, body } = &**definition;
                let sorts: Vec<Sort> = parameters.iter().map(|&p| self.terms.sort(p)).collect();
                self.terms.check_arguments(name.text, &sorts, args).map_err(ill_sorted)?;
                let before = self.terms.count();
                let expansion = self.terms.instantiate(*body, parameters, args);
                self.count_expansion(self.terms.count() - before, name).map(|()| expansion)
            }
        }
    }

    fn count_expansion(&mut self, terms: usize, name: Name<'_>) -> Parsed<()> {
        let total = self.environment.expanded.saturating_add(terms);
        Limit::ExpandedTerms.allows(total).map_err(|limit| Fault::at(name.offset, limit))?;
        self.environment.expanded = total;
        Ok(())
    }

    fn constant(&mut self, name: Name<'_>) -> Parsed<Term> {
        if let Some(term) = self.locals.get(name.text) {
            return Ok(term);
        }
        match (self.environment.terms.get(name.text), name.text) {
            (Some(&(Binding::Term(term) | Binding::Named(term))), _) => Ok(term),
            (None, "true" | "false") => Ok(self.terms.value(name.text == "true")),
            _ => {
                self.function(name)?;
                Err(Fault::at(name.offset, format!("the function `{}` needs arguments", name.text)))
            }
        }
    }

    fn function(&self, name: Name<'_>) -> Parsed<Function> {
        let Name { text, offset } = name;
        let globals = &self.environment.terms;
        let cause = match (globals.get(text), Op::from_name(text, &[])) {
            (Some(Binding::Function(symbol)), _) => return Ok(Function::Declared(*symbol)),
            (Some(Binding::Macro(definition)), _) => {
                return Ok(Function::Macro(definition.clone()));
            }
            (None, Some(op)) => return Ok(Function::Op(op)),
            (None, None) if self.locals.get(text).is_none() => {
                let operators = Op::PLAIN
                    .iter()
                    .map(|op| op.name())
                    .chain(["true", "false", "select", "store"]);
                let declared = self.locals.names().chain(globals.keys().map(|name| &**name));
                unknown("symbol", text, declared.chain(operators.map(|name| name as &str)))
            }
            _ => format!("`{text}` is not a function"),
        };
        Err(Fault::at(offset, cause))
    }

    /// `_ name index...)`
    fn indexed_operator(&mut self) -> Parsed<(Op, Name<'a>)> {
        match self.lexer.next()? {
            Token::Reserved("_") => {}
            Token::Reserved("as") => return self.constant_array(),
            found => return Err(self.unexpected("`_` or `as`", found)),
        }
        let name = self.name()?;
        let indices = self.rest_of_list(Self::numeral)?;
        let op = Op::from_name(name.text, &indices).filter(|_| !indices.is_empty());
        let cause = || format!("no operator `{}` takes {} indices", name.text, indices.len());
        Ok((op.ok_or_else(|| Fault::at(name.offset, cause()))?, name))
    }

    /// `const sort)`
    fn constant_array(&mut self) -> Parsed<(Op, Name<'a>)> {
        let (name, sort) = (self.name()?, self.sort()?);
        self.expect(Token::Close)?;
        let sort = sort.as_array().filter(|_| name.text == "const");
        let fault = || Fault::at(name.offset, "expected `const` and a sort of arrays");
        Ok((Op::ConstArray(sort.ok_or_else(fault)?), name))
    }

    /// `bvN width)`
    fn decimal_literal(&mut self) -> Parsed<Term> {
        let name = self.name()?.text;
        let is_numeral = |text: &&str| !text.is_empty() && text.bytes().all(|b| b.is_ascii_digit());
        let Some(digits) = name.strip_prefix("bv").filter(is_numeral) else {
            return Err(self.unexpected("a literal like `bv5`", Token::Symbol(name)));
        };
        self.within(Limit::DecimalDigits, digits.len())?;
        let width = self.width()?;
        self.expect(Token::Close)?;
        Ok(self.literal(width, digits, 10))
    }

    /// `name sort)`
    fn qualified_constant(&mut self) -> Parsed<Term> {
        let name = self.name()?;
        let (term, sort) = (self.constant(name)?, self.sort()?);
        self.expect(Token::Close)?;
        self.check_sort(term, sort, name.offset)
    }

    fn literal(&mut self, width: Width, digits: &str, radix: u32) -> Term {
        let value = u64::from_str_radix(digits, radix).map(BigInt::from).unwrap_or_else(|_| {
            BigInt::parse_bytes(digits.as_bytes(), radix).expect("the digits were checked")
        });
        self.terms.word(width, value)
    }
}
