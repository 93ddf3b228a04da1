//! The BDD variables that stand for the bits of constants and bound variables.

use rustc_hash::FxHashSet;

use super::{Layout, Place};
use crate::bdd::{Bdd, Manager, Var};
use crate::ir::{Model, Node, Term, TermMap, Terms, Value};

/// For each leaf, the variable of each bit, least significant first; `None` is a zero.
pub(crate) struct Inputs {
    words: TermMap<Vec<Option<Var>>>,
}

impl Inputs {
    /// Makes variables in the order of `layout`. A bit is a copy of the bit of its word that
    /// `source` names, or else zero. Only a bit that is its own source gets a variable.
    pub(crate) fn new(
        terms: &Terms,
        layout: &Layout,
        manager: &Manager,
        source: impl Fn(Place) -> Option<u64>,
    ) -> Self {
        let mut words: TermMap<Vec<Option<Var>>> = TermMap::default();
        for &place @ Place { leaf, bit } in &layout.places {
            let word = words.entry(leaf).or_insert_with(|| vec![None; terms.bits(leaf) as usize]);
            word[bit as usize] = (source(place) == Some(bit)).then(|| manager.new_var());
        }
        for (&leaf, word) in &mut words {
            for bit in 0..terms.bits(leaf) {
                word[bit as usize] =
                    source(Place { leaf, bit }).and_then(|from| word[from as usize]);
            }
        }
        Self { words }
    }

    pub(super) fn of(&self, leaf: Term) -> &[Option<Var>] {
        &self.words[&leaf]
    }

    /// The variables of the bits of `leaf`, lowest first; none if the formula lacks it.
    pub(crate) fn vars(&self, leaf: Term) -> impl DoubleEndedIterator<Item = Var> {
        self.words.get(&leaf).into_iter().flatten().flatten().copied()
    }

    /// Values of the constants under which `function` holds, unless it is false.
    pub(crate) fn model(&self, terms: &Terms, function: &Bdd) -> Option<Model> {
        let assignment = function.satisfying_assignment()?.into_iter();
        let ones: FxHashSet<Var> = assignment.filter_map(|(var, set)| set.then_some(var)).collect();
        let mut model = Model::default();
        for (&leaf, word) in &self.words {
            if let Node::Constant(symbol) = terms.node(leaf) {
                let bits = word.iter().map(|var| var.is_some_and(|var| ones.contains(&var)));
                model.set(symbol, Value::from_bits(terms.sort(leaf), bits));
            }
        }
        Some(model)
    }
}
