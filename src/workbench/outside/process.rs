//! Runs a command in a process group of its own, within limits, and leaves nothing of it behind.
//!
//! Its output goes to files: a pipe would stay open for as long as any stray descendant lived.

use std::fs::File;
use std::io::{self, Read, Seek};
use std::os::unix::process::CommandExt;
use std::process::{Command, ExitStatus, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::{Duration, Instant};

use rustix::io::retry_on_intr;
use rustix::process::{Pid, Signal, WaitId, WaitIdOptions, kill_process_group, waitid};

use super::resident;
use crate::GiveUp;
use crate::workbench::Limits;
use crate::workbench::leftovers::{Leftover, Scratch, Tracked};

const POLL_INTERVAL: Duration = Duration::from_millis(20);
const MOST_OUTPUT: u64 = 1 << 30;

pub(super) struct Finished {
    /// How it exited, or why it was stopped.
    pub(super) ending: Result<ExitStatus, GiveUp>,
    pub(super) elapsed: Duration,
    pub(super) stdout: String,
    pub(super) stderr: String,
}

/// A process that is stopped has `grace` to tidy up before it is killed.
pub(super) fn run(
    mut command: Command,
    scratch: &Scratch,
    limits: Limits,
    grace: Duration,
) -> io::Result<Finished> {
    if limits.memory.is_some() && !resident::is_measurable() {
        return Err(io::Error::other("this system does not show its memory, so none can be set"));
    }
    let capture = || tempfile::tempfile_in(scratch.folder());
    let outputs = [capture()?, capture()?];
    command.stdin(Stdio::null()).stdout(outputs[0].try_clone()?).stderr(outputs[1].try_clone()?);
    command.env("TMPDIR", scratch.folder()).process_group(0);
    #[cfg(target_os = "linux")]
    die_with_parent(&mut command);

    let ((mut child, start), group) = Tracked::make(|| {
        let (start, child) = (Instant::now(), command.spawn()?);
        let leader = Pid::from_child(&child);
        Ok(((child, start), Leftover::Group { leader, grace }))
    })?;
    let leader = Pid::from_child(&child);
    let (exited, elapsed) = thread::scope(|scope| {
        let (sender, exit) = mpsc::channel();
        scope.spawn(move || sender.send(await_exit(leader)));
        let exited = Watch { process: child.id(), start, limits, outputs: &outputs }.until(&exit);
        let elapsed = *exited.as_ref().unwrap_or(&Instant::now()) - start;
        if exited.is_err() && kill_process_group(leader, Signal::TERM).is_ok() {
            let _ = exit.recv_timeout(grace);
        }
        drop(group);
        // The leader may have moved to another group.
        let _ = child.kill();
        (exited, elapsed)
    });
    let status = child.wait()?;
    let [stdout, stderr] =
        outputs.map(|file| if exited.is_ok() { text(file) } else { Ok("".into()) });
    Ok(Finished { ending: exited.map(|_| status), elapsed, stdout: stdout?, stderr: stderr? })
}

/// Covers the one end that we cannot tidy up after: being killed outright.
#[cfg(target_os = "linux")]
fn die_with_parent(command: &mut Command) {
    let request = || Ok(rustix::process::set_parent_process_death_signal(Some(Signal::KILL))?);
    // SAFETY: the closure makes one system call. It takes no lock and allocates nothing, so it is
    // sound between `fork` and `exec`.
    unsafe { command.pre_exec(request) };
}

/// Leaves the process unreaped, so that its group can still be killed by its number.
fn await_exit(process: Pid) -> Instant {
    let options = WaitIdOptions::EXITED | WaitIdOptions::NOWAIT;
    // Reaping it afterwards reports any error.
    let _ = retry_on_intr(|| waitid(WaitId::Pid(process), options));
    Instant::now()
}

struct Watch<'a> {
    process: u32,
    start: Instant,
    limits: Limits,
    outputs: &'a [File],
}

impl Watch<'_> {
    /// When the process exited, or the limit that it passed first.
    fn until(&self, exit: &Receiver<Instant>) -> Result<Instant, GiveUp> {
        let timeout = self.limits.timeout.unwrap_or(Duration::MAX);
        let is_huge = |file: &File| file.metadata().is_ok_and(|about| about.len() > MOST_OUTPUT);
        loop {
            let left = timeout.saturating_sub(self.start.elapsed());
            match exit.recv_timeout(left.min(POLL_INTERVAL)) {
                Ok(end) if end - self.start > timeout => return Err(GiveUp::Timeout),
                Ok(end) => return Ok(end),
                Err(_) if left.is_zero() => return Err(GiveUp::Timeout),
                Err(_) => {}
            }
            if self.limits.memory.is_some_and(|most| resident::family_bytes(self.process) > most) {
                return Err(GiveUp::Memory);
            }
            if self.outputs.iter().any(is_huge) {
                return Err(GiveUp::Declined("the prover wrote more than 1 GiB".into()));
            }
        }
    }
}

fn text(mut file: File) -> io::Result<String> {
    let mut bytes = Vec::new();
    file.rewind()?;
    file.read_to_end(&mut bytes)?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}
