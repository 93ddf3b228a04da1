//! Terms for the leaves of a datatype's values.

use crate::ir::{Datatype, Fit, Term, Terms, Type, term};

/// A leaf's name is only a help to the reader of a translation, so it need not be whole.
const LONGEST_PATH: usize = 200;

/// `name.field.field`, for each leaf.
pub(in crate::smtlib) fn leaf_names(ty: &Type, name: &str) -> Vec<String> {
    match ty {
        Type::Array(array) => leaf_names(&array.element, name),
        Type::Data(data) => {
            let path = |part: &str| format!("{name:.LONGEST_PATH$}.{}", part.trim_matches('|'));
            let fields = data.fields().flat_map(|field| leaf_names(&field.ty, &path(&field.name)));
            data.tag.map(|_| path("tag")).into_iter().chain(fields).collect()
        }
        Type::Plain(_) | Type::Int => vec![name.into()],
    }
}

/// The normal form of any leaves of the right sorts. It leaves normal ones as they are.
pub(in crate::smtlib) fn normal(terms: &mut Terms, ty: &Type, mut leaves: Vec<Term>) -> Vec<Term> {
    normalise(terms, ty, &mut leaves);
    leaves
}

fn normalise(terms: &mut Terms, ty: &Type, leaves: &mut [Term]) {
    let (Type::Data(data), Fit::Normal | Fit::Loose) = (ty, ty.fit()) else { return };
    let last = data.constructors.len() as u64 - 1;
    if let Some(width) = data.tag.filter(|width| last + 1 < 1 << width.bits()) {
        let (tag, greatest) = (leaves[0], terms.word(width, last));
        leaves[0] = match terms.as_word(tag).and_then(|tag| tag.to_u64()) {
            Some(number) => terms.word(width, number.min(last)),
            None => term!(terms, (Ite (Ult tag greatest) tag greatest)),
        };
    }
    for (number, constructor) in data.constructors.iter().enumerate() {
        for field in &constructor.fields {
            normalise(terms, &field.ty, &mut leaves[field.leaves.clone()]);
        }
        if last > 0 && !constructor.fields.is_empty() {
            let is_used = tests(terms, data, number, leaves);
            for at in constructor.leaves.clone() {
                leaves[at] = terms.choice(is_used, leaves[at], data.padding[at]);
            }
        }
    }
}

/// The formula that says that a value was made by this constructor.
pub(in crate::smtlib) fn tests(
    terms: &mut Terms,
    data: &Datatype,
    constructor: usize,
    leaves: &[Term],
) -> Term {
    let Some(width) = data.tag else { return terms.value(true) };
    let tag = terms.word(width, constructor);
    terms.equation(leaves[0], tag)
}

/// `fields` has the leaves of all the constructor's fields.
pub(in crate::smtlib) fn construct(
    terms: &mut Terms,
    data: &Datatype,
    constructor: usize,
    fields: Vec<Term>,
) -> Vec<Term> {
    let Some(width) = data.tag else { return fields };
    let used = data.constructors[constructor].leaves.clone();
    let mut leaves = vec![terms.word(width, constructor)];
    leaves.extend(data.padding.iter().skip(1));
    leaves[used].copy_from_slice(&fields);
    leaves
}
