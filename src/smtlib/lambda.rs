//! `lambda` as an array.

use itertools::Itertools;

use super::error::{Fault, Parsed};
use super::expr::Expr;
use super::lexer::Token;
use super::parser::Parser;
use super::pattern::Site;
use crate::ir::{Term, Type};

impl Parser<'_> {
    /// Reads `((name sort))`, and returns the variable.
    pub(super) fn open_lambda(&mut self) -> Parsed<Term> {
        let bound = self.sorted_names(Self::sort)?;
        let [(name, ty)] = &bound[..] else {
            return Err(self.lexer.fault("a `lambda` must bind exactly one variable"));
        };
        let Some(sort) = ty.as_plain().filter(|sort| !sort.involves_declared()) else {
            return Err(Fault::at(name.offset, format!("a `lambda` cannot range over {ty}")));
        };
        let index = self.terms.variable(name.text, sort);
        self.scope.locals.bind(&[(*name, Expr::Plain(index))]).map(|()| index)
    }

    /// An array of datatypes is a `lambda` for each leaf.
    pub(super) fn close_lambda(&mut self, index: Term, body: &Expr) -> Parsed<Expr> {
        self.expect(Token::Close)?;
        self.scope.locals.unbind(1);
        let (index_type, site) = (Type::Plain(self.terms.sort(index)), Site::at(self.lexer.start));
        let ty = self.array_type(&index_type, &body.ty(self.terms), site)?;
        let leaves = body.leaves().iter().map(|&leaf| self.terms.lambda(&[index], leaf));
        Ok(Expr::new(&ty, leaves.collect()))
    }

    /// `value`, with a `lambda` left only in the leaves that are arrays.
    pub(super) fn without_lambdas(&mut self, value: Expr, offset: usize) -> Parsed<Expr> {
        let mut applied =
            |leaf| self.terms.apply_lambdas(leaf).map_err(|error| Fault::at(offset, error));
        match value {
            Expr::Plain(term) => applied(term).map(Expr::Plain),
            // It is made of words and formulas, which have been through here.
            Expr::Integer(_) => Ok(value),
            Expr::Compound(_) => {
                let leaves = value.leaves().iter().map(|&leaf| applied(leaf)).try_collect()?;
                Ok(Expr::new(&value.ty(self.terms), leaves))
            }
        }
    }
}
