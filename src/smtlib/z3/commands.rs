//! The arguments of Z3's own commands.

use crate::smtlib::command::{Asked, Command, Direction, Quoted};
use crate::smtlib::error::{Fault, Parsed};
use crate::smtlib::lexer::Token;
use crate::smtlib::parser::Parser;

impl Parser<'_> {
    /// Z3 takes assumptions after `check-sat`, without a list around them.
    pub(in crate::smtlib) fn bare_assumptions(&mut self) -> Parsed<Vec<Quoted>> {
        let mut assumptions = Vec::new();
        while !matches!(self.lexer.peek()?, Token::Close | Token::Keyword(_)) {
            assumptions.push(self.assumption()?);
        }
        Ok(assumptions)
    }

    /// The tactic is ignored.
    pub(in crate::smtlib) fn check_sat_using(&mut self) -> Parsed<Command> {
        self.lexer.expression()?;
        let has_assumptions = self.lexer.peek()? == Token::Open;
        let assumptions = if has_assumptions { self.list(Self::assumption)? } else { Vec::new() };
        self.skip_parameters().map(|()| Command::CheckSat(assumptions))
    }

    pub(in crate::smtlib) fn objective(&mut self, direction: Direction) -> Parsed<Command> {
        let (offset, word) = (self.lexer.next_start(), self.term()?);
        let (text, ty) = (self.lexer.text_from(offset).into(), word.ty(self.terms));
        let fault =
            || Fault::at(offset, format!("an objective must be a bit-vector, but has sort {ty}"));
        let term = word.as_plain().filter(|&term| self.terms.sort(term).width().is_some());
        let word = Quoted { text, term: term.ok_or_else(fault)? };
        self.skip_parameters().map(|()| Command::Optimize(direction, word))
    }

    pub(in crate::smtlib) fn term_with_parameters(&mut self) -> Parsed<Asked> {
        let term = self.asked()?;
        self.skip_parameters().map(|()| term)
    }

    fn skip_parameters(&mut self) -> Parsed<()> {
        while matches!(self.lexer.peek()?, Token::Keyword(_)) {
            self.keyword()?;
            self.attribute_value()?;
        }
        Ok(())
    }
}
