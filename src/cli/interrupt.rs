//! Tidying up on Ctrl-C and its kin.

use std::sync::Once;
use std::{fs, thread};

use bvx::workbench::abandon_jobs;
use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};
use signal_hook::iterator::Signals;
use signal_hook::low_level::emulate_default_handler;

/// From now on, a signal removes temporary files and ends provers before it ends bvx. That takes a
/// thread, so only the jobs that make such things ask for it.
pub(super) fn tidy_up_on_signals() {
    static WATCHING: Once = Once::new();
    WATCHING.call_once(|| {
        let ignored = ignored_signals().unwrap_or(0);
        let endings = [SIGINT, SIGTERM, SIGHUP, SIGQUIT].into_iter();
        let heeded = endings.filter(|signal| ignored >> (signal - 1) & 1 == 0);
        let Ok(mut signals) = Signals::new(heeded) else { return };
        thread::spawn(move || {
            if let Some(signal) = signals.forever().next() {
                // Dying of the signal, and not exiting, is what stops a shell's loop.
                abandon_jobs(|| drop(emulate_default_handler(signal)));
            }
        });
    });
}

/// The mask of the signals that must stay ignored, as `nohup` asks.
fn ignored_signals() -> Option<u64> {
    let status = fs::read_to_string("/proc/self/status").ok()?;
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"))?;
    u64::from_str_radix(mask.trim(), 16).ok()
}
