//! Formulas and models as SMT-LIB text.

use itertools::Itertools;

use super::datatypes::{Preamble, Reading, definition_text, signature_text};
use super::logic::logic;
use super::names::quote_symbol;
use super::printer::Printer;
use crate::ir::{
    Composite, Datatype, Definition, Formula, Meaning, Model, Sort, Symbol, Table, Term, Terms,
    Type, Value,
};

/// A script that declares, asserts and checks `formula`.
pub(crate) fn formula_text(formula: &Formula) -> String {
    let Formula { terms, declared, assertions } = formula;
    let symbols = declared.iter().copied().chain(terms.symbols(assertions)).unique().collect_vec();
    let preamble = Preamble::of(terms, declared);
    let symbols = symbols.into_iter().chain(preamble.padding(terms)).unique().collect_vec();
    let sorts = [abstract_sorts(formula, &symbols), preamble.sorts()].concat();
    let logic = if preamble.is_empty() { logic(formula, &symbols, &sorts) } else { "ALL".into() };

    let mut printer = Printer::new(terms, assertions);
    printer.set_logic(&logic);
    let declared_sorts = sorts.into_iter().flat_map(parts).filter(|sort| sort.is_abstract());
    printer.declare_sorts(&declared_sorts.unique().collect_vec());
    preamble.declare(&mut printer);
    for symbol in symbols {
        let (name, sort) =
            (printer.symbol(symbol).to_owned(), printer.sort(terms.symbol_sort(symbol)));
        let parameters = terms.parameters(symbol).iter().map(|&sort| printer.sort(sort)).join(" ");
        printer.line(format_args!("(declare-fun {name} ({parameters}) {sort})"));
    }
    preamble.define(&mut printer);
    printer.assertions(assertions);
    printer.into_text() + "(check-sat)\n"
}

/// The array sorts and declared sorts of `symbols` and in the assertions.
fn abstract_sorts(formula: &Formula, symbols: &[Symbol]) -> Vec<Sort> {
    let terms = &formula.terms;
    let signature =
        |&symbol| terms.parameters(symbol).iter().copied().chain([terms.symbol_sort(symbol)]);
    let of_terms = terms.postorder(&formula.assertions).into_iter().map(|term| terms.sort(term));
    let sorts = symbols.iter().flat_map(signature).chain(of_terms);
    sorts.filter(|sort| sort.is_abstract()).unique().collect()
}

/// The sorts other than arrays that `sort` is made of.
fn parts(sort: Sort) -> Vec<Sort> {
    sort.as_array()
        .map_or(vec![sort], |array| [parts(array.index()), parts(array.element())].concat())
}

/// The response to `get-model`.
pub(crate) fn model_text(formula: &Formula, model: &Model) -> String {
    declared_model_text(&formula.terms, &formula.declared, model)
}

pub(crate) fn declared_model_text(terms: &Terms, declared: &[Symbol], model: &Model) -> String {
    let line = |&symbol: &Symbol| {
        let (name, meaning) = match terms.composite(symbol) {
            None => (terms.name(symbol), plain_meaning(terms, model, symbol)),
            Some(whole) if whole.leaves[0] == symbol => {
                (&*whole.name, composite_meaning(terms, model, whole))
            }
            Some(_) => return None,
        };
        Some(format!("  (define-fun {} {meaning})\n", quote_symbol(name)))
    };
    let size = |(sort, size)| format!("  ; cardinality of {} is {size}\n", Sort::Declared(sort));
    format!("(\n{}{})", model.sizes().map(size).join(""), declared.iter().filter_map(line).join(""))
}

/// The value of type `ty` that has these leaves.
pub(crate) fn value_text(terms: &Terms, model: &Model, ty: &Type, leaves: &[Value]) -> String {
    Reading { terms, model }.value_text(ty, leaves)
}

/// The parameters, sort and body in a `define-fun`.
fn plain_meaning(terms: &Terms, model: &Model, symbol: Symbol) -> String {
    let (sorts, sort) = (terms.parameters(symbol), terms.symbol_sort(symbol));
    match model.meaning(symbol) {
        Some(Meaning::Defined(definition)) => Printer::definition(terms, definition, sort),
        Some(Meaning::Table(table)) => {
            let (scratch, definition) = as_definition(table, sorts);
            Printer::definition(&scratch, &definition, sort)
        }
        None => {
            let parameter = |(index, sort)| format!("(x{index} {sort})");
            let parameters = sorts.iter().enumerate().map(parameter).join(" ");
            format!("({parameters}) {sort} {}", model.value(symbol, sort))
        }
    }
}

fn composite_meaning(terms: &Terms, model: &Model, whole: &Composite) -> String {
    let reading = Reading { terms, model };
    let names = (0..whole.parameters.len()).map(|position| format!("x!{position}")).collect_vec();
    let call = |position: usize, args: &[String]| {
        let leaf = whole.leaves[position];
        match model.meaning(leaf) {
            Some(Meaning::Defined(definition)) => Printer::applied(terms, definition, args),
            Some(Meaning::Table(table)) => {
                let (scratch, definition) = as_definition(table, terms.parameters(leaf));
                Printer::applied(&scratch, &definition, args)
            }
            None => model.value(leaf, terms.symbol_sort(leaf)).to_string(),
        }
    };
    let mut padding = |data: &Datatype, leaf| reading.padding(data, leaf).to_string();
    let body = (reading.table_text(whole, &names))
        .unwrap_or_else(|| definition_text(whole, &names, &mut padding, call));
    format!("{} {body}", signature_text(whole, &names))
}

/// In an arena of its own.
fn as_definition(table: &Table, sorts: &[Sort]) -> (Terms, Definition) {
    let mut scratch = Terms::default();
    let parameters = sorts.iter().map(|&sort| scratch.variable("x", sort)).collect_vec();
    let body = table.lookup(&mut scratch, &parameters, Terms::value);
    (scratch, Definition { parameters, body })
}

/// One closed term, with a `let` for each part that it shares.
pub(crate) fn term_text(terms: &Terms, term: Term) -> String {
    Printer::closed_term(terms, term)
}
