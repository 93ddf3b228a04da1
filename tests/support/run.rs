//! Runs an outside tool on a file.

use std::io::Write;
use std::process::{Command, Output};

/// Runs `command` with each `{}` replaced by the path of a file that holds `contents`.
pub fn run_on(command: &[&str], extension: &str, contents: &[u8]) -> Output {
    let mut file = tempfile::Builder::new().suffix(&format!(".{extension}")).tempfile().unwrap();
    file.write_all(contents).unwrap();
    let path = file.path().to_str().unwrap();
    Command::new(command[0])
        .args(command[1..].iter().map(|word| word.replace("{}", path)))
        .output()
        .unwrap_or_else(|error| panic!("cannot run {}: {error}", command[0]))
}
