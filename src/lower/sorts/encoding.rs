//! The elements of a sort as the words from 0 to a last one, which may be unknown. Equality then
//! stays that of words, where appendix A of Wintersteiger, Hamadi and de Moura, "Efficiently Solving
//! Quantified Bit-Vector Formulas", adds its axioms.

use indexmap::IndexMap;

use super::domain::Domain;
use super::expansion::{expand, worth_expanding};
use super::small_model::Need;
use super::{Universal, abstract_parts, as_declared};
use crate::budget::{Budget, GiveUp};
use crate::ir::{
    DeclaredSort, Features, Model, Node, Op, Quantifier, Sort, Symbol, Term, TermMap, Terms, Value,
    term,
};

#[derive(Default)]
pub(crate) struct Encoding {
    pub(super) domains: IndexMap<DeclaredSort, Domain>,
    /// For each symbol with a declared sort in its signature, the one over words.
    pub(super) twins: IndexMap<Symbol, Symbol>,
    images: TermMap<Term>,
    axioms: Vec<Term>,
}

impl Encoding {
    /// For the models of `universal` in which no sort has over `size` elements, and perhaps more.
    pub(crate) fn up_to(terms: &mut Terms, universal: &Universal, size: u64) -> Self {
        let mut encoding = Self::default();
        for (&sort, need) in &universal.needs {
            let domain = if need.allows_copies() {
                encoding.number_constants(terms, need)
            } else {
                encoding.leave_size_open(terms, need, need.bound.unwrap_or(size).min(size))
            };
            encoding.domains.insert(sort, domain);
        }
        encoding
    }

    /// Whether no model over words means no model at all.
    pub(crate) fn covers_all_sizes(&self, universal: &Universal) -> bool {
        universal.needs.iter().all(|(sort, need)| need.bound == Some(self.domains[sort].capacity))
    }

    /// A formula over words with the truth value that `sentence`, which has no constants and no
    /// calls, has at the sizes of `model`.
    pub(crate) fn at_sizes_of(
        terms: &mut Terms,
        model: &Model,
        sentence: Term,
        budget: &Budget,
    ) -> Result<Term, GiveUp> {
        let mut encoding = Self::default();
        for part in abstract_parts(terms, &[sentence]) {
            if let Some(sort) = as_declared(terms.sort(part)) {
                let domain = *encoding.domains.entry(sort).or_insert_with(|| {
                    let domain = Domain::new(model.size_of(sort));
                    Domain { last: Some(terms.word(domain.width, domain.capacity - 1)), ..domain }
                });
                if let Some(&Value::Element(_, number)) = terms.as_value(part)
                    && number >= domain.capacity
                {
                    let element = Value::Element(sort, number);
                    return Err(GiveUp::Declined(format!("the model has no element {element}")));
                }
            }
        }
        let conjuncts = encoding.encode(terms, &[sentence], budget)?;
        Ok(terms.and(&conjuncts))
    }

    fn number_constants(&mut self, terms: &mut Terms, need: &Need) -> Domain {
        let domain = Domain::new(need.constants.len().max(1) as u64);
        for (number, &constant) in need.constants.iter().enumerate() {
            let (twin, number) =
                (self.twin_of_constant(terms, constant, domain), terms.word(domain.width, number));
            self.axioms.push(term!(terms, (Eq twin number)));
            self.images.insert(constant, number);
        }
        domain
    }

    fn leave_size_open(&mut self, terms: &mut Terms, need: &Need, capacity: u64) -> Domain {
        let domain = Domain::new(capacity);
        let last = terms.fresh_constant("last", Sort::BitVec(domain.width));
        self.axioms.push(term!(terms, (Ule last {terms.word(domain.width, capacity - 1)})));
        for (number, &constant) in (0..).zip(&need.constants) {
            let twin = self.twin_of_constant(terms, constant, domain);
            self.axioms.push(term!(terms, (Ule twin last)));
            // Elements can be numbered in the order in which constants first name them.
            if number < capacity {
                self.axioms.push(term!(terms, (Ule twin {terms.word(domain.width, number)})));
            }
            self.images.insert(constant, twin);
        }
        Domain { last: Some(last), ..domain }
    }

    fn twin_of_constant(&mut self, terms: &mut Terms, constant: Term, domain: Domain) -> Term {
        let symbol = terms.symbol(constant).expect("a constant has a symbol");
        let name = terms.name(symbol).to_owned();
        let twin = terms.declare(&name, &[], Sort::BitVec(domain.width));
        self.twins.insert(symbol, twin);
        terms.application(twin, &[])
    }

    /// The conjuncts of `formulas` over words, and the axioms of the encoding.
    pub(crate) fn encode(
        &mut self,
        terms: &mut Terms,
        formulas: &[Term],
        budget: &Budget,
    ) -> Result<Vec<Term>, GiveUp> {
        let mut encoded = self.axioms.clone();
        let conjuncts = terms.juncts(Op::And, formulas);
        let small = worth_expanding(terms, &conjuncts, &self.domains, budget)?;
        for conjunct in conjuncts {
            budget.check()?;
            let is_new =
                |term| terms.has(term, Features::ABSTRACT) && !self.images.contains_key(&term);
            for part in terms.postorder_where(&[conjunct], is_new) {
                let image = self.image_of_head(terms, part, small.contains(&conjunct), budget)?;
                self.images.insert(part, image);
            }
            encoded.push(self.image(conjunct));
        }
        Ok(encoded)
    }

    pub(super) fn twin(&self, symbol: Symbol) -> Symbol {
        *self.twins.get(&symbol).unwrap_or(&symbol)
    }

    pub(super) fn domain(&self, sort: Sort) -> Option<Domain> {
        as_declared(sort).map(|sort| self.domains[&sort])
    }

    fn image(&self, term: Term) -> Term {
        *self.images.get(&term).unwrap_or(&term)
    }

    pub(super) fn plain(&self, sort: Sort) -> Sort {
        self.domain(sort).map_or(sort, |domain| Sort::BitVec(domain.width))
    }

    fn image_of_head(
        &mut self,
        terms: &mut Terms,
        term: Term,
        is_expanded: bool,
        budget: &Budget,
    ) -> Result<Term, GiveUp> {
        let args: Vec<Term> = terms.args(term).iter().map(|&arg| self.image(arg)).collect();
        let sort = terms.sort(term);
        Ok(match terms.node(term) {
            Node::Value(&Value::Element(sort, number)) => {
                terms.word(self.domains[&sort].width, number)
            }
            Node::Variable(symbol) if self.domain(sort).is_some() => {
                let name = terms.name(symbol).to_owned();
                terms.variable(&name, self.plain(sort))
            }
            Node::Value(_) | Node::Variable(_) | Node::Constant(_) => term,
            Node::Op(op, _) => terms.op(op, &args),
            Node::Call(function, _) => {
                if !self.twins.contains_key(&function) {
                    self.declare_twin(terms, function);
                }
                self.call(terms, function, &args)
            }
            Node::Quantified(quantifier, variables, body) => {
                let (mut elements, mut others) = (Vec::new(), Vec::new());
                for &variable in variables {
                    match self.domain(terms.sort(variable)) {
                        Some(domain) => elements.push((self.image(variable), domain)),
                        None => others.push(variable),
                    }
                }
                let mut body = relativize(terms, quantifier, &elements, self.image(body));
                if is_expanded {
                    body = expand(terms, quantifier, &elements, body, budget)?;
                } else {
                    others.extend(elements.iter().map(|&(variable, _)| variable));
                }
                terms.quantified(quantifier, &others, body)
            }
        })
    }

    fn declare_twin(&mut self, terms: &mut Terms, function: Symbol) {
        let (parameters, result) = (terms.parameters(function), terms.symbol_sort(function));
        let plain: Vec<Sort> = parameters.iter().map(|&sort| self.plain(sort)).collect();
        if plain != parameters || self.plain(result) != result {
            let name = terms.name(function).to_owned();
            self.twins.insert(function, terms.declare(&name, &plain, self.plain(result)));
        }
    }

    /// A result that is no element counts as the first.
    pub(super) fn call(&self, terms: &mut Terms, function: Symbol, args: &[Term]) -> Term {
        let result = terms.symbol_sort(function);
        let call = terms.application(self.twin(function), args);
        match self.domain(result).and_then(|domain| domain.excludes(terms, call)) {
            Some(is_outside) => {
                term!(terms, (Ite is_outside {terms.word(terms.width(call), 0)} call))
            }
            None => call,
        }
    }
}

/// `body`, so that only elements count as values of the `variables`.
fn relativize(
    terms: &mut Terms,
    quantifier: Quantifier,
    variables: &[(Term, Domain)],
    body: Term,
) -> Term {
    let mut parts = vec![body];
    for &(variable, domain) in variables {
        if let Some(is_outside) = domain.excludes(terms, variable) {
            parts.push(match quantifier {
                Quantifier::Forall => is_outside,
                Quantifier::Exists => term!(terms, (Not is_outside)),
            });
        }
    }
    terms.junction(quantifier.dual().junction(), &parts)
}
