//! Parses commands. Declarations and definitions take effect here, since later text needs them.

use std::rc::Rc;

use super::environment::{Binding, Declarations, Environment};
use super::error::{Fault, Parsed};
use super::levels::Levels;
use super::lexer::Token;
use super::limits::Limit;
use super::names::{quote_symbol, unknown};
use super::parser::{Name, Parser};
use crate::ir::{Definition, Sort, Symbol, Term};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Command {
    /// `name` is a symbol, with bars if it needs them.
    Assert {
        formula: Term,
        name: Option<String>,
    },
    /// With its assumptions.
    CheckSat(Vec<Quoted>),
    Declare(Symbol),
    Optimize(Direction, Quoted),
    /// Never more levels than are open.
    Pop(u64, Declarations),
    Push(u64),
    Reset,
    ResetAssertions(Declarations),
    Get(Request),
    SetOption {
        keyword: String,
        value: String,
    },
    Exit,
    /// A definition, `set-logic` or `set-info`: nothing is left to do.
    Done,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Direction {
    Minimize,
    Maximize,
}

/// A command that only prints.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Request {
    Assertions,
    Assignment,
    /// The string as written, with its quotes.
    Echo(String),
    Eval(Term),
    Info(String),
    Model,
    Objectives,
    Option(String),
    Proof,
    Simplify(Term),
    UnsatAssumptions,
    UnsatCore,
    Values(Vec<Quoted>),
}

/// A term, and the text that stands for it in a response.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Quoted {
    pub(crate) text: String,
    pub(crate) term: Term,
}

/// The one option that changes how a script is read.
pub(crate) const GLOBAL_DECLARATIONS: &str = ":global-declarations";

const COMMANDS: &str = "assert check-sat check-sat-assuming declare-const declare-fun declare-sort
    define-const define-fun define-sort echo exit get-assertions get-assignment get-info get-model
    get-option get-unsat-assumptions get-unsat-core get-value pop push reset reset-assertions
    set-info set-logic set-option
    check-sat-using eval get-objectives maximize minimize simplify";

impl Parser<'_> {
    /// Parses the whole text as one command. A faulty command has no effect.
    pub(super) fn command(mut self) -> Parsed<Command> {
        let mark = self.environment.mark();
        let command = self.command_text().inspect_err(|_| self.environment.forget_since(mark))?;
        let environment = self.environment;
        match &command {
            Command::Push(count) => environment.levels.push(*count, mark),
            Command::Pop(count, declarations) => {
                if let Some(then) = environment.levels.pop(*count)
                    && *declarations == Declarations::Scoped
                {
                    environment.forget_since(then);
                }
            }
            Command::SetOption { keyword, value } if keyword == GLOBAL_DECLARATIONS => {
                match value.parse() {
                    Ok(true) => environment.declarations = Declarations::Global,
                    Ok(false) => environment.declarations = Declarations::Scoped,
                    Err(_) => {}
                }
            }
            Command::ResetAssertions(Declarations::Global) => {
                environment.levels = Levels::default()
            }
            Command::Reset | Command::ResetAssertions(_) => *environment = Environment::default(),
            _ => {}
        }
        Ok(command)
    }

    fn command_text(&mut self) -> Parsed<Command> {
        match self.lexer.next()? {
            Token::Open => {}
            found => return Err(self.unexpected("`(` to start a command", found)),
        }
        let command = match self.lexer.next()? {
            Token::Symbol(name) => self.arguments_of(name)?,
            found => return Err(self.unexpected("a command", found)),
        };
        self.expect(Token::Close)?;
        Ok(command)
    }

    fn arguments_of(&mut self, command: &str) -> Parsed<Command> {
        Ok(match command {
            "assert" => self.assertion()?,
            "check-sat" => Command::CheckSat(self.bare_assumptions()?),
            "check-sat-assuming" => Command::CheckSat(self.list(Self::assumption)?),
            "check-sat-using" => self.check_sat_using()?,
            "minimize" => self.objective(Direction::Minimize)?,
            "maximize" => self.objective(Direction::Maximize)?,
            "declare-const" | "declare-fun" => {
                let name = self.name()?;
                let parameters =
                    if command == "declare-fun" { self.list(Self::sort)? } else { vec![] };
                Command::Declare(self.declare(name, &parameters)?)
            }
            "define-const" | "define-fun" => {
                let name = self.name()?;
                let parameters =
                    if command == "define-fun" { self.bind_variables()? } else { vec![] };
                self.define_function(name, parameters).map(|()| Command::Done)?
            }
            "define-sort" => self.define_sort().map(|()| Command::Done)?,
            "declare-sort" => self.declare_sort().map(|()| Command::Done)?,
            "push" => {
                self.within(Limit::Pushes, self.environment.levels.pushes() + 1)?;
                Command::Push(self.level_count()?)
            }
            "pop" => self.pop()?,
            "reset" => Command::Reset,
            "reset-assertions" => Command::ResetAssertions(self.environment.declarations),
            "set-logic" => self.name().map(|_| Command::Done)?,
            "set-info" => {
                self.keyword().and_then(|_| self.attribute_value()).map(|_| Command::Done)?
            }
            "set-option" => Command::SetOption {
                keyword: self.keyword()?.into(),
                value: self.attribute_value()?.into(),
            },
            "exit" => Command::Exit,
            "declare-datatype"
            | "declare-datatypes"
            | "declare-sort-parameter"
            | "define-fun-rec"
            | "define-funs-rec" => {
                return Err(self.lexer.fault(format!("`{command}` is not supported")));
            }
            _ => Command::Get(self.request(command)?),
        })
    }

    fn request(&mut self, command: &str) -> Parsed<Request> {
        Ok(match command {
            "get-assertions" => Request::Assertions,
            "get-assignment" => Request::Assignment,
            "get-info" => Request::Info(self.keyword()?.into()),
            "get-model" => Request::Model,
            "get-objectives" => Request::Objectives,
            "eval" => Request::Eval(self.term_with_parameters()?),
            "simplify" => Request::Simplify(self.term_with_parameters()?),
            "get-option" => Request::Option(self.keyword()?.into()),
            "get-proof" => Request::Proof,
            "get-unsat-assumptions" => Request::UnsatAssumptions,
            "get-unsat-core" => Request::UnsatCore,
            "get-value" => Request::Values(self.list(|parser| parser.quoted(Self::term))?),
            "echo" => match self.lexer.next()? {
                Token::String(text) => Request::Echo(text.into()),
                found => return Err(self.unexpected("a string", found)),
            },
            _ => {
                return Err(self.lexer.fault(unknown(
                    "command",
                    command,
                    COMMANDS.split_whitespace(),
                )));
            }
        })
    }

    fn assumption(&mut self) -> Parsed<Quoted> {
        self.quoted(|parser| parser.term_of_sort(Sort::Bool))
    }

    /// Z3 takes assumptions after `check-sat`, without a list around them.
    fn bare_assumptions(&mut self) -> Parsed<Vec<Quoted>> {
        let mut assumptions = Vec::new();
        while !matches!(self.lexer.peek()?, Token::Close | Token::Keyword(_)) {
            assumptions.push(self.assumption()?);
        }
        Ok(assumptions)
    }

    /// The tactic is ignored.
    fn check_sat_using(&mut self) -> Parsed<Command> {
        self.lexer.expression()?;
        let has_assumptions = self.lexer.peek()? == Token::Open;
        let assumptions = if has_assumptions { self.list(Self::assumption)? } else { Vec::new() };
        self.skip_parameters().map(|()| Command::CheckSat(assumptions))
    }

    fn objective(&mut self, direction: Direction) -> Parsed<Command> {
        let (offset, word) = (self.lexer.next_start(), self.quoted(Self::term)?);
        let sort = self.terms.sort(word.term);
        if sort.width().is_none() {
            return Err(Fault::at(
                offset,
                format!("an objective must be a bit-vector, but has sort {sort}"),
            ));
        }
        self.skip_parameters().map(|()| Command::Optimize(direction, word))
    }

    fn term_with_parameters(&mut self) -> Parsed<Term> {
        let term = self.term()?;
        self.skip_parameters().map(|()| term)
    }

    fn skip_parameters(&mut self) -> Parsed<()> {
        while matches!(self.lexer.peek()?, Token::Keyword(_)) {
            self.keyword()?;
            self.attribute_value()?;
        }
        Ok(())
    }

    fn assertion(&mut self) -> Parsed<Command> {
        let known = self.environment.terms.len();
        let formula = self.term_of_sort(Sort::Bool)?;
        let mut new_names = self.environment.terms[known..].iter();
        let name = new_names
            .rfind(|(_, binding)| matches!(binding, Binding::Named(term) if *term == formula));
        Ok(Command::Assert { formula, name: name.map(|(name, _)| quote_symbol(name).into()) })
    }

    fn declare(&mut self, name: Name<'_>, parameters: &[Sort]) -> Parsed<Symbol> {
        let sort = self.sort()?;
        let symbol = self.terms.declare(name.text, parameters, sort);
        let binding = match parameters {
            [] => Binding::Term(self.terms.application(symbol, &[])),
            _ => Binding::Function(symbol),
        };
        self.define(name, binding).map(|()| symbol)
    }

    fn define_function(&mut self, name: Name<'_>, parameters: Vec<Term>) -> Parsed<()> {
        let sort = self.sort()?;
        let body = self.term_of_sort(sort)?;
        let binding = match parameters[..] {
            [] => Binding::Term(body),
            _ => Binding::Macro(Rc::new(Definition { parameters, body })),
        };
        self.define(name, binding)
    }

    fn level_count(&mut self) -> Parsed<u64> {
        if self.lexer.peek()? == Token::Close { Ok(1) } else { self.numeral() }
    }

    fn pop(&mut self) -> Parsed<Command> {
        let (count, open) = (self.level_count()?, self.environment.levels.depth());
        if u128::from(count) > open {
            return Err(Fault::at(0, format!("cannot pop {count}: the assertion level is {open}")));
        }
        Ok(Command::Pop(count, self.environment.declarations))
    }

    fn quoted(&mut self, term: fn(&mut Self) -> Parsed<Term>) -> Parsed<Quoted> {
        let start = self.lexer.next_start();
        let term = term(self)?;
        Ok(Quoted { text: self.lexer.text_from(start).into(), term })
    }
}
