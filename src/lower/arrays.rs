//! Arrays as functions, and declared sorts as words, in quantifier-free formulas.
//!
//! A read is pushed through stores and `ite` until it reaches a free array, which is a function of
//! the index. Equal arrays agree on every index that the formula mentions and on one more, which
//! stands for the rest (Bradley, Manna and Sipma, "What's Decidable About Arrays?").
//!
//! Arrays of arrays take one round for each depth, from the outermost in. A round leaves functions
//! whose arguments and results may be the arrays of the next.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxHashMap;

use super::cost::{Cost, Room};
use super::{MOST_INSTANCES, ReduceError};
use crate::ir::{ArraySort, Features, Node, Op, Sort, Symbol, Term, TermMap, Terms, Width, term};

/// Each round can square the number of equalities, so none starts once so many terms are new.
const MOST_TERMS_FOR_INNER_ROUNDS: usize = 1 << 19;

pub(super) fn reduce(
    terms: &mut Terms,
    assertions: &mut Vec<Term>,
    room: Room,
) -> Result<(), ReduceError> {
    let limit = terms.count() + MOST_TERMS_FOR_INNER_ROUNDS;
    while terms.any_has(assertions, Features::ABSTRACT) {
        if terms.count() > limit {
            return Err(ReduceError::TooLarge);
        }
        reduce_outermost(terms, assertions, room)?;
    }
    Ok(())
}

fn reduce_outermost(
    terms: &mut Terms,
    assertions: &mut Vec<Term>,
    room: Room,
) -> Result<(), ReduceError> {
    let order = terms.postorder_where(assertions, |term| terms.has(term, Features::ABSTRACT));
    cost_of_reads(terms, &order).check(room)?;
    let depth = order.iter().map(|&term| terms.sort(term).array_depth()).fold(1, u32::max);
    // Each term, and each pair of them by its witness, can tell one more element apart.
    let element = Sort::BitVec(Width::of(2 * u64::from(order.len().ilog2()) + 3));
    let mut reduction = Reduction::new(depth, element);
    for term in order {
        let image = reduction.image_of_head(terms, term)?;
        reduction.images.insert(term, image);
    }
    assertions.iter_mut().for_each(|assertion| *assertion = reduction.image(*assertion));
    reduction.instantiate_equalities(terms)?;
    assertions.append(&mut reduction.axioms);
    Ok(())
}

/// Each index is compared at least with the longest chain of stores that it is read through.
fn cost_of_reads(terms: &Terms, order: &[Term]) -> Cost {
    let (mut chains, mut costs) = (TermMap::<usize>::default(), TermMap::<Cost>::default());
    for &term in order {
        let chain = |array| chains.get(array).copied().unwrap_or(0);
        match terms.node(term) {
            Node::Op(Op::Store, [older, ..]) => drop(chains.insert(term, chain(older) + 1)),
            Node::Op(Op::Ite, [_, a, b]) => drop(chains.insert(term, chain(a).max(chain(b)))),
            Node::Op(Op::Select, [array, index]) if !terms.sort(term).is_abstract() => {
                let known = costs.entry(*index).or_default();
                *known = Cost::of(chain(array), terms.bits(term)).max(*known);
            }
            _ => {}
        }
    }
    costs.into_values().sum()
}

struct Reduction {
    /// That of the arrays that go in this round. Declared sorts go in the last, at depth 1.
    depth: u32,
    /// The words that stand for elements of declared sorts, and for arrays that are arguments.
    element: Sort,
    /// An array that goes is its own image.
    images: TermMap<Term>,
    /// For each symbol, the one over plain sorts that takes its place.
    twins: FxHashMap<Symbol, Symbol>,
    /// By array and image of the index.
    reads: FxHashMap<(Term, Term), Term>,
    /// Images of indices, by their original sort.
    indices: IndexMap<Sort, IndexSet<Term>>,
    equalities: Vec<Equality>,
    /// Arrays that are arguments, each with a word that is equal exactly for equal arrays.
    tags: IndexMap<Term, Term>,
    axioms: Vec<Term>,
}

/// Two arrays that are compared, and the formula that says they are equal.
#[derive(Clone, Copy)]
struct Equality {
    arrays: [Term; 2],
    equal: Term,
}

/// How far the read of one array has come.
enum Read {
    Gives(Term),
    /// This array must be read first.
    Needs(Term),
}

impl Reduction {
    fn new(depth: u32, element: Sort) -> Self {
        let (images, twins, reads, indices, equalities, tags, axioms) = Default::default();
        Self { depth, element, images, twins, reads, indices, equalities, tags, axioms }
    }

    /// The rounds that follow will multiply what this one makes.
    fn most_instances(&self) -> usize {
        MOST_INSTANCES / (self.depth as usize).pow(2)
    }

    fn image(&self, term: Term) -> Term {
        *self.images.get(&term).unwrap_or(&term)
    }

    fn plain(&self, sort: Sort) -> Sort {
        if self.depth == 1 && sort.is_abstract() { self.element } else { sort }
    }

    /// The sort of `term`, if it is an array that goes in this round.
    fn outermost(&self, terms: &Terms, term: Term) -> Option<ArraySort> {
        let sort = terms.sort(term);
        sort.as_array().filter(|_| sort.array_depth() == self.depth)
    }

    fn image_of_head(&mut self, terms: &mut Terms, term: Term) -> Result<Term, ReduceError> {
        if let Node::Op(Op::Select | Op::Store, &[array, index, ..]) = terms.node(term)
            && self.outermost(terms, array).is_some()
        {
            let image = self.image(index);
            self.indices.entry(terms.sort(index)).or_default().insert(image);
        }
        if let Node::Call(_, args) = terms.node(term) {
            let args = args.to_vec();
            args.into_iter().for_each(|arg| self.tag(terms, arg));
            if self.equalities.len() > self.most_instances() {
                return Err(ReduceError::TooLarge);
            }
        }
        Ok(match terms.node(term) {
            _ if self.outermost(terms, term).is_some() => term,
            Node::Op(Op::Select, &[array, index]) if self.outermost(terms, array).is_some() => {
                self.read(terms, array, self.image(index))?
            }
            Node::Op(Op::Eq, &[a, b]) if self.outermost(terms, a).is_some() => {
                let equal = terms.fresh_constant("equal", Sort::Bool);
                self.equalities.push(Equality { arrays: [a, b], equal });
                equal
            }
            Node::Op(op, args) => {
                let args: Vec<Term> = args.iter().map(|&arg| self.image(arg)).collect();
                terms.op(op, &args)
            }
            Node::Constant(symbol) | Node::Call(symbol, _) => {
                self.apply_twin(terms, symbol, term, None)
            }
            _ => unreachable!("formulas have no abstract values, and this one has no variables"),
        })
    }

    fn tag(&mut self, terms: &mut Terms, array: Term) {
        if self.outermost(terms, array).is_some() && !self.tags.contains_key(&array) {
            let Self { tags, equalities, .. } = self;
            let tag = terms.fresh_constant("array", self.element);
            for (&other, &other_tag) in &*tags {
                if terms.sort(other) == terms.sort(array) {
                    let equal = term!(terms, (Eq other_tag tag));
                    equalities.push(Equality { arrays: [other, array], equal });
                }
            }
            tags.insert(array, tag);
        }
    }

    /// `term`, a constant or call, over plain sorts; if it is an array, read at `index`.
    fn apply_twin(
        &mut self,
        terms: &mut Terms,
        symbol: Symbol,
        term: Term,
        index: Option<Term>,
    ) -> Term {
        let image = |arg: &Term| self.tags.get(arg).copied().unwrap_or(self.image(*arg));
        let args: Vec<Term> = terms.args(term).iter().map(image).chain(index).collect();
        let sorts: Vec<Sort> = args.iter().map(|&arg| terms.sort(arg)).collect();
        let sort = terms.sort(term);
        let result = self.plain(self.outermost(terms, term).map_or(sort, |array| array.element()));
        let twin = *self.twins.entry(symbol).or_insert_with(|| {
            // Calls of a plain function may be abstract only further down.
            let is_plain = sorts == terms.parameters(symbol) && result == sort;
            let name = terms.name(symbol).to_owned();
            if is_plain { symbol } else { terms.declare(&name, &sorts, result) }
        });
        terms.application(twin, &args)
    }

    fn read(&mut self, terms: &mut Terms, root: Term, index: Term) -> Result<Term, ReduceError> {
        let mut stack = vec![root];
        while let Some(&array) = stack.last() {
            match self.read_head(terms, array, index) {
                Read::Gives(element) => {
                    self.reads.insert((array, index), element);
                    stack.pop();
                }
                Read::Needs(first) => stack.push(first),
            }
        }
        if self.reads.len() > self.most_instances() {
            return Err(ReduceError::TooLarge);
        }
        Ok(self.reads[&(root, index)])
    }

    fn read_head(&mut self, terms: &mut Terms, array: Term, index: Term) -> Read {
        let known = |array| self.reads.get(&(array, index)).copied();
        if let Some(element) = known(array) {
            return Read::Gives(element);
        }
        Read::Gives(match terms.node(array) {
            Node::Op(Op::ConstArray(_), &[element]) => self.image(element),
            Node::Op(Op::Store, &[older, written, element]) => {
                let Some(old) = known(older) else { return Read::Needs(older) };
                term!(terms, (Ite (Eq index {self.image(written)}) {self.image(element)} old))
            }
            Node::Op(Op::Ite, &[condition, a, b]) => {
                let Some(then) = known(a) else { return Read::Needs(a) };
                let Some(otherwise) = known(b) else { return Read::Needs(b) };
                term!(terms, (Ite {self.image(condition)} then otherwise))
            }
            Node::Constant(symbol) | Node::Call(symbol, _) => {
                self.apply_twin(terms, symbol, array, Some(index))
            }
            _ => unreachable!("no other term is an array"),
        })
    }

    fn instantiate_equalities(&mut self, terms: &mut Terms) -> Result<(), ReduceError> {
        let equalities = std::mem::take(&mut self.equalities);
        let index_sort =
            |terms: &Terms, a| terms.sort(a).as_array().expect("arrays are compared").index();
        let mut sorts = IndexSet::new();
        for &Equality { arrays, equal } in &equalities {
            let sort = index_sort(terms, arrays[0]);
            let witness = terms.fresh_constant("index", self.plain(sort));
            sorts.insert(sort);
            self.indices.entry(sort).or_default().insert(witness);
            let agree = self.agree(terms, arrays, witness)?;
            self.axioms.push(term!(terms, (Or equal (Not agree))));
        }
        for sort in sorts.into_iter().filter(|sort| !sort.involves_declared()) {
            self.add_other_index(terms, sort);
        }
        for Equality { arrays, equal } in equalities {
            for index in self.indices[&index_sort(terms, arrays[0])].clone() {
                let agree = self.agree(terms, arrays, index)?;
                self.axioms.push(term!(terms, (Or (Not equal) agree)));
            }
            if self.axioms.len() > self.most_instances() {
                return Err(ReduceError::TooLarge);
            }
        }
        Ok(())
    }

    /// If the mentioned indices could be all there are, takes every value instead.
    fn add_other_index(&mut self, terms: &mut Terms, sort: Sort) {
        let indices = &mut self.indices[&sort];
        if let Some(values) = sort.values_if_at_most(indices.len() as u64) {
            *indices = values.map(|value| terms.spell(value)).collect();
            return;
        }
        let other = terms.fresh_constant("index", sort);
        self.axioms.extend(indices.iter().map(|&index| term!(terms, (Not (Eq index other)))));
        indices.insert(other);
    }

    fn agree(
        &mut self,
        terms: &mut Terms,
        [a, b]: [Term; 2],
        index: Term,
    ) -> Result<Term, ReduceError> {
        Ok(term!(terms, (Eq {self.read(terms, a, index)?} {self.read(terms, b, index)?})))
    }
}
