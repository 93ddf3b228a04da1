//! The array axioms, checked by spreading each read over all arrays that must agree with it.
//!
//! At one index, a store agrees with the array under it unless it writes there, an `ite` agrees with
//! its chosen branch, and equal arrays agree. Two reads that meet must have one value; if not, the
//! conditions along their paths make the lemma (Christ and Hoenicke, "Weakly Equivalent Arrays").
//!
//! Arrays of arrays are checked from the innermost sorts out. The inner arrays then have values,
//! and serve as indices and elements like any word. A lemma about them brings a new link.

use std::collections::{BTreeMap, VecDeque};

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;

use super::abstraction::Abstraction;
use super::refiner::{Candidate, Refiner};
use crate::budget::{Budget, GiveUp};
use crate::ir::{Array, ArraySort, Evaluator, Node, Op, Sort, Term, TermMap, Terms, Value, term};

/// `array[index] = element`
#[derive(Clone, Copy)]
struct Read {
    array: Term,
    index: Term,
    element: Term,
}

/// Why two arrays agree.
#[derive(Clone, Copy)]
enum Link {
    /// Everywhere but at this index.
    Except(Term),
    /// Since this formula has this value.
    Because(Term, bool),
}

/// The read that reached an array first, and its last step.
#[derive(Clone, Copy)]
struct Visit {
    read: Read,
    step: Option<(Term, Link)>,
}

/// The arrays of one depth of nesting, arguments first, and the reads of them.
#[derive(Default)]
struct Layer {
    arrays: Vec<Term>,
    reads: Vec<Read>,
}

/// For two elements that are arrays, a constant that implies their equality. Unlike an equation, it
/// needs no index at which they differ if it is false.
type Agreements = IndexMap<[Term; 2], Term, FxBuildHasher>;

#[derive(Default)]
pub(super) struct Arrays {
    agreements: Agreements,
}

impl Refiner for Arrays {
    fn lemmas(
        &mut self,
        terms: &mut Terms,
        candidate: &mut Candidate<'_>,
        budget: &Budget,
    ) -> Result<Vec<Term>, GiveUp> {
        let (abstraction, values) = (candidate.abstraction, &mut candidate.values);
        if abstraction.arrays.is_empty() {
            return Ok(Vec::new());
        }
        let mut arguments = abstraction.calls.iter().flat_map(|&call| terms.args(call));
        let is_extensional = !abstraction.array_equalities.is_empty()
            || !self.agreements.is_empty()
            || arguments.any(|&arg| array_sort(terms, arg).is_some());
        let mut links = links(terms, abstraction, values, is_extensional);
        let mut evaluator = Evaluator::new(terms, &candidate.model);
        for (&[a, b], &agree) in &self.agreements {
            if evaluator.holds(agree)? {
                links.entry(a).or_default().push((b, Link::Because(agree, true)));
                links.entry(b).or_default().push((a, Link::Because(agree, true)));
            }
        }
        let mut lemmas = Vec::new();
        let mut layers = layers(terms, abstraction).into_values().peekable();
        while let Some(Layer { arrays, mut reads }) = layers.next() {
            let unread = add_reads_of_constant_arrays(terms, &arrays, values, &mut reads);
            let (visits, agreements) = (Visits::default(), &mut self.agreements);
            let mut spread =
                Spread { values, links: &links, visits, agreements, lemmas: &mut lemmas };
            for read in reads {
                budget.check()?;
                spread.follow(terms, read);
            }
            let visits = spread.visits;
            // Even values that break a lemma lead to valid lemmas further out, and save rounds.
            if lemmas.is_empty() || layers.peek().is_some() {
                assign_arrays(terms, &arrays, &visits, &unread, values);
            }
        }
        if lemmas.is_empty() {
            candidate.set_constants(terms, &abstraction.arrays);
        }
        Ok(lemmas)
    }
}

fn array_sort(terms: &Terms, term: Term) -> Option<ArraySort> {
    terms.sort(term).as_array()
}

/// By depth.
fn layers(terms: &Terms, abstraction: &Abstraction) -> BTreeMap<u32, Layer> {
    let mut layers = BTreeMap::<u32, Layer>::new();
    let depth = |array| terms.sort(array).array_depth();
    for &array in &abstraction.arrays {
        layers.entry(depth(array)).or_default().arrays.push(array);
    }
    let read = |&term: &Term| match terms.node(term) {
        Node::Op(Op::Store, &[_, index, element]) => Some(Read { array: term, index, element }),
        Node::Op(Op::Select, &[array, index]) => Some(Read { array, index, element: term }),
        _ => None,
    };
    let stores = abstraction.arrays.iter().filter(|&&a| terms.as_op::<3>(Op::Store, a).is_some());
    for read in stores.chain(&abstraction.selects).filter_map(read) {
        layers.entry(depth(read.array)).or_default().reads.push(read);
    }
    layers
}

/// Reads each constant array at every index in use, and at one more that stands for all the rest.
/// Returns that index for each sort that has one.
fn add_reads_of_constant_arrays(
    terms: &mut Terms,
    arrays: &[Term],
    values: &mut TermMap<Value>,
    reads: &mut Vec<Read>,
) -> IndexSet<Value> {
    let mut indices: IndexMap<Value, Term> =
        reads.iter().map(|r| (values[&r.index].clone(), r.index)).collect();
    let (mut sorts, mut unread) = (IndexSet::<Sort>::new(), IndexSet::new());
    for &array in arrays {
        let Node::Op(Op::ConstArray(sort), &[element]) = terms.node(array) else { continue };
        let mut all = (0..=indices.len() as u64).map(|number| sort.index().nth_value(number));
        if sorts.insert(sort.index())
            && let Some(value) = all.find(|value| !indices.contains_key(value))
        {
            let index = terms.spell(value.clone());
            values.insert(index, value.clone());
            indices.insert(value.clone(), index);
            unread.insert(value);
        }
        let fitting = indices.values().filter(|&&index| terms.sort(index) == sort.index());
        reads.extend(fitting.map(|&index| Read { array, index, element }));
    }
    unread
}

/// Reads need to travel upwards only where whole arrays are compared.
fn links(
    terms: &Terms,
    abstraction: &Abstraction,
    values: &TermMap<Value>,
    both_ways: bool,
) -> TermMap<Vec<(Term, Link)>> {
    let holds = |formula| values[&formula] == Value::Bool(true);
    let mut links: TermMap<Vec<_>> = TermMap::default();
    for &term in abstraction.arrays.iter().chain(&abstraction.array_equalities) {
        let (from, to, link) = match terms.node(term) {
            Node::Op(Op::Store, &[older, index, _]) => (term, older, Link::Except(index)),
            Node::Op(Op::Ite, &[c, a, b]) => {
                (term, if holds(c) { a } else { b }, Link::Because(c, holds(c)))
            }
            Node::Op(Op::Eq, &[a, b]) if holds(term) => (a, b, Link::Because(term, true)),
            _ => continue,
        };
        links.entry(from).or_default().push((to, link));
        if both_ways {
            links.entry(to).or_default().push((from, link));
        }
    }
    links
}

type Visits = IndexMap<(Term, Value), Visit, FxBuildHasher>;

struct Spread<'a> {
    values: &'a TermMap<Value>,
    links: &'a TermMap<Vec<(Term, Link)>>,
    /// By array and index.
    visits: Visits,
    agreements: &'a mut Agreements,
    lemmas: &'a mut Vec<Term>,
}

impl Spread<'_> {
    /// Goes breadth first, for short lemmas.
    fn follow(&mut self, terms: &mut Terms, read: Read) {
        let index = &self.values[&read.index];
        let mut queue = VecDeque::from([(read.array, None)]);
        while let Some((array, step)) = queue.pop_front() {
            let visit = Visit { read, step };
            if let Some(&earlier) = self.visits.get(&(array, index.clone())) {
                if self.values[&earlier.read.element] != self.values[&read.element] {
                    let lemma = self.lemma(terms, earlier, visit);
                    return self.lemmas.push(lemma);
                }
                continue;
            }
            self.visits.insert((array, index.clone()), visit);
            for &(next, link) in self.links.get(&array).into_iter().flatten() {
                if !matches!(link, Link::Except(written) if self.values[&written] == *index) {
                    queue.push_back((next, Some((array, link))));
                }
            }
        }
    }

    fn lemma(&mut self, terms: &mut Terms, one: Visit, other: Visit) -> Term {
        let (first, second) = (one.read, other.read);
        let mut clause = Vec::new();
        if first.index != second.index {
            clause.push(term!(terms, (Not (Eq {first.index} {second.index}))));
        }
        clause.push(self.agree(terms, first.element, second.element));
        for Visit { read: Read { index, .. }, mut step } in [one, other] {
            while let Some((previous, link)) = step {
                clause.push(match link {
                    Link::Except(written) => term!(terms, (Eq index written)),
                    Link::Because(formula, true) => term!(terms, (Not formula)),
                    Link::Because(formula, false) => formula,
                });
                step = self.visits[&(previous, self.values[&index].clone())].step;
            }
        }
        terms.or(&clause)
    }

    fn agree(&mut self, terms: &mut Terms, a: Term, b: Term) -> Term {
        if array_sort(terms, a).is_none() {
            return term!(terms, (Eq a b));
        }
        let fresh = || terms.fresh_constant("agree", Sort::Bool);
        *self.agreements.entry([a.min(b), a.max(b)]).or_insert_with(fresh)
    }
}

/// Gives values to the arrays that are constants, calls or elements; the rest follow from those.
fn assign_arrays(
    terms: &Terms,
    arrays: &[Term],
    visits: &Visits,
    unread: &IndexSet<Value>,
    values: &mut TermMap<Value>,
) {
    let mut entries: TermMap<Vec<(Value, Value)>> = TermMap::default();
    for &array in arrays {
        if matches!(terms.node(array), Node::Constant(_) | Node::Call(..) | Node::Op(Op::Select, _))
        {
            entries.insert(array, Vec::new());
        }
    }
    for ((array, index), visit) in visits {
        if let Some(entries) = entries.get_mut(array) {
            entries.push((index.clone(), values[&visit.read.element].clone()));
        }
    }
    for &array in arrays {
        let sort = array_sort(terms, array).expect("only arrays are listed");
        let value = match terms.node(array) {
            Node::Op(op, args) if op != Op::Select => {
                let args: Vec<&Value> = args.iter().map(|arg| &values[arg]).collect();
                op.evaluate(&args, 0).expect("array operators make no numbers")
            }
            _ => {
                let entries = entries.remove(&array).unwrap_or_default();
                let rest = entries.iter().find(|(index, _)| unread.contains(index));
                let default = rest.map_or(Value::from_u64(sort.element(), 0), |(_, e)| e.clone());
                Array::constant(sort, default).with(entries).into()
            }
        };
        values.insert(array, value);
    }
}
