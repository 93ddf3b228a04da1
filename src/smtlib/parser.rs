//! The state of parsing one command, and the small steps that commands, sorts and terms share.

use rustc_hash::{FxHashMap, FxHashSet};

use super::environment::{Binding, Environment};
use super::error::{Fault, Parsed};
use super::lexer::{Lexer, Token};
use super::limits::Limit;
use crate::ir::{Term, Terms};

pub(super) struct Parser<'a> {
    pub(super) lexer: Lexer<'a>,
    pub(super) terms: &'a mut Terms,
    pub(super) environment: &'a mut Environment,
    pub(super) locals: Locals<'a>,
}

/// A name, and where it stands.
#[derive(Clone, Copy)]
pub(super) struct Name<'a> {
    pub(super) text: &'a str,
    pub(super) offset: usize,
}

impl<'a> Parser<'a> {
    pub(super) fn new(
        text: &'a str,
        terms: &'a mut Terms,
        environment: &'a mut Environment,
    ) -> Self {
        Self { lexer: Lexer::new(text), terms, environment, locals: Locals::default() }
    }

    pub(super) fn unexpected(&self, wanted: &str, found: Token<'_>) -> Fault {
        self.lexer.fault(format!("expected {wanted}, found {found}"))
    }

    pub(super) fn within(&self, limit: Limit, amount: usize) -> Parsed<()> {
        limit.allows(amount).map_err(|limit| self.lexer.fault(limit))
    }

    pub(super) fn expect(&mut self, wanted: Token<'_>) -> Parsed<()> {
        match self.lexer.next()? {
            found if found == wanted => Ok(()),
            found => Err(self.unexpected(&wanted.to_string(), found)),
        }
    }

    pub(super) fn name(&mut self) -> Parsed<Name<'a>> {
        match self.lexer.next()? {
            Token::Symbol(text) => Ok(Name { text, offset: self.lexer.start }),
            found => Err(self.unexpected("a name", found)),
        }
    }

    pub(super) fn keyword(&mut self) -> Parsed<&'a str> {
        match self.lexer.next()? {
            Token::Keyword(keyword) => Ok(keyword),
            found => Err(self.unexpected("a keyword", found)),
        }
    }

    pub(super) fn numeral(&mut self) -> Parsed<u64> {
        match self.lexer.next()? {
            token @ Token::Numeral(digits) => {
                digits.parse().map_err(|_| self.lexer.fault(format!("{token} is too large")))
            }
            found => Err(self.unexpected("a numeral", found)),
        }
    }

    /// Items up to and including `)`.
    pub(super) fn rest_of_list<T>(
        &mut self,
        mut item: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let mut items = Vec::new();
        while !self.lexer.closes() {
            self.within(Limit::Names, items.len())?;
            items.push(item(self)?);
        }
        Ok(items)
    }

    pub(super) fn list<T>(&mut self, item: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        self.expect(Token::Open)?;
        self.rest_of_list(item)
    }

    /// The text of the value that follows a keyword; empty if there is none.
    pub(super) fn attribute_value(&mut self) -> Parsed<&'a str> {
        if matches!(self.lexer.peek()?, Token::Close | Token::Keyword(_)) {
            return Ok("");
        }
        self.lexer.expression()
    }

    /// Reads `((name sort) ...)`, and brings a new variable for each into scope.
    pub(super) fn bind_variables(&mut self) -> Parsed<Vec<Term>> {
        let bindings = self.list(|parser| {
            parser.expect(Token::Open)?;
            let (name, sort) = (parser.name()?, parser.sort()?);
            parser.expect(Token::Close)?;
            Ok((name, parser.terms.variable(name.text, sort)))
        })?;
        self.locals.bind(&bindings)?;
        Ok(bindings.into_iter().map(|(_, variable)| variable).collect())
    }

    /// Adds a global name. It may hide an operator of a theory, because older scripts define for
    /// themselves what later became standard.
    pub(super) fn define(&mut self, name: Name<'_>, binding: Binding) -> Parsed<()> {
        let Name { text, offset } = name;
        let is_connective = matches!(text, "not" | "and" | "or" | "xor" | "=>" | "ite");
        if is_connective || matches!(text, "true" | "false" | "=" | "distinct") {
            return Err(Fault::at(offset, format!("`{text}` is built in")));
        }
        if self.environment.terms.contains_key(text) {
            return Err(Fault::at(offset, format!("`{text}` is already declared")));
        }
        self.within(Limit::Names, self.environment.terms.len())?;
        self.environment.terms.insert(text.into(), binding);
        Ok(())
    }
}

/// The names bound by the enclosing `let`s, quantifiers and parameter list.
#[derive(Default)]
pub(super) struct Locals<'a> {
    visible: FxHashMap<&'a str, Term>,
    /// Each binding, with the meaning that it hides.
    trail: Vec<(&'a str, Option<Term>)>,
}

impl<'a> Locals<'a> {
    pub(super) fn get(&self, name: &str) -> Option<Term> {
        self.visible.get(name).copied()
    }

    pub(super) fn names(&self) -> impl Iterator<Item = &'a str> {
        self.trail.iter().map(|&(name, _)| name)
    }

    pub(super) fn bind(&mut self, bindings: &[(Name<'a>, Term)]) -> Parsed<()> {
        let mut seen = FxHashSet::default();
        for &(Name { text, offset }, term) in bindings {
            if bindings.len() > 1 && !seen.insert(text) {
                return Err(Fault::at(offset, format!("`{text}` is bound twice in one list")));
            }
            self.trail.push((text, self.visible.insert(text, term)));
        }
        Ok(())
    }

    /// Ends the last `count` bindings.
    pub(super) fn unbind(&mut self, count: usize) {
        for (name, hidden) in self.trail.drain(self.trail.len() - count..).rev() {
            match hidden {
                Some(term) => self.visible.insert(name, term),
                None => self.visible.remove(name),
            };
        }
    }
}
