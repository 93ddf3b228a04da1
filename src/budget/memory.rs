//! How much memory is in use, and by whom. Asking the system also counts the SAT solver's C++ heap.

pub(super) fn resident_bytes() -> u64 {
    memory_stats::memory_stats().map_or(0, |usage| usage.physical_mem as u64)
}

/// How many pages the calling thread was the first to touch; 0 where the system does not say.
pub(super) fn pages_touched() -> u64 {
    let minor_faults = || {
        let stat = std::fs::read_to_string("/proc/thread-self/stat").ok()?;
        let (_, after_name) = stat.rsplit_once(')')?;
        after_name.split_whitespace().nth(7)?.parse().ok()
    };
    minor_faults().unwrap_or(0)
}
