//! The memory of another process, from Linux's `/proc`.
//!
//! A limit on address space would be simpler, but it punishes solvers for threads that reserve
//! memory and never touch it, and makes running out look like any other crash.

use std::fs;

/// Whether this system lets us measure.
pub(super) fn is_measurable() -> bool {
    own_bytes(std::process::id()).is_some()
}

/// The resident bytes of a process and all its descendants.
pub(super) fn family_bytes(root: u32) -> u64 {
    let (mut pending, mut total) = (vec![root], 0);
    while let Some(process) = pending.pop() {
        total += own_bytes(process).unwrap_or(0);
        for thread in fs::read_dir(format!("/proc/{process}/task")).into_iter().flatten().flatten()
        {
            let children = fs::read_to_string(thread.path().join("children")).unwrap_or_default();
            pending.extend(children.split_whitespace().flat_map(str::parse::<u32>));
        }
    }
    total
}

fn own_bytes(process: u32) -> Option<u64> {
    let status = fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmRSS:"))?;
    Some(line.split_whitespace().next()?.parse::<u64>().ok()? << 10)
}
