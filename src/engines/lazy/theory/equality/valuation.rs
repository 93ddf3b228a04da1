//! A model in which different classes have different values, as far as their widths allow.

use std::collections::BTreeMap;

use indexmap::IndexMap;
use num_bigint::BigInt;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::{Equality, Id, LONGEST_VALUE};
use crate::ir::{BitVector, Model, Node, Op, Term, TermMap, Terms, Value, Width};

/// A cardinality lemma has an atom for each pair of values, which suits only narrow words.
const WIDEST_CROWD: u64 = 3;

pub(crate) struct Valuation {
    pub(crate) model: Model,
    /// Words of one width from different classes, one more than there are values.
    pub(crate) crowd: Option<Vec<Term>>,
}

impl Valuation {
    /// Gives values to the constants among `words`, slice by slice.
    pub(crate) fn new(
        equality: &Equality,
        terms: &Terms,
        words: &[Term],
        slices: &TermMap<Vec<Term>>,
    ) -> Self {
        let root = |word: &Term| equality[equality.ids[word]].root;
        let mut classes: BTreeMap<Width, IndexMap<Id, Term, FxBuildHasher>> = BTreeMap::new();
        for word in words.iter().filter(|&&word| terms.args(word).is_empty()) {
            for slice in slices_of(slices, word) {
                classes
                    .entry(terms.width(*slice))
                    .or_default()
                    .entry(root(slice))
                    .or_insert(*slice);
            }
        }
        let mut values = FxHashMap::default();
        for (&width, members) in &classes {
            let fixed = |&root: &Id| terms.as_word(equality[root].term);
            let taken: FxHashSet<&BitVector> = members.keys().filter_map(fixed).collect();
            // Zero comes last, since formulas like to rule it out.
            let all = (1..=1_u64 << width.bits().min(63)).map(|n| BitVector::new(width, n));
            let mut free = all.filter(|value| !taken.contains(value));
            for root in members.keys() {
                let value = fixed(root).cloned().or_else(|| free.next());
                values.insert(*root, value.unwrap_or(BitVector::new(width, BigInt::ZERO)).into());
            }
        }
        let mut model = Model::default();
        for word in words {
            if let Node::Constant(symbol) = terms.node(*word)
                && let Some(value) = join(slices_of(slices, word).iter().map(|s| &values[&root(s)]))
            {
                model.set(symbol, value);
            }
        }
        let crowd = classes.iter().take_while(|(width, _)| width.bits() <= WIDEST_CROWD).find_map(
            |(width, members)| {
                let crowd = members.get_range(..=1 << width.bits())?;
                Some(crowd.values().copied().collect())
            },
        );
        Self { model, crowd }
    }
}

fn slices_of<'a>(slices: &'a TermMap<Vec<Term>>, word: &'a Term) -> &'a [Term] {
    slices.get(word).map_or(std::slice::from_ref(word), Vec::as_slice)
}

/// Concatenates values, the lowest first.
fn join<'a>(mut values: impl Iterator<Item = &'a Value>) -> Option<Value> {
    let lowest = values.next()?.clone();
    values.try_fold(lowest, |low, high| Op::Concat.evaluate(&[high, &low], LONGEST_VALUE))
}
