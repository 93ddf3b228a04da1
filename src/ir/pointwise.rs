//! Arrays, one index at a time: a read goes through whatever builds an array, and equality is a
//! quantifier. That removes `lambda`, so that no engine or translator meets one.

use super::{Features, Node, Op, Quantifier, Sort, Term, TermMap, Terms, term};

/// Each `lambda` that reads the one before it at two indices doubles the terms.
const MOST_NEW_TERMS: usize = 1_000_000;

/// Why a `lambda` could not be applied.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum LambdaError {
    #[error(
        "a `lambda` can be read, stored and compared, but cannot be an index or the argument of a \
         declared function"
    )]
    Stuck,
    #[error("applying a `lambda` takes over {MOST_NEW_TERMS} terms")]
    TooLarge,
}

impl Terms {
    /// The array that holds `element` at `indices`, which are variables, the outermost first.
    pub(crate) fn lambda(&mut self, indices: &[Term], element: Term) -> Term {
        indices.iter().rev().fold(element, |element, &index| {
            let sort = self.sorts.array(self.sort(index), self.sort(element));
            self.op(Op::Lambda(sort), &[index, element])
        })
    }

    /// An equivalent term with no `lambda` in it, unless `root` is itself an array.
    pub(crate) fn apply_lambdas(&mut self, root: Term) -> Result<Term, LambdaError> {
        if !self.has(root, Features::LAMBDA) || self.sort(root).as_array().is_some() {
            return Ok(root);
        }
        let limit = self.count() + MOST_NEW_TERMS;
        let step = |terms: &mut Self, term| {
            let next = terms.has(term, Features::LAMBDA).then(|| terms.pointwise(term)).flatten();
            if terms.count() > limit { Err(LambdaError::TooLarge) } else { Ok(next) }
        };
        let result = self.normalize(root, &mut TermMap::default(), Features::LAMBDA, step)?;
        if self.has(result, Features::LAMBDA) { Err(LambdaError::Stuck) } else { Ok(result) }
    }

    /// One step towards a term that does nothing with arrays but read those that are unknown.
    pub(crate) fn pointwise(&mut self, term: Term) -> Option<Term> {
        match self.node(term) {
            Node::Op(Op::Select, &[array, index]) => self.read_through(array, index),
            Node::Op(Op::Eq, &[a, b]) => {
                let indices = self.indices_for(self.sort(a), Self::variable);
                if indices.is_empty() {
                    return None;
                }
                let agree =
                    term!(self, (Eq {self.select_all(a, &indices)} {self.select_all(b, &indices)}));
                Some(self.quantified(Quantifier::Forall, &indices, agree))
            }
            Node::Op(Op::Distinct, _) => Some(self.lower_head(term)),
            _ => None,
        }
    }

    /// A new variable or constant for each index that leads to an element that is no array.
    pub(crate) fn indices_for(
        &mut self,
        mut sort: Sort,
        new: fn(&mut Self, &str, Sort) -> Term,
    ) -> Vec<Term> {
        let mut indices = Vec::new();
        while let Some(array) = sort.as_array() {
            indices.push(new(self, "index", array.index()));
            sort = array.element();
        }
        indices
    }

    /// `array[i][j]...`
    pub(crate) fn select_all(&mut self, array: Term, indices: &[Term]) -> Term {
        indices.iter().fold(array, |array, &index| term!(self, (Select array index)))
    }

    fn read_through(&mut self, array: Term, index: Term) -> Option<Term> {
        Some(match self.node(array) {
            Node::Value(value) => {
                let value = value.clone();
                term!(self, (Select {self.spell_for_reading(value)} index))
            }
            Node::Op(Op::ConstArray(_), &[element]) => element,
            Node::Op(Op::Lambda(_), &[variable, element]) => {
                self.instantiate(element, &[variable], &[index])
            }
            Node::Op(Op::Store, &[_, written, element]) if written == index => element,
            Node::Op(Op::Store, &[older, written, element]) => {
                term!(self, (Ite (Eq index written) element (Select older index)))
            }
            Node::Op(Op::Ite, &[condition, a, b]) => {
                term!(self, (Ite condition (Select a index) (Select b index)))
            }
            _ => return None,
        })
    }
}
