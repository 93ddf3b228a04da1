//! Runs several attempts at once and takes the first verdict.
//!
//! The losers are told to stop but not waited for, since freeing a large solver takes a while.

use std::panic::{self, AssertUnwindSafe};
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::{Duration, Instant};

use super::Stats;
use crate::budget::{Budget, GiveUp, Share};
use crate::ir::Terms;

/// How often a thread that only waits looks at the clock and the stop flags.
const POLL: Duration = Duration::from_millis(5);

type Attempt<T> = dyn FnOnce(&mut Terms, &Budget, &mut Stats) -> Result<T, GiveUp> + Send;

/// One attempt in a race. It works on its own copy of the arena.
pub(super) struct Entrant<T> {
    name: &'static str,
    share: Share,
    delay: Duration,
    attempt: Box<Attempt<T>>,
}

struct Finish<T> {
    name: &'static str,
    outcome: Result<T, GiveUp>,
    terms: Terms,
    stats: Stats,
}

/// A finish, or the panic that took its place.
type Report<T> = thread::Result<Finish<T>>;

impl<T: Send + 'static> Entrant<T> {
    pub(super) fn new(
        name: &'static str,
        attempt: impl FnOnce(&mut Terms, &Budget, &mut Stats) -> Result<T, GiveUp> + Send + 'static,
    ) -> Self {
        Self { name, share: Share::WHOLE, delay: Duration::ZERO, attempt: Box::new(attempt) }
    }

    /// Its claim to processor time, against 1 for others, when cores are short.
    pub(super) fn sharing(self, share: Share) -> Self {
        Self { share, ..self }
    }

    /// Joins only if the race lasts this long.
    pub(super) fn delayed(self, delay: Duration) -> Self {
        Self { delay, ..self }
    }

    fn start(
        self,
        terms: Arc<Terms>,
        budget: Budget,
        report: impl FnOnce(Report<T>) + Send + 'static,
    ) -> Result<(), GiveUp> {
        let run = move || {
            let (mut terms, mut stats) = (Arc::unwrap_or_clone(terms), Stats::default());
            let outcome =
                budget.check().and_then(|()| (self.attempt)(&mut terms, &budget, &mut stats));
            Finish { name: self.name, outcome, terms, stats }
        };
        let thread =
            thread::Builder::new().spawn(|| report(panic::catch_unwind(AssertUnwindSafe(run))));
        thread.map(drop).map_err(|_| GiveUp::Memory)
    }
}

/// The first result, with `terms` grown as the winner grew it. If all give up, the most telling
/// reason.
pub(super) fn race<T: Send + 'static>(
    terms: &mut Terms,
    mut entrants: Vec<Entrant<T>>,
    budget: &Budget,
    stats: &mut Stats,
) -> Result<T, GiveUp> {
    let total: f64 = entrants.iter().map(|entrant| entrant.share.fraction).sum();
    let (start, shared) = (Instant::now(), Arc::new(terms.clone()));
    let track = Track(budget.for_thread(Share::WHOLE));
    let (sender, reports) = mpsc::channel();
    let (mut running, mut reasons) = (0, Vec::new());
    budget.rest();
    while running + entrants.len() > 0 {
        budget.check_time()?;
        let is_idle = running == 0 && !reasons.is_empty();
        for entrant in
            entrants.extract_if(.., |entrant| is_idle || start.elapsed() >= entrant.delay)
        {
            let share = Share { fraction: entrant.share.fraction / total, ..entrant.share };
            let sender = sender.clone();
            match entrant.start(shared.clone(), track.0.for_thread(share), move |report| {
                drop(sender.send(report))
            }) {
                Ok(()) => running += 1,
                Err(reason) => reasons.push(reason),
            }
        }
        let Some(finish) = next_finish(&reports) else { continue };
        running -= 1;
        match finish.outcome {
            Ok(result) => {
                *terms = finish.terms;
                stats.credit(finish.name);
                stats.absorb(finish.stats);
                return Ok(result);
            }
            Err(reason) => reasons.push(reason),
        }
    }
    budget.check_time()?;
    let reason = reasons.into_iter().min_by_key(|reason| matches!(reason, GiveUp::Declined(_)));
    Err(reason.unwrap_or_else(|| GiveUp::Declined("no engine applies".into())))
}

pub(super) enum Winner<T> {
    Home(T),
    /// With its copy of the arena, which has grown apart from the original.
    Away(T, Box<Terms>),
}

/// A race between `rival` and an attempt that cannot leave this thread or its arena.
pub(super) fn race_at_home<T: Send + 'static>(
    terms: &mut Terms,
    home: impl FnOnce(&mut Terms, &Budget, &mut Stats) -> Result<T, GiveUp>,
    rival: Entrant<T>,
    budget: &Budget,
    stats: &mut Stats,
) -> Result<Winner<T>, GiveUp> {
    let track = Track(budget.for_thread(Share::WHOLE));
    let [own, other] =
        [(); 2].map(|()| track.0.for_thread(Share { fraction: 0.5, ..Share::WHOLE }));
    let ((sender, reports), to_stop) = (mpsc::channel(), own.clone());
    budget.rest();
    rival.start(Arc::new(terms.clone()), other, move |report| {
        if !matches!(report, Ok(Finish { outcome: Err(_), .. })) {
            to_stop.stop();
        }
        drop(sender.send(report));
    })?;
    let outcome = home(terms, &own, stats);
    own.rest();
    if let Ok(result) = outcome {
        return Ok(Winner::Home(result));
    }
    loop {
        budget.check_time()?;
        if let Some(finish) = next_finish(&reports) {
            stats.absorb(finish.stats);
            return Ok(Winner::Away(finish.outcome?, Box::new(finish.terms)));
        }
    }
}

/// Waits only briefly.
fn next_finish<T>(reports: &Receiver<Report<T>>) -> Option<Finish<T>> {
    Some(reports.recv_timeout(POLL).ok()?.unwrap_or_else(|bug| panic::resume_unwind(bug)))
}

/// Stops every entrant, however the race ends.
struct Track(Budget);

impl Drop for Track {
    fn drop(&mut self) {
        self.0.stop();
    }
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicUsize, Ordering};

    use super::*;
    use crate::engines::Verdict;

    fn endless(on_stop: mpsc::Sender<GiveUp>) -> Entrant<Verdict> {
        Entrant::new("endless", move |_, budget, _| {
            let reason = std::iter::repeat_with(|| budget.check()).find_map(Result::err).unwrap();
            on_stop.send(reason.clone()).unwrap();
            Err(reason)
        })
    }

    fn run(entrants: Vec<Entrant<Verdict>>, budget: &Budget) -> (Result<Verdict, GiveUp>, Stats) {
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
