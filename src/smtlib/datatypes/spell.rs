//! SMT-LIB terms that lead from a value to its leaves, and back. With them, any meaning of the leaves
//! is a `define-fun` in the script's own sorts.

use std::iter::zip;

use itertools::Itertools;

use crate::ir::{Composite, Constructor, Datatype, Sort, Type};

/// The text of what a datatype's leaf holds while it is not in use.
pub(in crate::smtlib) type Padding<'a> = &'a mut dyn FnMut(&Datatype, usize) -> String;

/// The body of `whole`, whose parameters have `names`. `call` applies one leaf of it, by position, to
/// the leaves of the parameters.
pub(in crate::smtlib) fn definition_text(
    whole: &Composite,
    names: &[String],
    padding: Padding<'_>,
    mut call: impl FnMut(usize, &[String]) -> String,
) -> String {
    let mut speller = Speller { padding, lambdas: 0 };
    let args = zip(&whole.parameters, names).flat_map(|(ty, name)| speller.leaves(ty, name));
    with_names("?a", args.collect(), |args| {
        let leaves = (0..whole.leaves.len()).map(|position| call(position, args)).collect();
        with_names("?r", leaves, |leaves| speller.value(&whole.result, leaves))
    })
}

/// `body` of `terms`, with a `let` for each that is compound, since it may be used many times.
fn with_names(
    stem: &str,
    mut terms: Vec<String>,
    body: impl FnOnce(&[String]) -> String,
) -> String {
    let mut bindings = Vec::new();
    for term in terms.iter_mut().filter(|term| term.starts_with('(')) {
        let name = format!("{stem}{}", bindings.len());
        bindings.push(format!("({name} {term})"));
        *term = name;
    }
    let body = body(&terms);
    if bindings.is_empty() { body } else { format!("(let ({}) {body})", bindings.join(" ")) }
}

/// A term for the value whose leaves are these terms.
pub(super) fn joined_text(ty: &Type, leaves: &[String], padding: Padding<'_>) -> String {
    Speller { padding, lambdas: 0 }.value(ty, leaves)
}

/// The parameters and the sort in a `define-fun`.
pub(in crate::smtlib) fn signature_text(whole: &Composite, names: &[String]) -> String {
    let mut parameters = zip(names, &whole.parameters).map(|(name, ty)| format!("({name} {ty})"));
    format!("({}) {}", parameters.join(" "), whole.result)
}

pub(super) fn application(head: &str, args: impl IntoIterator<Item = String>) -> String {
    let args = args.into_iter().join(" ");
    if args.is_empty() { head.into() } else { format!("({head} {args})") }
}

/// With its sort if it has parameters, since the fields need not show them all.
pub(super) fn constructor_text(ty: &Type, data: &Datatype, constructor: &Constructor) -> String {
    let name = &constructor.name;
    if data.arguments.is_empty() { name.to_string() } else { format!("(as {name} {ty})") }
}

/// The last case needs no test.
fn chain(mut cases: Vec<(String, String)>) -> String {
    let (_, last) = cases.pop().expect("a datatype has a constructor");
    let tests = cases.iter().map(|(test, result)| format!("(ite {test} {result} ")).join("");
    format!("{tests}{last}{}", ")".repeat(cases.len()))
}

struct Speller<'a> {
    padding: Padding<'a>,
    lambdas: usize,
}

impl Speller<'_> {
    fn value(&mut self, ty: &Type, leaves: &[String]) -> String {
        match ty {
            Type::Plain(_) | Type::Int => leaves[0].clone(),
            Type::Array(array) => {
                let index = self.variable();
                let key = join(array.index.leaves(), self.leaves(&array.index, &index));
                let read = leaves.iter().map(|leaf| format!("(select {leaf} {key})")).collect_vec();
                format!(
                    "(lambda (({index} {})) {})",
                    array.index,
                    self.value(&array.element, &read)
                )
            }
            Type::Data(data) => {
                let mut cases = Vec::new();
                for (number, constructor) in data.constructors.iter().enumerate() {
                    let test = format!("(= {} {})", leaves[0], tag(data, number));
                    let fields = constructor.fields.iter();
                    let fields = fields.map(|f| self.value(&f.ty, &leaves[f.leaves.clone()]));
                    cases.push((
                        test,
                        application(&constructor_text(ty, data, constructor), fields),
                    ));
                }
                chain(cases)
            }
        }
    }

    /// The normal leaves of `value`. Any array in it is exact.
    fn leaves(&mut self, ty: &Type, value: &str) -> Vec<String> {
        match ty {
            Type::Plain(_) | Type::Int => vec![value.into()],
            Type::Array(array) => {
                let key = self.variable();
                let index = self.value(&array.index, &split(array.index.leaves(), &key));
                let leaves = self.leaves(&array.element, &format!("(select {value} {index})"));
                let sort = array.key();
                leaves.iter().map(|leaf| format!("(lambda (({key} {sort})) {leaf})")).collect()
            }
            Type::Data(data) => {
                let test = |made: &Constructor| format!("((_ is {}) {value})", made.name);
                let tags = data.constructors.iter().enumerate();
                let tags = tags.map(|(number, made)| (test(made), tag(data, number))).collect();
                let mut leaves = Vec::from_iter(data.tag.map(|_| chain(tags)));
                for made in &data.constructors {
                    for field in &made.fields {
                        leaves.extend(self.leaves(&field.ty, &format!("({} {value})", field.name)));
                    }
                    for at in made.leaves.clone().filter(|_| data.constructors.len() > 1) {
                        let padding = (self.padding)(data, at);
                        leaves[at] = format!("(ite {} {} {padding})", test(made), leaves[at]);
                    }
                }
                leaves
            }
        }
    }

    fn variable(&mut self) -> String {
        self.lambdas += 1;
        format!("index!{}", self.lambdas)
    }
}

fn tag(data: &Datatype, number: usize) -> String {
    let digits = data.tag.map_or(1, |width| width.bits() as usize);
    format!("#b{number:0digits$b}")
}

/// The key for the leaves of an index.
fn join(sorts: &[Sort], mut leaves: Vec<String>) -> String {
    if leaves.len() == 1 {
        return leaves.remove(0);
    }
    let word =
        |(&sort, leaf)| if sort == Sort::Bool { format!("(ite {leaf} #b1 #b0)") } else { leaf };
    application("concat", zip(sorts, leaves).map(word))
}

fn split(sorts: &[Sort], key: &str) -> Vec<String> {
    if sorts.len() == 1 {
        return vec![key.into()];
    }
    let mut low: u64 = sorts.iter().map(|sort| sort.bits()).sum();
    let part = |&sort: &Sort| {
        low -= sort.bits();
        let bits = format!("((_ extract {} {low}) {key})", low + sort.bits() - 1);
        if sort == Sort::Bool { format!("(= {bits} #b1)") } else { bits }
    };
    sorts.iter().map(part).collect()
}
