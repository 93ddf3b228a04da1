//! Solvers side by side on many files.

mod journal;
mod problem;
mod report;
mod results;
mod score;

use std::fs;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use itertools::Itertools;
use rayon::prelude::*;

use self::journal::Record;
use self::problem::Problem;
pub use self::results::Results;
use super::files::sha256;
use super::leftovers::Scratch;
use super::outside::{Dialect, Reply};
use super::{Error, Limits, Prover};

/// A solver that is stopped has this long to end any provers of its own.
const GRACE: Duration = Duration::from_millis(500);

/// Named solvers, and what each may spend on a file. Start from [`Campaign::new`] and set fields.
///
/// Each solver gets a copy of the file under a neutral name and without its stated answer.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Campaign {
    /// The solvers, with distinct names.
    pub solvers: Vec<(String, Prover)>,
    /// The wall time of each run.
    pub timeout: Duration,
    /// The resident bytes of each run.
    pub memory: Option<u64>,
    /// How many runs go on at once; one by default, which disturbs the times least.
    pub jobs: NonZeroUsize,
    /// A file to which each run is appended. The runs that it already holds are not repeated.
    pub journal: Option<PathBuf>,
}

struct Run<'a> {
    file: &'a Path,
    sha256: String,
    solver: &'a str,
    prover: &'a Prover,
}

impl Campaign {
    /// A campaign with one job, no limit on memory and no journal.
    pub fn new(solvers: Vec<(String, Prover)>, timeout: Duration) -> Self {
        Self { solvers, timeout, memory: None, jobs: NonZeroUsize::MIN, journal: None }
    }

    /// Runs every solver on every file, and tells `progress` how many runs are done, of how many.
    /// The results include all that the journal held.
    pub fn run(
        &self,
        files: &[PathBuf],
        progress: impl Fn(usize, usize) + Sync,
    ) -> Result<Results, Error> {
        let mut results = Results::read(self.journal.iter().filter(|path| path.is_file()))?;
        let pending = self.pending(files, &results)?;
        let open = |path| Ok::<_, Error>((path, journal::open(path).map_err(Error::at(path))?));
        let journal = self.journal.as_deref().map(open).transpose()?;
        let total = files.len() * self.solvers.len();
        let done = AtomicUsize::new(total - pending.len());
        progress(total - pending.len(), total);

        let carry_out = |run| {
            let record = self.carry_out(run)?;
            if let Some((path, file)) = &journal {
                record.append_to(file).map_err(Error::at(path))?;
            }
            progress(done.fetch_add(1, Ordering::Relaxed) + 1, total);
            Ok(record)
        };
        let threads = self.jobs.get().min(pending.len().max(1));
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
        let pool = pool.map_err(|error| Error::Invalid(format!("too many jobs: {error}")))?;
        // A bridge hands out runs one by one, in order, so no job waits behind a slow one.
        let records: Result<Vec<Record>, Error> =
            pool.install(|| pending.into_iter().par_bridge().map(carry_out).collect());
        records?.into_iter().try_for_each(|record| results.add(record))?;
        Ok(results)
    }

    /// The runs that are still to do. Those that are done must be of this same campaign.
    fn pending<'a>(&'a self, files: &'a [PathBuf], done: &Results) -> Result<Vec<Run<'a>>, Error> {
        if let Some(name) = self.solvers.iter().map(|(name, _)| name).duplicates().next() {
            return Err(Error::Invalid(format!("two solvers are named `{name}`")));
        }
        done.check_limits(self.timeout_ms(), self.memory)?;
        for (solver, prover) in &self.solvers {
            done.check_command(solver, &prover.to_string())?;
        }
        let mut pending = Vec::new();
        for file in files {
            let (name, sha256) = (file.to_string_lossy(), sha256(file).map_err(Error::at(file))?);
            done.check_contents(&name, &sha256)?;
            let left = self.solvers.iter().filter(|(solver, _)| !done.has(&name, solver));
            pending.extend(left.map(|(solver, prover)| Run {
                file,
                sha256: sha256.clone(),
                solver,
                prover,
            }));
        }
        Ok(pending)
    }

    fn carry_out(&self, run: Run<'_>) -> Result<Record, Error> {
        let (expected, reply, elapsed) = match Problem::read(run.file) {
            Ok(Problem { language, text, expected }) => {
                let scratch = Scratch::new()?;
                let copy = scratch.problem(language.extension());
                fs::write(&copy, text).map_err(Error::at(&copy))?;
                let limits = Limits { timeout: Some(self.timeout), memory: self.memory };
                let attempt =
                    run.prover.attempt(&copy, Dialect::FirstOrder, &scratch, limits, GRACE)?;
                (expected, attempt.reply, attempt.elapsed)
            }
            Err(error) => {
                (None, Reply::Failed(format!("unreadable file: {error}")), Duration::ZERO)
            }
        };
        Ok(Record {
            bvx_bench: journal::VERSION,
            file: run.file.to_string_lossy().into(),
            sha256: run.sha256,
            expected,
            solver: run.solver.into(),
            command: run.prover.to_string(),
            timeout_ms: self.timeout_ms(),
            memory_bytes: self.memory,
            outcome: (&reply).into(),
            seconds: elapsed.as_micros() as f64 / 1e6,
            error: if let Reply::Failed(cause) = reply { Some(cause) } else { None },
        })
    }

    fn timeout_ms(&self) -> u64 {
        self.timeout.as_millis().try_into().unwrap_or(u64::MAX)
    }
}
