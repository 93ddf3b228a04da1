//! Formulas and models as SMT-LIB text.

use itertools::Itertools;

use super::names::quote_symbol;
use super::printer::Printer;
use crate::ir::{Definition, Features, Formula, Meaning, Model, Sort, Symbol, Terms};

/// A script that declares, asserts and checks `formula`.
pub(crate) fn formula_text(formula: &Formula) -> String {
    let Formula { terms, declared, assertions } = formula;
    let symbols = declared.iter().copied().chain(terms.symbols(assertions)).unique().collect_vec();
    let sorts = abstract_sorts(formula, &symbols);
    let has_functions = symbols.iter().any(|&symbol| !terms.parameters(symbol).is_empty());
    let logic = match (formula.has(Features::QUANTIFIER), has_functions) {
        _ if !sorts.is_empty() => "ALL",
        (true, true) => "UFBV",
        (true, false) => "BV",
        (false, true) => "QF_UFBV",
        (false, false) => "QF_BV",
    };

    let mut printer = Printer::new(terms, assertions);
    printer.line(format_args!("(set-logic {logic})"));
    for sort in sorts.into_iter().flat_map(parts).filter(|sort| sort.is_abstract()).unique() {
        printer.line(format_args!("(declare-sort {sort} 0)"));
    }
    for symbol in symbols {
        let (name, sort) = (printer.symbol(symbol).to_owned(), terms.symbol_sort(symbol));
        let parameters = terms.parameters(symbol).iter().join(" ");
        printer.line(format_args!("(declare-fun {name} ({parameters}) {sort})"));
    }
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
        let (sorts, sort) = (terms.parameters(symbol), terms.symbol_sort(symbol));
        let meaning = match model.meaning(symbol) {
            Some(Meaning::Defined(definition)) => Printer::definition(terms, definition, sort),
            Some(Meaning::Table(table)) => {
                let scratch = &mut Terms::default();
                let parameters =
                    sorts.iter().map(|&sort| scratch.variable("x", sort)).collect_vec();
                let body = table.lookup(scratch, &parameters, Terms::value);
                Printer::definition(scratch, &Definition { parameters, body }, sort)
            }
            None => {
                let parameter = |(index, sort)| format!("(x{index} {sort})");
                let parameters = sorts.iter().enumerate().map(parameter).join(" ");
                format!("({parameters}) {sort} {}", model.value(symbol, sort))
            }
        };
        format!("  (define-fun {} {meaning})\n", quote_symbol(terms.name(symbol)))
    };
    format!("(\n{})", declared.iter().map(line).join(""))
}
