//! Gates as Boolean terms, with constants folded.

use super::gates::{Gates, Inputs};
use crate::budget::GiveUp;
use crate::ir::{Op, Sort, Term, Terms, term};

pub(crate) struct Propositions<'a> {
    pub(crate) terms: &'a mut Terms,
    /// False and true.
    constants: [Term; 2],
}

impl<'a> Propositions<'a> {
    pub(crate) fn new(terms: &'a mut Terms) -> Self {
        Self { constants: [false, true].map(|truth| terms.value(truth)), terms }
    }

    pub(crate) fn negate(&mut self, bit: Term) -> Term {
        match (self.known(&bit), self.terms.as_op(Op::Not, bit)) {
            (Some(value), _) => self.constant(!value),
            (_, Some([inner])) => inner,
            _ => term!(self.terms, (Not bit)),
        }
    }

    pub(crate) fn choose(&mut self, select: Term, then: Term, otherwise: Term) -> Term {
        match [select, then, otherwise].map(|bit| self.known(&bit)) {
            _ if then == otherwise => then,
            [Some(true), ..] => then,
            [Some(false), ..] => otherwise,
            [_, Some(true), Some(false)] => select,
            [_, Some(false), Some(true)] => self.negate(select),
            _ => term!(self.terms, (Ite select then otherwise)),
        }
    }
}

impl Gates for Propositions<'_> {
    type Bit = Term;
    type Error = GiveUp;

    fn constant(&self, value: bool) -> Term {
        self.constants[usize::from(value)]
    }

    fn known(&self, &bit: &Term) -> Option<bool> {
        self.terms.as_bool(bit)
    }

    fn same(&self, a: &Term, b: &Term) -> bool {
        a == b
    }

    fn not(&mut self, &a: &Term) -> Result<Term, GiveUp> {
        Ok(self.negate(a))
    }

    fn and(&mut self, &a: &Term, &b: &Term) -> Result<Term, GiveUp> {
        Ok(self.choose(a, b, self.constant(false)))
    }

    fn xor(&mut self, &a: &Term, &b: &Term) -> Result<Term, GiveUp> {
        let not_b = self.negate(b);
        Ok(self.choose(a, not_b, b))
    }

    fn mux(&mut self, &select: &Term, &then: &Term, &otherwise: &Term) -> Result<Term, GiveUp> {
        Ok(self.choose(select, then, otherwise))
    }
}

impl Inputs for Propositions<'_> {
    fn input(&mut self) -> Result<Term, GiveUp> {
        Ok(self.terms.fresh_constant("bit", Sort::Bool))
    }
}
