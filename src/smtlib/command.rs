//! Parses commands. Declarations and definitions take effect here, since later text needs them.

use std::rc::Rc;

use super::environment::{Binding, Environment};
use super::error::{Fault, Parsed};
use super::lexer::Token;
use super::names::unknown;
use super::parser::{Name, Parser};
use crate::ir::{Definition, Sort, Symbol, Term};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Command {
    Assert(Term),
    /// With its assumptions.
    CheckSat(Vec<Term>),
    Declare(Symbol),
    /// Never more levels than are open.
    Pop(u64),
    Push(u64),
    Reset,
    ResetAssertions,
    GetModel,
    /// Each term as written and as parsed.
    GetValue(Vec<(String, Term)>),
    GetInfo(String),
    SetOption {
        keyword: String,
        value: String,
    },
    /// The string as written, with its quotes.
    Echo(String),
    Exit,
    /// A definition, `set-logic` or `set-info`: nothing is left to do.
    Done,
    /// A standard query that is not implemented.
    Unsupported,
}

const COMMANDS: &[&str] = &[
    "assert",
    "check-sat",
    "check-sat-assuming",
    "declare-const",
    "declare-fun",
    "declare-sort",
    "define-const",
    "define-fun",
    "define-sort",
    "echo",
    "exit",
    "get-info",
    "get-model",
    "get-value",
    "pop",
    "push",
    "reset",
    "reset-assertions",
    "set-info",
    "set-logic",
    "set-option",
];

impl Parser<'_> {
    /// Parses the whole text as one command. A faulty command has no effect.
    pub(super) fn command(mut self) -> Parsed<Command> {
        let mark = self.environment.mark();
        let command = self.command_text().inspect_err(|_| self.environment.forget_since(mark))?;
        match command {
            Command::Push(count) => self.environment.levels.push(count, mark),
            Command::Pop(count) => {
                let mark = self.environment.levels.pop(count).unwrap_or(mark);
                self.environment.forget_since(mark);
            }
            Command::Reset | Command::ResetAssertions => *self.environment = Environment::default(),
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
            "assert" => Command::Assert(self.term_of_sort(Sort::Bool)?),
            "check-sat" => Command::CheckSat(Vec::new()),
            "check-sat-assuming" => Command::CheckSat(self.list(|p| p.term_of_sort(Sort::Bool))?),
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
            "push" => Command::Push(self.level_count()?),
            "pop" => self.pop()?,
            "reset" => Command::Reset,
            "reset-assertions" => Command::ResetAssertions,
            "get-model" => Command::GetModel,
            "get-value" => Command::GetValue(self.list(Self::term_with_text)?),
            "get-info" => Command::GetInfo(self.keyword()?.into()),
            "set-logic" => self.name().map(|_| Command::Done)?,
            "set-info" => {
                self.keyword().and_then(|_| self.attribute_value()).map(|_| Command::Done)?
            }
            "set-option" => Command::SetOption {
                keyword: self.keyword()?.into(),
                value: self.attribute_value()?.into(),
            },
            "echo" => match self.lexer.next()? {
                Token::String(text) => Command::Echo(text.into()),
                found => return Err(self.unexpected("a string", found)),
            },
            "exit" => Command::Exit,
            "get-option" => self.keyword().map(|_| Command::Unsupported)?,
            "get-assertions"
            | "get-assignment"
            | "get-proof"
            | "get-unsat-assumptions"
            | "get-unsat-core" => Command::Unsupported,
            "declare-datatype"
            | "declare-datatypes"
            | "declare-sort-parameter"
            | "define-fun-rec"
            | "define-funs-rec" => {
                return Err(self.lexer.fault(format!("`{command}` is not supported")));
            }
            _ => {
                return Err(self.lexer.fault(unknown(
                    "command",
                    command,
                    COMMANDS.iter().copied(),
                )));
            }
        })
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
        Ok(Command::Pop(count))
    }

    fn term_with_text(&mut self) -> Parsed<(String, Term)> {
        let start = self.lexer.next_start();
        let term = self.term()?;
        Ok((self.lexer.text_from(start).into(), term))
    }
}
