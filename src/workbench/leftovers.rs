//! Temporary files and child processes, which must not outlive their jobs.
//!
//! A signal ends a process without unwinding, so they are listed in one place for the whole process.
//! Each is made and removed under the list's lock: whoever holds it sees them all.

use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;
use std::{env, fs, io, thread};

use rustix::process::{Pid, Signal, kill_process_group};

use super::Error;

static LIVE: Mutex<Vec<Leftover>> = Mutex::new(Vec::new());

#[derive(Clone, PartialEq, Eq)]
pub(super) enum Leftover {
    File(PathBuf),
    Folder(PathBuf),
    /// Its leader must stay unreaped while it is listed, so that nobody else gets its number.
    Group {
        leader: Pid,
        /// How long it has to tidy up, between being asked to end and being killed.
        grace: Duration,
    },
}

impl Leftover {
    /// What is already gone needs no removing, and for the rest there is no remedy.
    fn remove(&self) {
        let _ = match self {
            Self::File(path) => fs::remove_file(path),
            // A job may add a file while the folder is being emptied.
            Self::Folder(path) => fs::remove_dir_all(path).or_else(|_| fs::remove_dir_all(path)),
            Self::Group { leader, .. } => {
                kill_process_group(*leader, Signal::KILL).map_err(Into::into)
            }
        };
    }
}

fn live() -> MutexGuard<'static, Vec<Leftover>> {
    LIVE.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Removes its leftover when dropped.
pub(super) struct Tracked(Leftover);

impl Tracked {
    pub(super) fn make<T>(
        make: impl FnOnce() -> io::Result<(T, Leftover)>,
    ) -> io::Result<(T, Self)> {
        let mut live = live();
        let (made, leftover) = make()?;
        live.push(leftover.clone());
        Ok((made, Self(leftover)))
    }
}

impl Drop for Tracked {
    fn drop(&mut self) {
        let mut live = live();
        self.0.remove();
        live.retain(|other| *other != self.0);
    }
}

/// A private folder for the files of one run.
pub(super) struct Scratch {
    folder: PathBuf,
    _tracked: Tracked,
}

impl Scratch {
    pub(super) fn new() -> Result<Self, Error> {
        let made = Tracked::make(|| {
            let folder = tempfile::Builder::new().prefix("bvx-").tempdir()?.keep();
            Ok((folder.clone(), Leftover::Folder(folder)))
        });
        let (folder, _tracked) = made.map_err(Error::at(&env::temp_dir()))?;
        Ok(Self { folder, _tracked })
    }

    pub(super) fn folder(&self) -> &Path {
        &self.folder
    }

    /// A name that tells a solver nothing but the format.
    pub(super) fn problem(&self, extension: &str) -> PathBuf {
        self.folder.join("problem").with_extension(extension)
    }
}

/// Kills every outside prover, removes every temporary file, and calls `end`, which should end the
/// process. Until it returns, jobs on other threads can neither start nor finish such things, so
/// none reports a killed prover as a failed one. Call it from a thread that waits for signals.
pub fn abandon_jobs(end: impl FnOnce()) {
    let live = live();
    let ask_to_end = |leftover: &Leftover| match *leftover {
        Leftover::Group { leader, grace } => {
            kill_process_group(leader, Signal::TERM).ok().map(|()| grace)
        }
        _ => None,
    };
    thread::sleep(live.iter().filter_map(ask_to_end).max().unwrap_or_default());
    // Newest first, so a prover is dead before its folder goes.
    live.iter().rev().for_each(Leftover::remove);
    end();
}
