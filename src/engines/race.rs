//! Runs several attempts at once and takes the first verdict.
//!
//! The losers are told to stop but not waited for, since freeing a large solver takes a while.

use std::panic::{self, AssertUnwindSafe};
use std::sync::Arc;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use super::{Stats, Verdict};
use crate::budget::{Budget, GiveUp, Share};
use crate::ir::Terms;

/// How often a thread that only waits looks at the clock and the stop flags.
const POLL: Duration = Duration::from_millis(5);

type Attempt = dyn FnOnce(&mut Terms, &Budget, &mut Stats) -> Result<Verdict, GiveUp> + Send;

/// One attempt in a race. It works on its own copy of the arena.
pub(super) struct Entrant {
    name: &'static str,
    weight: f64,
    half_life: Duration,
    delay: Duration,
    attempt: Box<Attempt>,
}

struct Finish {
    name: &'static str,
    outcome: Result<Verdict, GiveUp>,
    terms: Terms,
    stats: Stats,
}

impl Entrant {
    pub(super) fn new(
        name: &'static str,
        attempt: impl FnOnce(&mut Terms, &Budget, &mut Stats) -> Result<Verdict, GiveUp>
        + Send
        + 'static,
    ) -> Self {
        Self {
            name,
            weight: 1.0,
            half_life: Duration::MAX,
            delay: Duration::ZERO,
            attempt: Box::new(attempt),
        }
    }

    /// Its claim to processor time, against 1 for others, when cores are short.
    pub(super) fn weighted(self, weight: f64) -> Self {
        Self { weight, ..self }
    }

    /// Its claim halves once it has had this much time, and goes on falling.
    pub(super) fn fading(self, half_life: Duration) -> Self {
        Self { half_life, ..self }
    }

    /// Joins only if the race lasts this long.
    pub(super) fn delayed(self, delay: Duration) -> Self {
        Self { delay, ..self }
    }

    fn run(self, terms: Arc<Terms>, budget: &Budget) -> Finish {
        let mut terms = Arc::unwrap_or_clone(terms);
        let mut stats = Stats::default();
        let outcome = budget.check().and_then(|()| (self.attempt)(&mut terms, budget, &mut stats));
        Finish { name: self.name, outcome, terms, stats }
    }
}

/// The first verdict, with `terms` grown as the winner grew it. If all give up, the most telling
/// reason.
pub(super) fn race(
    terms: &mut Terms,
    mut entrants: Vec<Entrant>,
    budget: &Budget,
    stats: &mut Stats,
) -> Result<Verdict, GiveUp> {
    let total_weight: f64 = entrants.iter().map(|entrant| entrant.weight).sum();
    let (start, shared, field) =
        (Instant::now(), Arc::new(terms.clone()), Field(budget.for_thread(Share::WHOLE)));
    let (sender, finishes) = mpsc::channel();
    let (mut running, mut reasons) = (0, Vec::new());
    budget.rest();
    while running + entrants.len() > 0 {
        budget.check_time()?;
        let is_idle = running == 0 && !reasons.is_empty();
        for entrant in
            entrants.extract_if(.., |entrant| is_idle || start.elapsed() >= entrant.delay)
        {
            let share =
                Share { fraction: entrant.weight / total_weight, half_life: entrant.half_life };
            let budget = field.0.for_thread(share);
            let (terms, sender) = (shared.clone(), sender.clone());
            let run =
                move || {
                    drop(sender.send(panic::catch_unwind(AssertUnwindSafe(|| {
                        entrant.run(terms, &budget)
                    }))))
                };
            match thread::Builder::new().spawn(run) {
                Ok(_) => running += 1,
                Err(_) => reasons.push(GiveUp::Memory),
            }
        }
        let finish = match finishes.recv_timeout(POLL) {
            Ok(finish) => finish.unwrap_or_else(|bug| panic::resume_unwind(bug)),
            Err(RecvTimeoutError::Timeout | RecvTimeoutError::Disconnected) => continue,
        };
        running -= 1;
        match finish.outcome {
            Ok(verdict) => {
                *terms = finish.terms;
                stats.credit(finish.name);
                stats.absorb(finish.stats);
                return Ok(verdict);
            }
            Err(reason) => reasons.push(reason),
        }
    }
    budget.check_time()?;
    let reason = reasons.into_iter().min_by_key(|reason| matches!(reason, GiveUp::Declined(_)));
    Err(reason.unwrap_or_else(|| GiveUp::Declined("no engine applies".into())))
}

/// Stops every entrant, however the race ends.
struct Field(Budget);

impl Drop for Field {
    fn drop(&mut self) {
        self.0.stop();
    }
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicUsize, Ordering};

    use super::*;

    fn endless(on_stop: mpsc::Sender<GiveUp>) -> Entrant {
        Entrant::new("endless", move |_, budget, _| {
            let reason = std::iter::repeat_with(|| budget.check()).find_map(Result::err).unwrap();
            on_stop.send(reason.clone()).unwrap();
            Err(reason)
        })
    }

    fn run(entrants: Vec<Entrant>, budget: &Budget) -> (Result<Verdict, GiveUp>, Stats) {
        let mut stats = Stats::default();
        (race(&mut Terms::default(), entrants, budget, &mut stats), stats)
    }

    #[test]
    fn on_one_core_a_late_winner_gets_its_turn_and_stops_the_rest() {
        let (sender, stopped) = mpsc::channel();
        let quitter = Entrant::new("quitter", |_, _, _| Err(GiveUp::Memory));
        let winner = Entrant::new("winner", |_, _, _| Ok(Verdict::Unsat)).delayed(20 * POLL);
        let (outcome, stats) = run(vec![endless(sender), quitter, winner], &Budget::unlimited());
        assert!(matches!(outcome, Ok(Verdict::Unsat)));
        assert_eq!(stats.engine(), Some("winner"));
        assert!(stopped.iter().all(|reason| reason == GiveUp::Interrupted));
    }

    #[test]
    fn no_more_jobs_run_at_once_than_there_are_cores() {
        static RUNNING: AtomicUsize = AtomicUsize::new(0);
        let worker = || {
            Entrant::new("worker", |_, budget, _| {
                for _ in 0..30 {
                    assert_eq!(RUNNING.fetch_add(1, Ordering::SeqCst), 0);
                    thread::sleep(Duration::from_millis(1));
                    RUNNING.fetch_sub(1, Ordering::SeqCst);
                    budget.check()?;
                }
                Err(GiveUp::Declined("done".into()))
            })
        };
        let (outcome, _) = run(vec![worker(), worker(), worker()], &Budget::unlimited());
        assert_eq!(outcome.unwrap_err(), GiveUp::Declined("done".into()));
    }

    #[test]
    fn the_deadline_ends_the_race() {
        let (sender, _stopped) = mpsc::channel();
        let (outcome, _) = run(vec![endless(sender)], &Budget::unlimited().with_timeout(POLL));
        assert_eq!(outcome.unwrap_err(), GiveUp::Timeout);
    }
}
