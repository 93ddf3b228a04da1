//! The candidate model: a table for each function and predicate, over the classes of ground terms.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::classes::Classes;
use super::clause::{Atom, Clause, ClauseSet, Function, FunctionId, SortId};
use super::ground::{Element, Ground, GroundTerm, is_positive};
use super::table::{Outcome, Row, Table};
use crate::blast::Literal;
use crate::budget::{Budget, GiveUp};

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Round(u64);

pub(super) struct Candidate {
    tables: Vec<Dated<Table>>,
    /// The roots of the classes of each sort, with the generic element first.
    domains: Dated<Vec<Vec<Element>>>,
    pub(super) result_sorts: Vec<Option<SortId>>,
    round: Round,
}

struct Dated<T> {
    value: T,
    changed: Round,
}

/// What a row of a table comes from.
#[derive(Clone, Copy)]
enum Source {
    Term(Element),
    Literal(Literal),
}

impl Candidate {
    pub(super) fn new(set: &ClauseSet) -> Self {
        let changed = Round::default();
        let table = |function| {
            let wildcards = wildcards(function);
            let rows = Table::arrange(Vec::new(), &wildcards, default_outcome(function));
            Dated { value: Table::new(rows, wildcards), changed }
        };
        Self {
            tables: set.functions.iter().map(table).collect(),
            domains: Dated { value: Vec::new(), changed },
            result_sorts: set.functions.iter().map(|function| function.result).collect(),
            round: changed,
        }
    }

    pub(super) fn table(&self, function: FunctionId) -> &Table {
        &self.tables[function.0].value
    }

    pub(super) fn domain(&self, sort: SortId) -> &[Element] {
        &self.domains.value[sort.0]
    }

    pub(super) fn round(&self) -> Round {
        self.round
    }

    /// Whether nothing that the truth of `clause` depends on has changed after `round`.
    pub(super) fn is_unchanged_since(&self, round: Round, clause: &Clause) -> bool {
        let has_equation = clause.literals.iter().any(|(atom, _)| matches!(atom, Atom::Equal(..)));
        (!has_equation || self.domains.changed <= round)
            && clause.functions().all(|function| self.tables[function.0].changed <= round)
    }

    /// Follows the solver's assignment. If that breaks a law of equality, adds lemmas and returns
    /// false; the candidate is then no model, but its false instances are still of use.
    pub(super) fn update(
        &mut self,
        set: &ClauseSet,
        ground: &mut Ground,
        budget: &Budget,
    ) -> Result<bool, GiveUp> {
        let classes = Classes::new(ground);
        let (rows, is_consistent) = collect_rows(set, ground, &classes, budget)?;
        self.round.0 += 1;
        for ((rows, table), function) in rows.into_iter().zip(&mut self.tables).zip(&set.functions)
        {
            let rows = Table::arrange(rows, &table.value.wildcards, default_outcome(function));
            if rows != table.value.rows {
                budget.check()?;
                *table =
                    Dated { value: Table::new(rows, wildcards(function)), changed: self.round };
            }
        }
        let mut domains = vec![Vec::new(); set.sorts.len()];
        for (element, term) in (0..).map(Element).zip(&ground.terms) {
            let sort = match *term {
                GroundTerm::Generic(sort) => sort,
                GroundTerm::Call(f, _) => self.result_sorts[f.0].expect("a term has a sort"),
            };
            if classes.root(element) == element {
                domains[sort.0].push(element);
            }
        }
        if domains != self.domains.value {
            self.domains = Dated { value: domains, changed: self.round };
        }
        Ok(is_consistent)
    }
}

/// A row for each term and each selected atom, by function, and whether none clash.
fn collect_rows(
    set: &ClauseSet,
    ground: &mut Ground,
    classes: &Classes,
    budget: &Budget,
) -> Result<(Vec<Vec<Row>>, bool), GiveUp> {
    let mut sources: Vec<Source> = ground.select().into_iter().map(Source::Literal).collect();
    sources.extend((set.sorts.len()..ground.terms.len()).map(|n| Source::Term(Element(n as u32))));
    let (mut rows, mut is_consistent) = (vec![Vec::new(); set.functions.len()], true);
    // Only arguments that are not alone in their class can clash.
    let mut is_shared = vec![false; classes.roots.len()];
    for (index, root) in classes.roots.iter().enumerate() {
        is_shared[root.index()] |= root.index() != index;
    }
    let mut points = FxHashMap::default();
    for (position, source) in sources.into_iter().enumerate() {
        if position % 4096 == 0 {
            budget.check()?;
        }
        if let Source::Literal(literal) = source
            && let &Atom::Equal(a, b) = ground.atom(literal)
        {
            if !is_positive(literal) && classes.root(a) == classes.root(b) {
                classes.explain(ground, a, b);
                is_consistent = false;
            }
            continue;
        }
        let (function, args) = source.application(ground);
        let args: Vec<Element> = args.iter().map(|&arg| classes.root(arg)).collect();
        if args.iter().any(|arg| is_shared[arg.index()]) {
            match points.entry((function, args.clone())) {
                Entry::Vacant(point) => drop(point.insert(source)),
                Entry::Occupied(point) => {
                    if point.get().outcome(classes) != source.outcome(classes) {
                        add_congruence(ground, classes, [*point.get(), source]);
                        is_consistent = false;
                    }
                    continue;
                }
            }
        }
        rows[function.0].push(Row { args, outcome: source.outcome(classes) });
    }
    Ok((rows, is_consistent))
}

fn add_congruence(ground: &mut Ground, classes: &Classes, sources: [Source; 2]) {
    let [first, second] = sources.map(|source| source.application(ground).1.to_vec());
    let conclusion = match sources {
        [Source::Literal(p), Source::Literal(q)] => vec![!p, !q],
        [Source::Term(s), Source::Term(t)] => ground.equation(s, t).into_iter().collect(),
        _ => unreachable!("no predicate is a function"),
    };
    classes.add_congruence(ground, [&first, &second], conclusion);
}

impl Source {
    fn application(self, ground: &Ground) -> (FunctionId, &[Element]) {
        match self {
            Self::Term(term)
                if let GroundTerm::Call(function, args) = &ground.terms[term.index()] =>
            {
                (*function, args)
            }
            Self::Literal(literal) if let Atom::Holds(predicate, args) = ground.atom(literal) => {
                (*predicate, args)
            }
            _ => unreachable!("generic elements and equations make no rows"),
        }
    }

    fn outcome(self, classes: &Classes) -> Outcome {
        match self {
            Self::Term(term) => Outcome::Element(classes.root(term)),
            Self::Literal(literal) => Outcome::Truth(is_positive(literal)),
        }
    }
}

fn wildcards(function: &Function) -> Vec<Element> {
    function.parameters.iter().map(|&sort| Element::generic(sort)).collect()
}

fn default_outcome(function: &Function) -> Outcome {
    function.result.map_or(Outcome::Truth(false), |sort| Outcome::Element(Element::generic(sort)))
}
