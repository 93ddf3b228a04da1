//! The datatypes of a printed formula. Its assertions speak of leaves, and each of the user's own
//! symbols is defined from those, so that another solver can give its value.

use std::sync::Arc;

use indexmap::IndexSet;
use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::spell::{application, definition_text, signature_text};
use crate::ir::{Composite, Datatype, Sort, Symbol, Terms, Type};
use crate::smtlib::names::quote_symbol;
use crate::smtlib::printer::Printer;
use crate::smtlib::reserved::{self, Theories};

#[derive(Default)]
pub(in crate::smtlib) struct Preamble<'a> {
    /// Those whose types are printable.
    composites: Vec<&'a Composite>,
    /// Each after those that it contains.
    types: IndexSet<Type>,
}

impl<'a> Preamble<'a> {
    pub(in crate::smtlib) fn of(terms: &'a Terms, declared: &[Symbol]) -> Self {
        let (mut preamble, mut known) = (Self::default(), FxHashMap::default());
        for &symbol in declared {
            let first = terms.composite(symbol).filter(|whole| whole.leaves[0] == symbol);
            let Some(whole) = first else { continue };
            let types = whole.parameters.iter().chain([&whole.result]);
            if !is_built_in(&whole.name) && types.clone().all(|ty| is_printable(ty, &mut known)) {
                types.for_each(|ty| preamble.add(ty));
                preamble.composites.push(whole);
            }
        }
        preamble
    }

    fn add(&mut self, ty: &Type) {
        if self.types.contains(ty) {
            return;
        }
        if let Type::Data(data) = ty {
            parts(data).for_each(|part| self.add(part));
        }
        ty.as_array().iter().flatten().for_each(|part| self.add(part));
        self.types.insert(ty.clone());
    }

    pub(in crate::smtlib) fn is_empty(&self) -> bool {
        self.composites.is_empty()
    }

    fn datatypes(&self) -> impl Iterator<Item = &Datatype> {
        self.types
            .iter()
            .filter_map(|ty| if let Type::Data(data) = ty { Some(&**data) } else { None })
    }

    /// The arrays and declared sorts in the datatypes.
    pub(in crate::smtlib) fn sorts(&self) -> Vec<Sort> {
        self.types.iter().filter_map(Type::as_plain).filter(|sort| sort.is_abstract()).collect()
    }

    /// The constants that the definitions may use.
    pub(in crate::smtlib) fn padding(&self, terms: &Terms) -> Vec<Symbol> {
        let padding = self.datatypes().flat_map(|data| &data.padding);
        padding.filter_map(|&term| terms.symbol(term)).collect()
    }

    /// Prints the datatypes, and keeps the user's names from being given to anything else.
    pub(in crate::smtlib) fn declare(&self, printer: &mut Printer<'_>) {
        for data in self.datatypes().unique_by(|data| Arc::as_ptr(&data.declaration)) {
            printer.line(format_args!("{}", data.declaration));
            names(data).for_each(|name| printer.reserve(name));
        }
        self.composites.iter().for_each(|whole| printer.reserve(&whole.name));
    }

    pub(in crate::smtlib) fn define(&self, printer: &mut Printer<'_>) {
        for whole in &self.composites {
            let names = whole.parameters.iter().map(|_| printer.claim("x")).collect_vec();
            let leaves = whole.leaves.iter().map(|&l| printer.symbol(l).to_owned()).collect_vec();
            let mut padding = |data: &Datatype, leaf: usize| printer.leaf_text(data.padding[leaf]);
            let call = |leaf: usize, args: &[String]| application(&leaves[leaf], args.to_vec());
            let body = definition_text(whole, &names, &mut padding, call);
            let (name, signature) = (quote_symbol(&whole.name), signature_text(whole, &names));
            printer.line(format_args!("(define-fun {name} {signature} {body})"));
        }
    }
}

/// Not if it would take `lambda`, which few solvers read, or hide an operator from the assertions.
fn is_printable(ty: &Type, known: &mut FxHashMap<Type, bool>) -> bool {
    let data = match ty {
        Type::Data(data) => data,
        Type::Array(_) => return false,
        Type::Int => return true,
        Type::Plain(sort) => return keeps_its_name(*sort),
    };
    if let Some(&verdict) = known.get(ty) {
        return verdict;
    }
    let verdict = !names(data).any(is_built_in)
        && !is_built_in_sort(&data.name)
        && parts(data).all(|part| is_printable(part, known));
    known.insert(ty.clone(), verdict);
    verdict
}

fn keeps_its_name(sort: Sort) -> bool {
    match sort {
        Sort::Array(array) => keeps_its_name(array.index()) && keeps_its_name(array.element()),
        Sort::Declared(_) => !is_built_in_sort(&sort.to_string()),
        Sort::Bool | Sort::BitVec(_) => true,
    }
}

fn is_built_in(name: &str) -> bool {
    reserved::is_function(name, Theories::All) || reserved::is_for_solvers(name)
}

fn is_built_in_sort(symbol: &str) -> bool {
    let name = symbol.trim_matches('|');
    reserved::is_sort(name, Theories::All) || reserved::is_for_solvers(name)
}

/// Those of its constructors and selectors, without bars.
fn names(data: &Datatype) -> impl Iterator<Item = &str> {
    let constructors = data.constructors.iter().map(|constructor| &constructor.name);
    constructors.chain(data.fields().map(|field| &field.name)).map(|name| name.trim_matches('|'))
}

/// The types of its fields, and its arguments.
fn parts(data: &Datatype) -> impl Iterator<Item = &Type> {
    data.arguments.iter().chain(data.fields().map(|field| &field.ty))
}
