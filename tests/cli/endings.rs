//! Signals, limits, closed pipes and full disks.
#![cfg(target_os = "linux")]

use std::fs::{self, File};
use std::os::unix::process::ExitStatusExt;
use std::process::Child;

use rustix::process::{Pid, Signal, kill_process};

use crate::{Scratch, command, eventually, json, output};

const SAMPLE: &str = "samples/average.smt2";

/// A prover that ignores polite requests, and notes the number of a child that does too.
fn stubborn_prover(scratch: &Scratch) -> String {
    format!("sh -c 'trap \"\" TERM; sleep 100 & echo $! > {}; wait'", scratch.path("pid"))
}

fn start(scratch: &Scratch, arguments: &[&str]) -> Child {
    fs::create_dir(scratch.path("tmp")).unwrap();
    command(arguments).env("TMPDIR", scratch.path("tmp")).spawn().unwrap()
}

fn interrupt(mut child: Child, signal: Signal) {
    kill_process(Pid::from_child(&child), signal).unwrap();
    assert_eq!(child.wait().unwrap().signal(), Some(signal.as_raw()));
}

fn assert_nothing_is_left(scratch: &Scratch) {
    let stat = format!("/proc/{}/stat", scratch.read("pid").trim());
    eventually("the child ends", || fs::read_to_string(&stat).map_or(true, |s| s.contains(") Z")));
    assert_eq!(scratch.listing("tmp"), [""; 0]);
}

#[test]
fn a_signal_ends_the_prover_with_its_children_and_files() {
    for signal in [Signal::TERM, Signal::INT] {
        let scratch = Scratch::new();
        let prover = stubborn_prover(&scratch);
        let child = start(&scratch, &["solve", SAMPLE, "--via", "epr", "--prover", &prover]);
        eventually("the prover starts", || scratch.line_count("pid") == 1);
        // A shell makes its background jobs ignore Ctrl-C, and bvx keeps to that.
        let status = fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap();
        let ignored = status.lines().find_map(|line| line.strip_prefix("SigIgn:\t")).unwrap();
        let is_ignored =
            u64::from_str_radix(ignored, 16).unwrap() >> (signal.as_raw() - 1) & 1 == 1;
        interrupt(child, if is_ignored { Signal::TERM } else { signal });
        assert_nothing_is_left(&scratch);
    }
}

#[test]
fn a_timeout_ends_the_prover_with_its_children_and_files() {
    let scratch = Scratch::new();
    let prover = stubborn_prover(&scratch);
    let child = start(&scratch, &[SAMPLE, "--via", "epr", "--prover", &prover, "--timeout", "2"]);
    assert_eq!(child.wait_with_output().unwrap().stdout, b"unknown\n");
    assert_nothing_is_left(&scratch);
}

#[test]
fn an_interrupted_campaign_ends_even_the_provers_of_its_solvers_and_records_nothing() {
    let scratch = Scratch::new();
    let (via, results) = (format!("slow=epr:{}", stubborn_prover(&scratch)), scratch.path("runs"));
    let child = start(&scratch, &["bench", SAMPLE, "--via", &via, "--results", &results]);
    eventually("the prover starts", || scratch.line_count("pid") == 1);
    interrupt(child, Signal::TERM);
    assert_nothing_is_left(&scratch);
    assert_eq!(scratch.read("runs"), "");
}

#[test]
fn an_interrupted_translation_leaves_the_old_file_and_no_other() {
    let scratch = Scratch::new();
    let out = scratch.file("out/big.cnf", "precious");
    let child =
        start(&scratch, &["generate", "addmul", "--width", "1500", "--to", "dimacs", "-o", &out]);
    eventually("writing starts", || scratch.listing("out").len() == 2);
    interrupt(child, Signal::TERM);
    assert_eq!(scratch.listing("out"), ["big.cnf"]);
    assert_eq!(scratch.read("out/big.cnf"), "precious");
}

#[test]
fn the_memory_limit_counts_a_solvers_children() {
    let greedy = "greedy=sh -c '(head -c 200000000 /dev/zero; sleep 100) | tail -n 1'";
    let flags = ["--memory", "50", "--timeout", "50", "--format", "json"];
    let report = output(&[&["bench", SAMPLE, "--solver", greedy], &flags[..]].concat(), "");
    assert_eq!(json(&report)["runs"][0]["outcome"], "memout");
}

#[test]
fn a_closed_pipe_ends_quietly_and_a_full_disk_is_an_error() {
    for arguments in [
        &["solve", SAMPLE][..],
        &["translate", SAMPLE, "--to", "dimacs"],
        &["generate", "addmul", "--width", "4"],
        &["generate", "--list"],
        &["compare", SAMPLE, "--to", "smt2", "--format", "csv"],
        &["bench", SAMPLE, "--solver", "idle=true", "--format", "json"],
        &["completions", "zsh"],
        &["--help"],
    ] {
        let (_, closed) = std::io::pipe().unwrap();
        let run = command(arguments).stdout(closed).output().unwrap();
        assert_eq!((run.status.code(), &*run.stderr), (Some(0), &b""[..]), "{arguments:?}");

        let run = command(arguments).stdout(File::create("/dev/full").unwrap()).output().unwrap();
        assert_eq!(run.status.code(), Some(1), "{arguments:?}");
        assert!(run.stderr.starts_with(b"error: cannot write standard output: "), "{arguments:?}");
    }
    let run = crate::bvx(&["translate", SAMPLE, "--to", "epr", "-o", "/dev/full"], "");
    assert!(run.status == 1 && run.stderr.contains("cannot write /dev/full"), "{}", run.stderr);
}
