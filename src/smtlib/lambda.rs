//! `lambda`, which makes an array.

use super::datatypes::{index_of_key, key_sort, normal};
use super::error::{Fault, Parsed};
use super::expr::Expr;
use super::parser::Parser;
use super::pattern::Site;
use crate::ir::{Features, Term, Type};

/// A `lambda` that waits for its body.
pub(super) struct Lambda {
    index: Type,
    /// The variable that indexes each leaf.
    key: Term,
    offset: usize,
}

impl Parser<'_> {
    /// Reads `((name sort))`, and brings the name into scope.
    pub(super) fn open_lambda(&mut self) -> Parsed<Lambda> {
        let offset = self.lexer.start;
        let Ok([(name, index)]) = <[_; 1]>::try_from(self.sorted_names(Self::sort)?) else {
            return Err(self.lexer.fault("a `lambda` must bind exactly one variable"));
        };
        index.check_comparable(name.offset)?;
        let sort = key_sort(&index).map_err(|cause| Fault::at(name.offset, cause))?;
        if sort.involves_declared() {
            return Err(Fault::at(name.offset, "a `lambda` cannot range over a declared sort"));
        }
        self.count_expansion(index.size() - 1, name.offset)?;
        let key = self.terms.variable(name.text, sort);
        let leaves = index_of_key(self.terms, &index, key);
        let value = Expr::new(&index, normal(self.terms, &index, leaves));
        self.scope.locals.bind(&[(name, value)]).map(|()| Lambda { index, key, offset })
    }

    pub(super) fn close_lambda(&mut self, lambda: Lambda, body: &Expr) -> Parsed<Expr> {
        let Lambda { index, key, offset } = lambda;
        self.scope.locals.unbind(1);
        let ty = self.array_type(&index, &body.ty(self.terms), Site::at(offset))?;
        let leaves = body.leaves().iter().map(|&leaf| self.terms.lambda(&[key], leaf)).collect();
        Ok(Expr::new(&ty, leaves))
    }

    /// `value` with no `lambda` left in those leaves that are not arrays.
    pub(super) fn apply_lambdas(&mut self, value: Expr, offset: usize) -> Parsed<Expr> {
        // An integer is made of words that have been through here.
        let is_integer = matches!(value, Expr::Integer(_));
        if is_integer || !self.terms.any_has(value.leaves(), Features::LAMBDA) {
            return Ok(value);
        }
        let leaves: Result<_, _> =
            value.leaves().iter().map(|&leaf| self.terms.apply_lambdas(leaf)).collect();
        Ok(Expr::new(&value.ty(self.terms), leaves.map_err(|error| Fault::at(offset, error))?))
    }
}
