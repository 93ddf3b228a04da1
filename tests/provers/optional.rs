//! Provers that Debian does not have. Their tests run wherever one is on the `PATH`.

use std::io::{Write, stderr};
use std::{env, thread};

/// Whether `program` is installed. If not, says that the running test is skipped.
pub(crate) fn is_installed(program: &str) -> bool {
    let path = env::var_os("PATH").unwrap_or_default();
    let is_found = env::split_paths(&path).any(|folder| folder.join(program).is_file());
    if !is_found {
        // The test harness would hide what `eprintln!` says in a test that passes.
        let test = thread::current().name().unwrap_or_default().to_owned();
        let notice = format!("skipped {test}: `{program}` is not on the PATH\n");
        stderr().write_all(notice.as_bytes()).unwrap();
    }
    is_found
}
