//! The runs of one campaign, from however many sittings and machines.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::path::Path;

use super::journal::{self, Record};
use crate::workbench::Error;

/// The runs of a campaign. All had the same limits, so that their scores can be compared.
#[derive(Clone, Debug, Default)]
pub struct Results {
    /// By file, and then by solver.
    pub(super) runs: BTreeMap<String, BTreeMap<String, Record>>,
}

impl Results {
    /// Merges journals, such as those of a campaign's shards. Of two runs of one solver on one
    /// file, the later counts.
    pub fn read(journals: impl IntoIterator<Item: AsRef<Path>>) -> Result<Self, Error> {
        let mut results = Self::default();
        for path in journals {
            let path = path.as_ref();
            let added = journal::read(path)?.into_iter().try_for_each(|run| results.add(run));
            added.map_err(|error| Error::Invalid(format!("{}: {error}", path.display())))?;
        }
        Ok(results)
    }

    /// Writes all runs as one journal.
    pub fn write_journal(&self, out: &mut dyn Write) -> io::Result<()> {
        self.records().try_for_each(|record| record.append_to(&mut *out))
    }

    pub(super) fn records(&self) -> impl Iterator<Item = &Record> {
        self.runs.values().flat_map(BTreeMap::values)
    }

    pub(super) fn has(&self, file: &str, solver: &str) -> bool {
        self.runs.get(file).is_some_and(|runs| runs.contains_key(solver))
    }

    pub(super) fn add(&mut self, record: Record) -> Result<(), Error> {
        self.check_limits(record.timeout_ms, record.memory_bytes)?;
        self.check_contents(&record.file, &record.sha256)?;
        self.runs.entry(record.file.clone()).or_default().insert(record.solver.clone(), record);
        Ok(())
    }

    pub(super) fn timeout_seconds(&self) -> f64 {
        self.records().next().map_or(0.0, |run| run.timeout_ms as f64 / 1e3)
    }

    pub(super) fn check_limits(&self, timeout_ms: u64, memory: Option<u64>) -> Result<(), Error> {
        match self.records().next() {
            Some(run) if run.timeout_ms != timeout_ms => {
                Err(mismatch(format!("had a timeout of {} s", self.timeout_seconds())))
            }
            Some(run) if run.memory_bytes != memory => Err(mismatch(match run.memory_bytes {
                Some(bytes) => format!("had a memory limit of {} MiB", bytes >> 20),
                None => "had no memory limit".into(),
            })),
            _ => Ok(()),
        }
    }

    pub(super) fn check_command(&self, solver: &str, command: &str) -> Result<(), Error> {
        let other = self.records().find(|run| run.solver == solver && run.command != command);
        other.map_or(Ok(()), |run| Err(mismatch(format!("ran `{solver}` as `{}`", run.command))))
    }

    pub(super) fn check_contents(&self, file: &str, sha256: &str) -> Result<(), Error> {
        match self.runs.get(file).and_then(|runs| runs.values().next()) {
            Some(run) if run.sha256 != sha256 => Err(mismatch(format!("saw another {file}"))),
            _ => Ok(()),
        }
    }
}

fn mismatch(difference: String) -> Error {
    Error::Invalid(format!("the earlier runs {difference}; keep these results in separate files"))
}
