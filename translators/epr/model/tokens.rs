//! The words and marks of a model, each with its place. Provers put `$` inside names, as in
//! `fmb_$i_1`, so a scanner that keeps to the grammar of TPTP cannot read them.

use std::ops::Range;

use super::ModelError;
use crate::smtlib::Location;

/// The marks of several characters, each before its prefixes.
const LONG_MARKS: [&str; 4] = ["<=>", "<=", "=>", "!="];

/// The characters in which the languages of models differ.
#[derive(Clone, Copy)]
pub(super) struct Syntax {
    pub(super) comment: char,
    pub(super) quote: char,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Token<'a> {
    /// Without its quotes, if it had any.
    Word(&'a str),
    Mark(&'a str),
}

/// A position in a model. A copy looks ahead.
#[derive(Clone)]
pub(super) struct Tokens<'a> {
    answer: &'a str,
    /// What is left of the model.
    rest: Range<usize>,
    /// Where the last token starts.
    last: usize,
    syntax: Syntax,
}

impl<'a> Tokens<'a> {
    pub(super) fn new(answer: &'a str, model: Range<usize>, syntax: Syntax) -> Self {
        Self { answer, last: model.start, rest: model, syntax }
    }

    pub(super) fn is_at_end(&mut self) -> bool {
        self.skip_blanks().is_empty()
    }

    pub(super) fn next(&mut self) -> Result<Token<'a>, ModelError> {
        let rest = self.skip_blanks();
        self.last = self.rest.start;
        let (token, length) = match rest.chars().next() {
            None => return Err(self.early_end()),
            Some(quote) if quote == self.syntax.quote => {
                let (word, _) = rest[1..].split_once(quote).ok_or_else(|| self.early_end())?;
                (Token::Word(word), word.len() + 2)
            }
            Some(first) if is_in_word(first) => {
                // No model ends with a word.
                let length = rest.find(|c| !is_in_word(c)).ok_or_else(|| self.early_end())?;
                (Token::Word(&rest[..length]), length)
            }
            Some(first) => {
                let long = LONG_MARKS.into_iter().find(|&mark| rest.starts_with(mark));
                let mark = long.unwrap_or(&rest[..first.len_utf8()]);
                (Token::Mark(mark), mark.len())
            }
        };
        self.rest.start += length;
        Ok(token)
    }

    /// Takes the next token if it is `mark`.
    pub(super) fn eat(&mut self, mark: &str) -> bool {
        let mut ahead = self.clone();
        let is_next = ahead.next() == Ok(Token::Mark(mark));
        if is_next {
            *self = ahead;
        }
        is_next
    }

    pub(super) fn expect(&mut self, mark: &str) -> Result<(), ModelError> {
        if self.next()? != Token::Mark(mark) {
            return Err(self.fault(format!("expected `{mark}`")));
        }
        Ok(())
    }

    pub(super) fn word(&mut self) -> Result<&'a str, ModelError> {
        match self.next()? {
            Token::Word(word) => Ok(word),
            Token::Mark(_) => Err(self.fault("expected a name")),
        }
    }

    /// Skips past the `)` that closes the innermost open bracket.
    pub(super) fn close(&mut self) -> Result<(), ModelError> {
        let mut depth = 1_usize;
        while depth > 0 {
            match self.next()? {
                Token::Mark("(") => depth += 1,
                Token::Mark(")") => depth -= 1,
                _ => {}
            }
        }
        Ok(())
    }

    /// A fault at the last token.
    pub(super) fn fault(&self, cause: impl Into<String>) -> ModelError {
        let (before, after) = self.answer.split_at(self.last);
        let place = Location::between(1, before, after);
        ModelError::Malformed { line: place.line(), column: place.column(), cause: cause.into() }
    }

    fn early_end(&self) -> ModelError {
        if self.rest.end == self.answer.len() {
            return ModelError::CutOff(self.answer.lines().count());
        }
        self.fault("the model is cut off in the middle of a formula")
    }

    fn skip_blanks(&mut self) -> &'a str {
        let mut rest = self.answer[self.rest.clone()].trim_start();
        while rest.starts_with(self.syntax.comment) {
            rest = rest.trim_start_matches(|c| c != '\n').trim_start();
        }
        self.rest.start = self.rest.end - rest.len();
        rest
    }
}

fn is_in_word(c: char) -> bool {
    c.is_ascii_alphanumeric() || matches!(c, '_' | '$' | '@' | '-')
}
