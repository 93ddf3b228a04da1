//! The arena of interned terms.

use std::hash::BuildHasher;
use std::ops::BitOr;

use hashbrown::HashTable;
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::{Op, Quantifier, Sort, Value, Width};

/// A term in one [`Terms`]. Equal ids mean equal structure, and arguments have smaller ids than
/// the terms that use them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Term(u32);

impl Term {
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

/// A declared constant, function or variable. Its name is a label only: two declarations with
/// one name are two symbols.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Symbol(u32);

/// One level of a term, to match on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Node<'a> {
    Value(&'a Value),
    Constant(Symbol),
    /// Bound by a quantifier, or a parameter of a definition.
    Variable(Symbol),
    /// An uninterpreted function, applied to one or more arguments.
    Call(Symbol, &'a [Term]),
    /// `And`, `Or` and `Distinct` have two or more arguments; other operators have a fixed number.
    Op(Op, &'a [Term]),
    /// No quantifier in the body binds one of these variables again. Siblings may share them.
    Quantified(Quantifier, &'a [Term], Term),
}

/// What occurs anywhere in a term, so that passes can skip the parts that do not concern them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Features(u8);

impl Features {
    /// Free or bound.
    pub(crate) const VARIABLE: Self = Self(1);
    pub(crate) const QUANTIFIER: Self = Self(2);
    pub(crate) const CALL: Self = Self(4);
    /// An operator that is not core.
    pub(crate) const DERIVED: Self = Self(8);
    /// An array, or an element of a declared sort.
    pub(crate) const ABSTRACT: Self = Self(16);
}

impl BitOr for Features {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Head {
    Value(u32),
    Constant(Symbol),
    Variable(Symbol),
    Call(Symbol),
    Op(Op),
    Quantified(Quantifier),
}

#[derive(Clone, Debug)]
struct Entry {
    head: Head,
    sort: Sort,
    first_arg: u32,
    arg_count: u32,
    features: Features,
}

impl Entry {
    fn args<'a>(&self, all: &'a [Term]) -> &'a [Term] {
        &all[self.first_arg as usize..][..self.arg_count as usize]
    }
}

#[derive(Clone, Debug)]
struct Declaration {
    name: Box<str>,
    parameters: Box<[Sort]>,
    result: Sort,
    /// Made on demand, for `table_parameters`.
    variables: Vec<Term>,
}

/// Owns terms and symbols. It only grows, so ids stay valid, also in a clone. An id from an
/// unrelated arena is a bug in the caller, and may cause a panic.
#[derive(Clone, Debug, Default)]
pub struct Terms {
    entries: Vec<Entry>,
    args: Vec<Term>,
    /// With their hashes, so that probing and growing seldom leave the table.
    unique: HashTable<(u32, Term)>,
    values: IndexSet<Value, FxBuildHasher>,
    declarations: Vec<Declaration>,
}

impl Terms {
    /// The term for a value.
    pub fn value(&mut self, value: impl Into<Value>) -> Term {
        let value = value.into();
        let sort = value.sort();
        let (index, _) = self.values.insert_full(value);
        self.intern(Head::Value(id(index)), &[], |_| sort)
    }

    /// A new variable, for [`Terms::quantify`].
    pub fn variable(&mut self, name: &str, sort: Sort) -> Term {
        let symbol = self.declare(name, &[], sort);
        self.intern(Head::Variable(symbol), &[], |_| sort)
    }

    /// The sort of a term.
    pub fn sort(&self, term: Term) -> Sort {
        self.entries[term.index()].sort
    }

    /// The name that a symbol was declared with.
    pub fn name(&self, symbol: Symbol) -> &str {
        &self.declaration(symbol).name
    }

    /// The sorts of a function's arguments; none for a constant.
    pub fn parameters(&self, symbol: Symbol) -> &[Sort] {
        &self.declaration(symbol).parameters
    }

    /// The sort of a constant, or of a function's result.
    pub fn symbol_sort(&self, symbol: Symbol) -> Sort {
        self.declaration(symbol).result
    }

    pub(crate) fn declare(&mut self, name: &str, parameters: &[Sort], result: Sort) -> Symbol {
        let symbol = Symbol(id(self.declarations.len()));
        let (name, parameters) = (name.into(), parameters.into());
        self.declarations.push(Declaration { name, parameters, result, variables: Vec::new() });
        symbol
    }

    /// A variable for each parameter of `function`; always the same, so that the tables of
    /// successive models share their rows.
    pub(super) fn table_parameters(&mut self, function: Symbol) -> Vec<Term> {
        if self.declaration(function).variables.is_empty() {
            let sorts = self.parameters(function).to_vec();
            let variables = sorts.into_iter().map(|sort| self.variable("x", sort)).collect();
            self.declarations[function.0 as usize].variables = variables;
        }
        self.declaration(function).variables.clone()
    }

    /// A declared symbol applied to well-sorted arguments; without any, it is a constant.
    pub(crate) fn application(&mut self, symbol: Symbol, args: &[Term]) -> Term {
        let head = if args.is_empty() { Head::Constant(symbol) } else { Head::Call(symbol) };
        self.intern(head, args, |terms| terms.symbol_sort(symbol))
    }

    /// An operator applied to well-sorted arguments, exactly as given.
    pub(crate) fn op(&mut self, op: Op, args: &[Term]) -> Term {
        self.intern(Head::Op(op), args, |terms| terms.result_sort(op, args))
    }

    /// Binds `variables`, which no quantifier in `body` may bind. With none, it is `body`.
    pub(crate) fn quantified(&mut self, kind: Quantifier, variables: &[Term], body: Term) -> Term {
        if variables.is_empty() {
            return body;
        }
        self.intern(Head::Quantified(kind), &[variables, &[body]].concat(), |_| Sort::Bool)
    }

    /// The term with the head of `term` and other arguments of the same sorts.
    pub(crate) fn with_args(&mut self, term: Term, args: &[Term]) -> Term {
        if args == self.args(term) {
            return term;
        }
        let Entry { head, sort, .. } = self.entries[term.index()];
        self.intern(head, args, |_| sort)
    }

    pub(crate) fn node(&self, term: Term) -> Node<'_> {
        let entry = &self.entries[term.index()];
        let args = entry.args(&self.args);
        match entry.head {
            Head::Value(index) => Node::Value(&self.values[index as usize]),
            Head::Constant(symbol) => Node::Constant(symbol),
            Head::Variable(symbol) => Node::Variable(symbol),
            Head::Call(symbol) => Node::Call(symbol, args),
            Head::Op(op) => Node::Op(op, args),
            Head::Quantified(quantifier) => {
                let (&body, variables) = args.split_last().expect("a quantifier has a body");
                Node::Quantified(quantifier, variables, body)
            }
        }
    }

    /// For a quantifier, its variables and then its body.
    pub(crate) fn args(&self, term: Term) -> &[Term] {
        self.entries[term.index()].args(&self.args)
    }

    pub(crate) fn width(&self, word: Term) -> Width {
        self.sort(word).width().expect("the term is a word")
    }

    /// The width of a word, and 1 for a formula.
    pub(crate) fn bits(&self, term: Term) -> u64 {
        self.sort(term).bits()
    }

    /// Whether any of `features` occurs in `term`.
    pub(crate) fn has(&self, term: Term, features: Features) -> bool {
        self.entries[term.index()].features.0 & features.0 != 0
    }

    /// Whether any of `features` occurs in any of `roots`.
    pub(crate) fn any_has(&self, roots: &[Term], features: Features) -> bool {
        roots.iter().any(|&root| self.has(root, features))
    }

    /// The number of terms.
    pub(crate) fn count(&self) -> usize {
        self.entries.len()
    }

    #[cfg(test)]
    pub(crate) fn all(&self) -> impl Iterator<Item = Term> + use<> {
        (0..id(self.count())).map(Term)
    }

    fn declaration(&self, symbol: Symbol) -> &Declaration {
        &self.declarations[symbol.0 as usize]
    }

    fn intern(&mut self, head: Head, args: &[Term], sort: impl FnOnce(&Self) -> Sort) -> Term {
        let hash = FxBuildHasher.hash_one((head, args)) as u32;
        let is_same = |&(other, term): &(u32, Term)| {
            other == hash && self.entries[term.index()].head == head && self.args(term) == args
        };
        if let Some(&(_, term)) = self.unique.find(spread(hash), is_same) {
            return term;
        }
        let own = match head {
            Head::Variable(_) => Features::VARIABLE,
            Head::Quantified(_) => Features::QUANTIFIER,
            Head::Call(_) => Features::CALL,
            Head::Op(op) if !op.is_core() => Features::DERIVED,
            _ => Features::default(),
        };
        let sort = sort(self);
        let own = if sort.is_abstract() { own | Features::ABSTRACT } else { own };
        let term = Term(id(self.entries.len()));
        self.entries.push(Entry {
            head,
            sort,
            first_arg: id(self.args.len()),
            arg_count: id(args.len()),
            features: args.iter().fold(own, |all, arg| all | self.entries[arg.index()].features),
        });
        self.args.extend_from_slice(args);
        self.unique.insert_unique(spread(hash), (hash, term), |&(old, _)| spread(old));
        term
    }
}

fn id(index: usize) -> u32 {
    u32::try_from(index).expect("memory runs out before 2^32 ids do")
}

/// The table reads both ends of a 64-bit hash.
fn spread(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}
