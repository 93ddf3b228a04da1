//! Parses literal words.

use num_bigint::BigInt;

use super::error::Parsed;
use super::lexer::Token;
use super::limits::Limit;
use super::outside;
use super::parser::Parser;
use crate::ir::{Term, Width};

impl Parser<'_> {
    pub(super) fn binary_literal(&mut self, digits: &str) -> Term {
        self.literal(Width::of(digits.len() as u64), digits, 2)
    }

    pub(super) fn hex_literal(&mut self, digits: &str) -> Term {
        self.literal(Width::of(4 * digits.len() as u64), digits, 16)
    }

    /// `bvN width)`
    pub(super) fn decimal_literal(&mut self) -> Parsed<Term> {
        let name = self.name()?.text;
        let is_numeral = |text: &&str| !text.is_empty() && text.bytes().all(|b| b.is_ascii_digit());
        let Some(digits) = name.strip_prefix("bv").filter(is_numeral) else {
            if let Some(cause) = outside::function(name) {
                return Err(self.lexer.fault(cause));
            }
            return Err(self.unexpected("a literal like `bv5`", Token::Symbol(name)));
        };
        self.within(Limit::DecimalDigits, digits.len())?;
        let width = self.width()?;
        self.expect(Token::Close)?;
        Ok(self.literal(width, digits, 10))
    }

    fn literal(&mut self, width: Width, digits: &str, radix: u32) -> Term {
        let value = u64::from_str_radix(digits, radix).map(BigInt::from).unwrap_or_else(|_| {
            BigInt::parse_bytes(digits.as_bytes(), radix).expect("the digits were checked")
        });
        self.terms.word(width, value)
    }
}
