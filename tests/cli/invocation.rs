//! The ways to call bvx.

use std::process::Command;

use crate::{Scratch, bvx, command, output, run};

#[test]
fn a_link_named_z3_solves() {
    let scratch = Scratch::new();
    let (z3, file) = (scratch.path("z3"), scratch.file("query", "(assert false) (check-sat)"));
    std::os::unix::fs::symlink(env!("CARGO_BIN_EXE_bvx"), &z3).unwrap();
    assert_eq!(Command::new(z3).args(["-smt2", &file]).output().unwrap().stdout, b"unsat\n");
    assert_eq!(output(&["-smt2", "-in"], "(check-sat)"), "sat\n");
    assert_eq!(output(&[], "(check-sat)"), "sat\n");
}

#[test]
fn a_misspelt_command_gets_a_suggestion() {
    let run = bvx(&["tranlsate", "a.smt2"], "");
    assert!(run.status == 2 && run.stderr.contains("'translate'"), "{}", run.stderr);
}

#[test]
fn every_command_has_examples_and_completions() {
    let completions = output(&["completions", "bash"], "");
    for command in ["translate", "solve", "lift", "generate", "compare", "bench", "completions"] {
        assert!(output(&[command, "--help"], "").contains("\nExamples:\n  bvx "), "{command}");
        assert!(completions.contains(&format!("bvx,{command})")), "{command}");
    }
}

#[test]
fn a_tptp_problem_gets_an_szs_status() {
    let scratch = Scratch::new();
    let problem = scratch.file("both.p", "cnf(all,axiom,p(X)). cnf(one,axiom,~p(a)).");
    assert_eq!(output(&["solve", &problem], ""), "% SZS status Unsatisfiable for both\n");
    let answer = output(&["solve", "--from", "tptp"], "cnf(all,axiom,p(X)).");
    assert_eq!(answer, "% SZS status Satisfiable for <stdin>\n");
    assert_eq!(output(&[], &output(&["translate", &problem, "--to", "smt2"], "")), "unsat\n");
}

#[test]
fn the_sat_solver_takes_nothing_from_the_environment() {
    let scratch = Scratch::new();
    let script = "(declare-const x (_ BitVec 12)) (declare-const y (_ BitVec 12))
        (assert (= (bvmul x y) #x8f3)) (assert (bvult #x001 x)) (assert (bvult x y))
        (check-sat) (get-model)";
    for engine in ["eager", "lazy"] {
        let arguments = ["solve", "--engine", engine, "--stats"];
        let variables = [
            ("CADICAL_FACTOR", "1"),
            ("CADICAL_SEED", "7"),
            ("CADICAL_VERBOSE", "3"),
            ("CADICAL_API_TRACE", &scratch.path("trace")),
        ];
        let disturbed = run(command(&arguments).envs(variables), script);
        assert_eq!((disturbed.status, disturbed.stdout), (0, bvx(&arguments, script).stdout));
    }
    assert!(scratch.listing("").is_empty());
}
