//! Runs CaDiCaL on the skeleton, with the search as its external propagator (Fazekas et al.,
//! "IPASIR-UP: User Propagators for CDCL").
//!
//! A callback can neither fail nor add a variable. So for an error, a lemma with new atoms, or a
//! model that is found before all variables have values, it notes the end and has CaDiCaL stop.

use std::cell::RefCell;
use std::rc::Rc;

use cadical_sys::{CaDiCal, ExternalPropagator, Status, Terminator};

use super::functions::Witness;
use super::search::{Advice, Search};
use super::theory::Conclusion;
use crate::blast::Literal;
use crate::budget::GiveUp;
use crate::engines::Stats;
use crate::engines::sat::new_cadical;

/// `None` if the formula is unsatisfiable.
pub(super) fn run(search: Search, stats: &mut Stats) -> Result<Option<Witness>, GiveUp> {
    let (conflict, reason, end) = Default::default();
    let shared = Rc::new(RefCell::new(Propagator { search, conflict, reason, end }));
    let mut cadical = new_cadical();
    cadical.connect_external_propagator(Rc::clone(&shared));
    cadical.connect_terminator(Rc::clone(&shared));
    let result = solve(&mut cadical, &shared);
    for (name, statistic) in
        [("skeleton.conflicts", "conflicts"), ("skeleton.decisions", "decisions")]
    {
        stats.add(name, cadical.get_statistic_value(statistic).try_into().unwrap_or(0));
    }
    let search = &mut shared.borrow_mut().search;
    stats.add("skeleton.variables", search.skeleton.formulas().len() as u64);
    stats.absorb(std::mem::take(&mut search.cx.stats));
    result
}

fn solve(cadical: &mut CaDiCal, shared: &RefCell<Propagator>) -> Result<Option<Witness>, GiveUp> {
    loop {
        load_skeleton(cadical, shared)?;
        let status = cadical.solve();
        let Propagator { search, end, .. } = &mut *shared.borrow_mut();
        search.confirm()?;
        match (end.take().transpose()?, status) {
            (Some(Conclusion::Sat(witness)), _) => return Ok(Some(witness)),
            (_, Status::UNSATISFIABLE) => return Ok(None),
            (Some(Conclusion::Split(lemmas)), _) => search.add_lemmas(&lemmas)?,
            (None, _) => return Err(GiveUp::Declined("the SAT solver stopped early".into())),
        }
    }
}

/// Gives CaDiCaL what is new. It may call back meanwhile, so no borrow lasts across a call.
fn load_skeleton(cadical: &mut CaDiCal, shared: &RefCell<Propagator>) -> Result<(), GiveUp> {
    let step = || shared.borrow_mut().search.cx.step();
    let variables = shared.borrow().search.skeleton.formulas().len();
    for variable in (cadical.vars() + 1..).take_while(|&variable| variable as usize <= variables) {
        step()?;
        cadical.add_observed_var(variable);
    }
    let clauses = std::mem::take(&mut shared.borrow_mut().search.skeleton.clauses);
    for clause in clauses {
        step()?;
        clause.iter().for_each(|literal| cadical.add(literal.number()));
        cadical.add(0);
    }
    Ok(())
}

struct Propagator {
    search: Search,
    /// Clauses that CaDiCaL reads literal by literal.
    conflict: Option<Vec<Literal>>,
    reason: Option<Vec<Literal>>,
    end: Option<Result<Conclusion, GiveUp>>,
}

/// The next literal of a clause, and then 0.
fn next_literal(clause: &mut Option<Vec<Literal>>) -> i32 {
    let literal = clause.as_mut().and_then(Vec::pop);
    if literal.is_none() {
        *clause = None;
    }
    literal.map_or(0, Literal::number)
}

impl ExternalPropagator for Propagator {
    fn are_reasons_forgettable(&mut self) -> bool {
        true
    }

    fn notify_assignment(&mut self, literals: &[i32]) {
        literals.iter().for_each(|&number| self.search.assign(Literal::new(number)));
    }

    fn notify_new_decision_level(&mut self) {
        self.search.open_level();
    }

    fn notify_backtrack(&mut self, level: usize) {
        self.search.backtrack(level);
    }

    fn cb_decide(&mut self) -> i32 {
        // The search is no longer kept up to date, but CaDiCaL stops only at its next poll.
        if self.end.is_some() || self.conflict.is_some() {
            return 0;
        }
        self.search.decision().map_or(0, Literal::number)
    }

    fn cb_propagate(&mut self) -> i32 {
        if self.end.is_none() && self.conflict.is_none() {
            match self.search.advise() {
                Ok(Advice::Decide) => {}
                Ok(Advice::Propagate(literal)) => return literal.number(),
                Ok(Advice::Learn(clause)) => self.conflict = Some(clause),
                Ok(Advice::Stop(conclusion)) => self.end = Some(Ok(conclusion)),
                Err(reason) => self.end = Some(Err(reason)),
            }
        }
        0
    }

    fn cb_check_found_model(&mut self, _: &[i32]) -> bool {
        self.cb_propagate();
        self.conflict.is_none()
    }

    fn cb_add_reason_clause_lit(&mut self, propagated: i32) -> i32 {
        self.reason.get_or_insert_with(|| self.search.reason(Literal::new(propagated)));
        next_literal(&mut self.reason)
    }

    fn cb_has_external_clause(&mut self, is_forgettable: &mut bool) -> bool {
        *is_forgettable = false;
        self.conflict.is_some()
    }

    fn cb_add_external_clause_lit(&mut self) -> i32 {
        next_literal(&mut self.conflict)
    }
}

impl Terminator for Propagator {
    fn terminated(&mut self) -> bool {
        if self.end.is_none() {
            self.end = self.search.cx.budget.check().err().map(Err);
        }
        self.end.is_some()
    }
}
