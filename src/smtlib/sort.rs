//! Parses sorts.

use super::environment::{SortAlias, SortPart, SortPattern};
use super::error::{Fault, Parsed};
use super::lexer::Token;
use super::limits::Limit;
use super::names::{quote_symbol, unknown};
use super::parser::{Name, Parser};
use crate::ir::{Sort, SortError, Width};

impl Parser<'_> {
    pub(super) fn sort(&mut self) -> Parsed<Sort> {
        let mut sorts = Vec::new();
        for part in self.sort_pattern(&[])? {
            let sort = match part {
                SortPart::Fixed(sort) => sort,
                SortPart::Parameter(_) => unreachable!("no parameter is in scope"),
                SortPart::Array => {
                    let parts = sorts.split_off(sorts.len() - 2);
                    Sort::Array(self.terms.sorts.array(parts[0], parts[1]))
                }
            };
            sorts.push(sort);
        }
        Ok(sorts[0])
    }

    pub(super) fn width(&mut self) -> Parsed<Width> {
        Width::new(self.numeral()?).ok_or_else(|| self.lexer.fault(SortError::Width))
    }

    /// The arguments of `define-sort`.
    pub(super) fn define_sort(&mut self) -> Parsed<()> {
        let name = self.name()?;
        let parameters = self.list(|parser| Ok(parser.name()?.text))?;
        let alias = SortAlias { arity: parameters.len(), body: self.sort_pattern(&parameters)? };
        self.add_sort(name, alias)
    }

    /// The arguments of `declare-sort`.
    pub(super) fn declare_sort(&mut self) -> Parsed<()> {
        let name = self.name()?;
        if self.lexer.peek()? != Token::Close && self.numeral()? != 0 {
            return Err(self.lexer.fault("declared sorts with parameters are not supported"));
        }
        let sort = Sort::Declared(self.terms.sorts.declared(&quote_symbol(name.text)));
        self.add_sort(name, SortAlias { arity: 0, body: fixed(sort) })
    }

    fn add_sort(&mut self, Name { text, offset }: Name<'_>, alias: SortAlias) -> Parsed<()> {
        if text == "Bool" || self.environment.sorts.contains_key(text) {
            return Err(Fault::at(offset, format!("the sort `{text}` is already defined")));
        }
        self.within(Limit::Names, self.environment.sorts.len())?;
        self.environment.sorts.insert(text.into(), alias);
        Ok(())
    }

    fn sort_pattern(&mut self, parameters: &[&str]) -> Parsed<SortPattern> {
        let mut open: Vec<(Name<'_>, Vec<SortPattern>)> = Vec::new();
        loop {
            let sort = match self.lexer.next()? {
                Token::Symbol(text) => match parameters.iter().position(|&name| name == text) {
                    Some(index) => vec![SortPart::Parameter(index)],
                    None => self.apply_alias(Name { text, offset: self.lexer.start }, &[])?,
                },
                Token::Open if self.lexer.peek()? == Token::Reserved("_") => self.indexed_sort()?,
                Token::Open => {
                    let name = self.name()?;
                    self.alias(name)?;
                    self.within(Limit::SortParts, open.len())?;
                    open.push((name, Vec::new()));
                    continue;
                }
                Token::Close if open.last().is_some_and(|(_, args)| !args.is_empty()) => {
                    let (name, args) = open.pop().expect("an application is open");
                    self.apply_alias(name, &args)?
                }
                found => return Err(self.unexpected("a sort", found)),
            };
            match open.last_mut() {
                Some((_, args)) => {
                    self.within(Limit::SortParts, args.len())?;
                    args.push(sort);
                }
                None => return Ok(sort),
            }
        }
    }

    fn indexed_sort(&mut self) -> Parsed<SortPattern> {
        self.expect(Token::Reserved("_"))?;
        let name = self.name()?;
        if name.text != "BitVec" {
            return Err(unknown_sort(name, ["BitVec"].into_iter()));
        }
        let width = self.width()?;
        self.expect(Token::Close)?;
        Ok(fixed(Sort::BitVec(width)))
    }

    fn alias(&self, name: Name<'_>) -> Parsed<SortAlias> {
        let sorts = &self.environment.sorts;
        match sorts.get(name.text) {
            Some(alias) => Ok(alias.clone()),
            None if name.text == "Bool" => Ok(SortAlias { arity: 0, body: fixed(Sort::Bool) }),
            None if name.text == "Array" => Ok(SortAlias {
                arity: 2,
                body: vec![SortPart::Parameter(0), SortPart::Parameter(1), SortPart::Array],
            }),
            None => {
                Err(unknown_sort(name, sorts.keys().map(|name| &**name).chain(["Bool", "Array"])))
            }
        }
    }

    fn apply_alias(&self, name: Name<'_>, args: &[SortPattern]) -> Parsed<SortPattern> {
        let SortAlias { arity, body } = self.alias(name)?;
        if arity != args.len() {
            let error =
                SortError::Arity { name: name.text.into(), expected: arity, found: args.len() };
            return Err(Fault::at(name.offset, error));
        }
        let mut pattern = Vec::new();
        for part in body {
            match part {
                SortPart::Parameter(index) => pattern.extend(&args[index]),
                _ => pattern.push(part),
            }
            Limit::SortParts.allows(pattern.len()).map_err(|over| Fault::at(name.offset, over))?;
        }
        Ok(pattern)
    }
}

fn fixed(sort: Sort) -> SortPattern {
    vec![SortPart::Fixed(sort)]
}

fn unknown_sort<'a>(name: Name<'_>, known: impl Iterator<Item = &'a str>) -> Fault {
    let theory = match name.text {
        "Int" => "integers",
        "Real" => "reals",
        "String" | "RegLan" => "strings",
        "FloatingPoint" | "RoundingMode" | "Float16" | "Float32" | "Float64" | "Float128" => {
            "floating-point numbers"
        }
        _ => return Fault::at(name.offset, unknown("sort", name.text, known)),
    };
    Fault::at(name.offset, format!("the theory of {theory} is not supported"))
}
