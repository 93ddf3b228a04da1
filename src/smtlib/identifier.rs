//! What the names in a term stand for, and applying them to arguments.

use std::rc::Rc;

use super::environment::Binding;
use super::error::{Fault, Parsed};
use super::lexer::Token;
use super::limits::Limit;
use super::names::unknown;
use super::parser::{Name, Parser};
use super::z3::Z3Op;
use crate::ir::{Definition, Op, Sort, Symbol, Term};

pub(super) enum Function {
    Op(Op),
    Z3(Z3Op),
    Declared(Symbol),
    Macro(Rc<Definition>),
}

impl<'a> Parser<'a> {
    pub(super) fn apply(
        &mut self,
        function: &Function,
        name: Name<'_>,
        args: &[Term],
    ) -> Parsed<Term> {
        let ill_sorted = |error| Fault::at(name.offset, error);
        if matches!(function, Function::Op(Op::Distinct)) && args.len() > 2 {
            self.count_expansion(args.len().saturating_mul(args.len() - 1), name)?;
        }
        match function {
            // Z3 prints this.
            Function::Op(Op::Distinct) if args.len() == 1 => Ok(self.terms.value(true)),
            Function::Z3(op) => op.apply(self.terms, name.text, args).map_err(ill_sorted),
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

    pub(super) fn constant(&mut self, name: Name<'_>) -> Parsed<Term> {
        if let Some(term) = self.locals.get(name.text) {
            return Ok(term);
        }
        match (self.environment.terms.get(name.text), name.text) {
            (Some(&(Binding::Term(term) | Binding::Named(term))), _) => Ok(term),
            (None, "true" | "false") => Ok(self.terms.value(name.text == "true")),
            (None, text) if let Some(term) = Z3Op::constant(self.terms, text) => Ok(term),
            _ => {
                self.function(name)?;
                Err(Fault::at(name.offset, format!("the function `{}` needs arguments", name.text)))
            }
        }
    }

    pub(super) fn function(&self, name: Name<'_>) -> Parsed<Function> {
        let Name { text, offset } = name;
        let globals = &self.environment.terms;
        let cause = match (globals.get(text), Op::from_name(text, &[])) {
            (Some(Binding::Function(symbol)), _) => return Ok(Function::Declared(*symbol)),
            (Some(Binding::Macro(definition)), _) => {
                return Ok(Function::Macro(definition.clone()));
            }
            (None, Some(op)) => return Ok(Function::Op(op)),
            (None, None) if let Some(op) = Z3Op::named(text) => return Ok(Function::Z3(op)),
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
    pub(super) fn indexed_operator(&mut self) -> Parsed<(Function, Name<'a>)> {
        match self.lexer.next()? {
            Token::Reserved("_") => {}
            Token::Reserved("as") => {
                return self.constant_array().map(|(op, name)| (Function::Op(op), name));
            }
            found => return Err(self.unexpected("`_` or `as`", found)),
        }
        let name = self.name()?;
        if let Some(op) = self.z3_indices(name)? {
            return Ok((Function::Z3(op), name));
        }
        let indices = self.rest_of_list(Self::numeral)?;
        let op = Op::from_name(name.text, &indices).filter(|_| !indices.is_empty());
        let cause = || format!("no operator `{}` takes {} indices", name.text, indices.len());
        Ok((Function::Op(op.ok_or_else(|| Fault::at(name.offset, cause()))?), name))
    }

    /// `const sort)`
    fn constant_array(&mut self) -> Parsed<(Op, Name<'a>)> {
        let (name, sort) = (self.name()?, self.sort()?);
        self.expect(Token::Close)?;
        let sort = sort.as_array().filter(|_| name.text == "const");
        let fault = || Fault::at(name.offset, "expected `const` and a sort of arrays");
        Ok((Op::ConstArray(sort.ok_or_else(fault)?), name))
    }

    /// `name sort)`
    pub(super) fn qualified_constant(&mut self) -> Parsed<Term> {
        let name = self.name()?;
        let (term, sort) = (self.constant(name)?, self.sort()?);
        self.expect(Token::Close)?;
        self.check_sort(term, sort, name.offset)
    }
}
