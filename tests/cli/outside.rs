//! `--via` and `lift`, with shell scripts for provers.

use crate::{Scratch, bvx, output};

const FIVE: &str = "(declare-const x (_ BitVec 3)) (assert (= x #b101))";

fn via(format: &str, prover: &str, flags: &[&str]) -> crate::Run {
    let arguments = ["solve", "--simplify", "none", "--via", format, "--prover", prover];
    bvx(&[&arguments, flags].concat(), FIVE)
}

#[test]
fn the_prover_gets_the_translation_and_no_shell_runs() {
    let prover =
        "sh -c 'grep -q ^cnf.c1, ${0#file=} && echo \"$1\"' file={} 'SZS status Satisfiable ;$(x)'";
    assert_eq!(via("epr", prover, &[]).stdout, "sat\n");
    assert_eq!(via("dimacs", "sh -c 'test -s $0 && exit 10'", &[]).stdout, "sat\n");
}

#[test]
fn an_assignment_is_lifted_and_checked() {
    let run = via("dimacs", "sh -c 'echo v 1 -2 3 0; exit 10'", &["--model"]);
    assert_eq!(run.stdout, "sat\n(\n  (define-fun x () (_ BitVec 3) #b101)\n)\n");
    let run = via("dimacs", "sh -c 'echo v 1 2 3 0; exit 10'", &[]);
    assert_eq!((run.status, &*run.stdout), (1, ""));
    assert!(run.stderr.contains("does not satisfy"), "{}", run.stderr);
}

/// A prover that prints these atoms, and then `ending`.
fn printing(atoms: &str, ending: &str) -> String {
    let start = "% SZS status Satisfiable\n% SZS output start FiniteModel";
    format!("sh -c 'echo \"{start}\ntff(x0,axiom,{atoms}).\n{ending}\"'")
}

#[test]
fn a_first_order_model_is_lifted_and_checked() {
    let (five, end) = ("x0(o,o) & ~x0(o,l) & x0(l,o)", "% SZS output end FiniteModel");
    let run = via("epr", &printing(five, end), &["--model"]);
    assert_eq!(run.stdout, "sat\n(\n  (define-fun x () (_ BitVec 3) #b101)\n)\n");
    for (prover, complaint) in
        [(printing("x0(o,l)", end), "does not satisfy"), (printing(five, ""), "cut off")]
    {
        let run = via("epr", &prover, &[]);
        assert_eq!((run.status, &*run.stdout), (1, ""));
        assert!(run.stderr.contains(complaint), "{}", run.stderr);
    }
}

#[test]
fn a_saturated_set_is_sat_without_a_model() {
    let prover = "sh -c 'cat tests/cli/stored/lock-1.p.saturation'";
    let (plain, wanting) = (via("epr", prover, &[]), via("epr", prover, &["--model"]));
    assert_eq!((plain.status, &*plain.stdout, &*plain.stderr), (0, "sat\n", ""));
    assert_eq!((wanting.status, &*wanting.stdout), (1, "sat\n"));
    assert!(wanting.stderr.contains("--dump-models"), "{}", wanting.stderr);
}

#[test]
fn a_generated_file_is_lifted_past_its_tptp_header() {
    let (scratch, generate) = (Scratch::new(), ["generate", "addmul", "--width", "2"]);
    let formula = scratch.file("formula", &output(&generate, ""));
    let encoded = scratch.file("encoded", &output(&[&generate[..], &["--to", "epr"]].concat(), ""));
    let answer = "SZS output start Model\ntff(x0,axiom,x0(o) & x0(l)).\nSZS output end Model";
    assert!(output(&["lift", &formula, "--encoded", &encoded], answer).contains("#b11"));
}

#[test]
fn a_failing_prover_gives_a_clear_error() {
    for (prover, complaint) in [
        ("no-such-prover", "cannot run `no-such-prover`"),
        ("sh -c 'echo bad flag >&2; exit 10'", "no answer (exit status: 10): bad flag"),
        ("sh -c 'echo unsat; kill -9 $$'", "SIGKILL"),
    ] {
        let run = via("epr", prover, &[]);
        assert_eq!((run.status, &*run.stdout), (1, ""));
        assert!(run.stderr.contains(complaint), "{}", run.stderr);
    }
    assert_eq!(via("epr", "sh -c 'open", &[]).status, 2);
}

#[test]
fn unsat_under_a_template_is_unknown() {
    let ranking = output(&["generate", "ranking", "--width", "2"], "");
    let arguments = ["--via", "qdimacs", "--template", "linear", "--prover", "sh -c 'exit 20'"];
    assert_eq!(output(&arguments, &ranking), "unknown\n");
}

#[test]
fn lift_refuses_another_formula_and_an_answer_without_a_model() {
    let scratch = Scratch::new();
    let (five, other) =
        (scratch.file("five", FIVE), scratch.file("other", &FIVE.replace("101", "100")));
    let cnf = scratch.file("cnf", &output(&["translate", &five, "--to", "dimacs"], ""));
    assert!(output(&["lift", &five, "--encoded", &cnf], "SAT\n1 -2 3 0\n").contains("#b101"));
    for (formula, answer, complaint) in [
        (&other, "v -1 -2 3 0", "not made from this formula"),
        (&five, "s UNSATISFIABLE", "it is unsat"),
        (&five, "\n", "it is empty"),
        (&five, "s SATISFIABLE", "no `v` or `V` line"),
    ] {
        let run = bvx(&["lift", formula, "--encoded", &cnf], answer);
        assert!(run.status == 1 && run.stderr.contains(complaint), "{}", run.stderr);
    }
}

#[test]
fn a_qbf_solver_need_not_print_an_assignment() {
    assert_eq!(via("qdimacs", "sh -c 'echo s cnf 1 3 3; exit 10'", &[]).stdout, "sat\n");
}
