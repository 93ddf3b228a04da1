//! The instances of a clause that are false in the candidate, as a join of its tables.
//!
//! In a false instance, some row gives each atom and each call its value. Choosing those rows binds
//! only the variables at which they have no wildcard. The others can be generic: that brings no
//! earlier row into play, so the instance stays false.

use super::candidate::Candidate;
use super::clause::{Atom, Clause, Slot, SortId, Subterm};
use super::ground::Element;
use super::table::{Outcome, Table};
use crate::budget::{Budget, GiveUp};

/// More instances of one clause in a round would mostly be of a candidate that is gone by then.
const MOST_INSTANCES: usize = 2000;

/// How long the search goes on without finding an instance, once it has one.
const PATIENCE: u64 = 20_000;

/// The value of each term of a clause, as far as it is chosen.
pub(super) type Values = Vec<Option<Element>>;

/// What must hold for the clause to be false.
#[derive(Clone, Copy)]
enum Demand<'a> {
    Row { table: &'a Table, args: &'a [Slot], wanted: Wanted },
    Equation { sides: [Slot; 2], is_equal: bool },
}

#[derive(Clone, Copy)]
enum Wanted {
    Truth(bool),
    ValueOf(Slot),
}

/// The ways to take one step towards meeting a demand.
#[derive(Clone, Copy)]
enum Ways<'a> {
    /// It is met, and binds nothing more.
    Met,
    Rows {
        lists: [&'a [u32]; 3],
    },
    /// The demand then still stands.
    Bind {
        slot: Slot,
        elements: &'a [Element],
    },
    /// It leaves one value for the slot.
    Copy {
        slot: Slot,
        element: Element,
    },
}

struct Choice<'a> {
    demand: usize,
    ways: Ways<'a>,
    tried: usize,
    /// How many slots were bound before.
    height: usize,
}

struct Join<'a> {
    clause: &'a Clause,
    candidate: &'a Candidate,
    demands: Vec<Demand<'a>>,
    is_met: Vec<bool>,
    values: Values,
    bound: Vec<Slot>,
}

/// Empty just if the clause holds in the candidate.
pub(super) fn false_instances(
    clause: &Clause,
    candidate: &Candidate,
    budget: &Budget,
) -> Result<Vec<Values>, GiveUp> {
    // The one instance of a ground clause is with the SAT solver.
    if clause.terms.iter().all(Subterm::is_ground) {
        return Ok(Vec::new());
    }
    let mut join = Join::new(clause, candidate);
    let (mut found, mut choices) = (Vec::new(), Vec::<Choice<'_>>::new());
    let (mut steps, mut last_find, mut goes_deeper) = (0_u64, 0, true);
    while found.is_empty() || found.len() < MOST_INSTANCES && steps - last_find < PATIENCE {
        if steps % 256 == 0 {
            budget.check()?;
        }
        steps += 1;
        if goes_deeper {
            match join.narrowest() {
                Some((demand, ways)) => {
                    choices.push(Choice { demand, ways, tried: 0, height: join.bound.len() });
                }
                None => {
                    // A more general instance will change the candidate at this one too.
                    let covers = |general: &Values| {
                        general.iter().zip(&join.values).all(|(g, v)| g.is_none() || g == v)
                    };
                    if !found.iter().any(covers) {
                        found.push(join.values.clone());
                        last_find = steps;
                    }
                }
            }
        }
        let Some(choice) = choices.last_mut() else { break };
        join.undo(choice);
        goes_deeper = choice.tried < choice.ways.count();
        if goes_deeper {
            choice.tried += 1;
            let (fits, height) = (join.take(choice), choice.height);
            // New bindings can bring in rows that hide the chosen ones.
            let affected = if join.bound.len() > height { 0 } else { choices.len() - 1 };
            goes_deeper =
                fits && choices[affected..].iter().all(|choice| join.still_stands(choice));
        } else {
            choices.pop();
        }
    }
    Ok(found)
}

impl<'a> Join<'a> {
    fn new(clause: &'a Clause, candidate: &'a Candidate) -> Self {
        let (mut demands, mut values) = (Vec::new(), vec![None; clause.terms.len()]);
        for (slot, term) in clause.terms.iter().enumerate() {
            let Subterm::Call { function, args, is_ground } = term else { continue };
            let table = candidate.table(*function);
            if !is_ground {
                demands.push(Demand::Row { table, args, wanted: Wanted::ValueOf(slot) });
            } else if let Outcome::Element(e) = table.row(table.find(|at| values[args[at]])).outcome
            {
                values[slot] = Some(e);
            }
        }
        demands.extend(clause.literals.iter().map(|(atom, truth)| match atom {
            Atom::Holds(predicate, args) => Demand::Row {
                table: candidate.table(*predicate),
                args,
                wanted: Wanted::Truth(!truth),
            },
            &Atom::Equal(a, b) => Demand::Equation { sides: [a, b], is_equal: !truth },
        }));
        let is_met = vec![false; demands.len()];
        Self { clause, candidate, demands, is_met, values, bound: Vec::new() }
    }

    /// The open demand to meet next. One that may bind nothing waits for the others.
    fn narrowest(&self) -> Option<(usize, Ways<'a>)> {
        let mut best = None;
        for demand in (0..self.demands.len()).filter(|&demand| !self.is_met[demand]) {
            let (ways, waits) = self.ways(self.demands[demand]);
            let cost = (waits, ways.count());
            if cost <= (false, 1) {
                return Some((demand, ways));
            }
            if best.is_none_or(|(least, _)| cost < least) {
                best = Some((cost, (demand, ways)));
            }
        }
        best.map(|(_, step)| step)
    }

    /// Also says whether the demand should wait.
    fn ways(&self, demand: Demand<'a>) -> (Ways<'a>, bool) {
        let only_if = |is_met| if is_met { Ways::Met } else { Ways::Rows { lists: [&[]; 3] } };
        match demand {
            Demand::Row { table, args, wanted } => {
                let arg = |position: usize| self.values[args[position]];
                let truth = if let Wanted::Truth(truth) = wanted { Some(truth) } else { None };
                if args.iter().all(|&slot| self.values[slot].is_some()) {
                    let ways = match (table.row(table.find(arg)).outcome, wanted) {
                        (Outcome::Element(element), Wanted::ValueOf(slot)) => {
                            match self.values[slot] {
                                Some(value) => only_if(value == element),
                                None => Ways::Copy { slot, element },
                            }
                        }
                        (outcome, _) => only_if(outcome.truth() == truth),
                    };
                    return (ways, false);
                }
                let [general, exact] = table.candidates(truth, arg);
                let last = table.last_with(truth);
                (Ways::Rows { lists: [last, general, exact] }, !last.is_empty() && truth.is_some())
            }
            Demand::Equation { sides: [a, b], is_equal } => {
                match (self.values[a], self.values[b]) {
                    (Some(x), Some(y)) => (only_if((x == y) == is_equal), false),
                    (Some(element), None) if is_equal => (Ways::Copy { slot: b, element }, false),
                    (None, Some(element)) if is_equal => (Ways::Copy { slot: a, element }, false),
                    (first, _) => {
                        let slot = if first.is_none() { a } else { b };
                        (
                            Ways::Bind { slot, elements: self.candidate.domain(self.sort(slot)) },
                            true,
                        )
                    }
                }
            }
        }
    }

    fn sort(&self, slot: Slot) -> SortId {
        match self.clause.terms[slot] {
            Subterm::Variable(sort) => sort,
            Subterm::Call { function, .. } => {
                self.candidate.result_sorts[function.0].expect("a term has a sort")
            }
        }
    }

    /// Takes the way that was counted last, and says whether it fits.
    fn take(&mut self, choice: &Choice<'_>) -> bool {
        self.is_met[choice.demand] = !matches!(choice.ways, Ways::Bind { .. });
        match (choice.ways, self.demands[choice.demand]) {
            (Ways::Bind { slot, elements }, _) => self.bind(slot, elements[choice.tried - 1]),
            (Ways::Copy { slot, element }, _) => self.bind(slot, element),
            (Ways::Rows { lists }, Demand::Row { table, args, wanted }) => {
                let row = table.row(nth(lists, choice.tried - 1));
                for ((&slot, &arg), &wildcard) in args.iter().zip(&row.args).zip(&table.wildcards) {
                    if arg != wildcard && !self.bind(slot, arg) {
                        return false;
                    }
                }
                if let (Wanted::ValueOf(slot), Outcome::Element(element)) = (wanted, row.outcome)
                    && !self.bind(slot, element)
                {
                    return false;
                }
                true
            }
            _ => true,
        }
    }

    /// Whether no earlier row hides the chosen one.
    fn still_stands(&self, choice: &Choice<'_>) -> bool {
        match (choice.ways, self.demands[choice.demand]) {
            (Ways::Rows { lists }, Demand::Row { table, args, .. }) => {
                table.find(|position| self.values[args[position]]) == nth(lists, choice.tried - 1)
            }
            _ => true,
        }
    }

    fn bind(&mut self, slot: Slot, element: Element) -> bool {
        if self.values[slot].is_none() {
            self.values[slot] = Some(element);
            self.bound.push(slot);
        }
        self.values[slot] == Some(element)
    }

    fn undo(&mut self, choice: &Choice<'_>) {
        self.is_met[choice.demand] = false;
        self.bound.drain(choice.height..).for_each(|slot| self.values[slot] = None);
    }
}

impl Ways<'_> {
    fn count(self) -> usize {
        match self {
            Self::Met | Self::Copy { .. } => 1,
            Self::Rows { lists } => lists.iter().map(|list| list.len()).sum(),
            Self::Bind { elements, .. } => elements.len(),
        }
    }
}

fn nth(lists: [&[u32]; 3], position: usize) -> u32 {
    let [first, second, third] = lists;
    *first.iter().chain(second).chain(third).nth(position).expect("the ways were counted")
}
