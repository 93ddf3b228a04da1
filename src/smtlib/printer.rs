//! Terms as SMT-LIB text. A term that is used twice is printed once and named, as far out as its
//! variables allow, so the text is as small as the graph.

use std::fmt::{self, Write};

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::names::UniqueNames;
use crate::ir::{
    Definition, FreeVariables, Node, Op, Sort, Symbol, Term, TermMap, TermSet, Terms, Value,
};

/// Wider constants are printed in decimal, so that their size does not grow with the width.
const WIDEST_BINARY_LITERAL: u64 = 64;

/// A constant with more significant bits is worth a name.
const LONGEST_REPEATED_LITERAL: u64 = 256;

enum Task {
    Text(&'static str),
    Term(Term),
    /// `(let ((name term)) `
    Let(Term),
    /// From here on, print this name for the term.
    Name(Term, String),
    /// Ends a binder's scope: its variables, and the terms named in it.
    Leave {
        variables: Vec<Term>,
        named: Vec<Term>,
    },
}

pub(super) struct Printer<'a> {
    terms: &'a Terms,
    out: String,
    shared: TermSet,
    names: TermMap<String>,
    symbols: FxHashMap<Symbol, String>,
    unique: UniqueNames,
    in_scope: TermSet,
    free: FreeVariables,
}

impl<'a> Printer<'a> {
    pub(super) fn new(terms: &'a Terms, roots: &[Term]) -> Self {
        let order = terms.postorder(roots);
        let uses = order.iter().flat_map(|&term| terms.args(term)).chain(roots).copied();
        let is_long = |&term: &Term| {
            !terms.args(term).is_empty()
                || terms
                    .as_word(term)
                    .is_some_and(|word| word.significant_bits() > LONGEST_REPEATED_LITERAL)
        };
        Self {
            terms,
            out: String::new(),
            shared: uses.filter(is_long).duplicates().collect(),
            names: TermMap::default(),
            symbols: FxHashMap::default(),
            unique: UniqueNames::default(),
            in_scope: TermSet::default(),
            free: FreeVariables::default(),
        }
    }

    pub(super) fn into_text(self) -> String {
        self.out
    }

    /// Prints a definition of each closed term that they share, and then an `assert` of each.
    pub(super) fn assertions(&mut self, assertions: &[Term]) {
        for shared in self.nameable(assertions) {
            let name = self.unique.claim("t");
            self.put(format_args!("(define-fun {name} () {} ", self.terms.sort(shared)));
            self.run(vec![Task::Name(shared, name), Task::Text(")\n"), Task::Term(shared)]);
        }
        for &assertion in assertions {
            self.run(vec![Task::Text(")\n"), Task::Term(assertion), Task::Text("(assert ")]);
        }
    }

    pub(super) fn put(&mut self, text: fmt::Arguments<'_>) {
        self.out.write_fmt(text).expect("a string takes any text");
    }

    pub(super) fn line(&mut self, text: fmt::Arguments<'_>) {
        self.put(format_args!("{text}\n"));
    }

    pub(super) fn symbol(&mut self, symbol: Symbol) -> &str {
        self.symbols.entry(symbol).or_insert_with(|| self.unique.claim(self.terms.name(symbol)))
    }

    /// A name that nothing else gets: `wish`, if that is still free.
    pub(super) fn claim(&mut self, wish: &str) -> String {
        self.unique.claim(wish)
    }

    pub(super) fn reserve(&mut self, name: &str) {
        self.unique.reserve(name);
    }

    /// The text of a value or a constant.
    pub(super) fn leaf_text(&mut self, leaf: Term) -> String {
        let start = self.out.len();
        self.run(vec![Task::Term(leaf)]);
        self.out.split_off(start)
    }

    fn put_symbol(&mut self, symbol: Symbol) {
        self.symbol(symbol);
        self.out.push_str(&self.symbols[&symbol]);
    }

    /// The shared terms under `roots` that have no name yet and could have one here.
    fn nameable(&mut self, roots: &[Term]) -> Vec<Term> {
        let mut terms = self.terms.postorder_where(roots, |term| !self.names.contains_key(&term));
        terms.retain(|term| {
            self.shared.contains(term)
                && self.free.of(self.terms, *term).iter().all(|free| self.in_scope.contains(free))
        });
        terms
    }

    /// The parameters, sort and body in a `define-fun`. The body is closed, so it can use any names.
    pub(super) fn definition(terms: &'a Terms, definition: &Definition, sort: Sort) -> String {
        let (mut printer, mut tasks) = (Self::new(terms, &[definition.body]), Vec::new());
        printer.binder(&definition.parameters, definition.body, &mut tasks);
        printer.put(format_args!("{sort} "));
        printer.run(tasks);
        printer.into_text()
    }

    /// The body of a definition, with a `let` that binds its parameters to the terms in `args`.
    pub(super) fn applied(terms: &'a Terms, definition: &Definition, args: &[String]) -> String {
        let (mut printer, mut tasks) =
            (Self::new(terms, &[definition.body]), vec![Task::Text(")")]);
        printer.out.push_str("(let (");
        for (&parameter, arg) in definition.parameters.iter().zip(args) {
            printer.out.push('(');
            printer.term(parameter, &mut tasks);
            printer.put(format_args!(" {arg})"));
        }
        printer.out.push_str(") ");
        printer.scope(&definition.parameters, definition.body, &mut tasks);
        printer.run(tasks);
        printer.into_text()
    }

    /// Works through `tasks`, last first.
    fn run(&mut self, mut tasks: Vec<Task>) {
        while let Some(task) = tasks.pop() {
            match task {
                Task::Text(text) => self.out.push_str(text),
                Task::Term(term) => self.term(term, &mut tasks),
                Task::Let(term) => {
                    let name = self.unique.claim("t");
                    self.put(format_args!("(let (({name} "));
                    tasks.extend([Task::Name(term, name), Task::Text(")) "), Task::Term(term)]);
                }
                Task::Name(term, name) => drop(self.names.insert(term, name)),
                Task::Leave { variables, named } => {
                    self.out.push_str(&")".repeat(named.len()));
                    for term in variables.iter().chain(&named) {
                        self.in_scope.remove(term);
                        self.names.remove(term);
                    }
                }
            }
        }
    }

    fn term(&mut self, term: Term, tasks: &mut Vec<Task>) {
        if let Some(name) = self.names.get(&term) {
            return self.out.push_str(name);
        }
        let args = match self.terms.node(term) {
            Node::Value(Value::BitVec(word)) if word.width().bits() > WIDEST_BINARY_LITERAL => {
                return word.write_short(&mut self.out).expect("a string takes any text");
            }
            Node::Value(value) => return self.put(format_args!("{value}")),
            Node::Constant(symbol) | Node::Variable(symbol) => return self.put_symbol(symbol),
            Node::Quantified(quantifier, variables, body) => {
                self.put(format_args!("({} ", quantifier.name()));
                tasks.push(Task::Text(")"));
                return self.binder(variables, body, tasks);
            }
            Node::Op(Op::Lambda(_), &[index, element]) => {
                self.out.push_str("(lambda ");
                tasks.push(Task::Text(")"));
                return self.binder(&[index], element, tasks);
            }
            Node::Call(function, args) => {
                self.out.push('(');
                self.put_symbol(function);
                args
            }
            Node::Op(op, args) => {
                self.put(format_args!("({op}"));
                args
            }
        };
        tasks.push(Task::Text(")"));
        tasks.extend(args.iter().rev().flat_map(|&arg| [Task::Term(arg), Task::Text(" ")]));
    }

    /// Prints `((variable sort) ...) `, and schedules the body with its `let`s.
    fn binder(&mut self, variables: &[Term], body: Term, tasks: &mut Vec<Task>) {
        for (index, &variable) in variables.iter().enumerate() {
            self.out.push_str(if index == 0 { "((" } else { " (" });
            self.term(variable, tasks);
            self.put(format_args!(" {})", self.terms.sort(variable)));
        }
        self.out.push_str(") ");
        self.scope(variables, body, tasks);
    }

    fn scope(&mut self, variables: &[Term], body: Term, tasks: &mut Vec<Task>) {
        self.in_scope.extend(variables);
        let named = self.nameable(&[body]);
        let lets: Vec<Task> = named.iter().rev().map(|&term| Task::Let(term)).collect();
        tasks.extend([Task::Leave { variables: variables.to_vec(), named }, Task::Term(body)]);
        tasks.extend(lets);
    }
}
