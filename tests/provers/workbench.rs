//! The families, `solve --via`, `lift` and `bench`, with real provers.

use std::fs;
use std::process::Command;

use crate::support::run_on;

const BVX: &str = env!("CARGO_BIN_EXE_bvx");

fn text_on(command: &[&str], extension: &str, contents: &str) -> String {
    let output = run_on(command, extension, contents.as_bytes());
    assert_eq!(String::from_utf8_lossy(&output.stderr), "", "{command:?}");
    String::from_utf8(output.stdout).unwrap()
}

fn generate(member: &str) -> String {
    let output = Command::new(BVX).arg("generate").args(member.split(' ')).output().unwrap();
    assert!(output.status.success(), "{member}");
    String::from_utf8(output.stdout).unwrap()
}

/// The stated answer as a solver would print it, and the script without it.
fn split_status(script: &str) -> (String, String) {
    let (before, rest) = script.split_once("(set-info :status ").unwrap();
    let (status, after) = rest.split_once(')').unwrap();
    (format!("{status}\n"), format!("{before}{after}"))
}

#[test]
#[ignore = "needs z3"]
fn z3_confirms_every_stated_status() {
    let laws = ["commute", "associate", "cancel", "or-and", "xor-carry", "overflow"];
    let adders = laws.map(|law| format!("adder --identity {law}"));
    let others: [(&str, &[u32]); 14] = [
        ("mulhs", &[2, 4, 6]),
        ("lfsr", &[2, 3, 15]),
        ("lfsr --steps 1", &[2, 8]),
        ("add2n", &[1, 2, 5]),
        ("addmul", &[1, 2, 8]),
        ("fixpoint --steps 1", &[1, 4]),
        ("fixpoint --steps 2", &[1, 4]),
        ("fixpoint", &[1, 2, 3]),
        ("fixpoint --steps 4", &[1, 2]),
        ("ranking", &[1, 2]),
        ("ranking --stride 2", &[1, 2, 3]),
        ("ranking --stride 7", &[1, 2]),
        ("itepaths", &[2, 3, 4]),
        ("itepaths --depth 1", &[2, 8]),
    ];
    for (family, widths) in adders.iter().map(|adder| (&**adder, &[1, 2, 7][..])).chain(others) {
        for width in widths {
            let (status, script) = split_status(&generate(&format!("{family} --width {width}")));
            assert_eq!(
                text_on(&["z3", "-T:60", "{}"], "smt2", &script),
                status,
                "{family} {width}"
            );
        }
    }
}

/// Unsimplified, so that the prover does the work.
fn assert_decides(format: &str, prover: &str, members: [&str; 2]) {
    let solve = [BVX, "solve", "{}", "--simplify", "none", "--timeout", "60", "--via", format];
    for (member, expected) in members.into_iter().zip(["sat\n", "unsat\n"]) {
        // `run_on` would fill in a `{}` of the prover's, so the file goes last without one.
        let command = [&solve[..], &["--prover", prover]].concat();
        assert_eq!(text_on(&command, "smt2", &generate(member)), expected, "{prover}: {member}");
    }
}

#[test]
#[ignore = "needs cvc5 and eprover"]
fn first_order_provers_decide_through_epr() {
    for prover in ["cvc5 --lang tptp --finite-model-find", "eprover --auto -s"] {
        assert_decides("epr", prover, ["addmul --width 1", "adder --identity commute --width 2"]);
    }
}

#[test]
#[ignore = "needs cadical and depqbf"]
fn sat_and_qbf_solvers_decide_through_clauses() {
    assert_decides("dimacs", "cadical", ["addmul --width 16", "mulhs --width 4"]);
    for prover in ["depqbf", "depqbf --qdo"] {
        assert_decides("qdimacs", prover, ["fixpoint --width 2", "fixpoint --width 2 --steps 2"]);
    }
}

#[test]
#[ignore = "needs cvc5"]
fn a_prover_reads_the_tptp_header() {
    let problem = generate("adder --identity commute --width 2 --to epr");
    let answer = text_on(&["cvc5", "--lang", "tptp", "--finite-model-find", "{}"], "p", &problem);
    assert!(answer.contains("SZS status Unsatisfiable"), "{answer}");
}

#[test]
#[ignore = "needs cadical, depqbf and z3"]
fn z3_accepts_lifted_models() {
    let declarations = "(declare-const x (_ BitVec 8)) (declare-const |y 1| (_ BitVec 8))
        (declare-const z (_ BitVec 8)) (declare-const p Bool)";
    let product = "(assert (= z (bvadd x #x07))) (assert (= p (bvult x z)))
        (assert (= (bvmul x |y 1|) #x8f)) (assert (bvult #x01 x)) (assert (bvult x |y 1|))";
    let quantified =
        format!("{product} (assert (forall ((u (_ BitVec 8))) (bvule (bvand u x) z)))");
    let cases = [
        ("dimacs", &["cadical", "{}"][..], product),
        ("qdimacs", &["depqbf", "--qdo", "{}"], &quantified),
    ];
    let folder = tempfile::tempdir().unwrap();
    let [formula, encoded] =
        ["formula", "encoded"].map(|name| format!("{}/{name}", folder.path().display()));
    for (format, solver, assertions) in cases {
        for level in ["none", "rewrite", "full"] {
            let script = format!("{declarations} {assertions}");
            let clauses = text_on(
                &[BVX, "translate", "{}", "--to", format, "--simplify", level],
                "smt2",
                &script,
            );
            fs::write(&formula, script).and_then(|()| fs::write(&encoded, &clauses)).unwrap();
            let answer = text_on(solver, format, &clauses);
            let model = text_on(
                &[BVX, "lift", &formula, "--encoded", &encoded, "--answer", "{}"],
                "txt",
                &answer,
            );
            let definitions = model.trim().strip_prefix('(').unwrap().strip_suffix(')').unwrap();
            let check = format!("{definitions} {assertions} (check-sat)");
            assert_eq!(text_on(&["z3", "{}"], "smt2", &check), "sat\n", "{check}");
        }
    }
}

#[test]
#[ignore = "needs cadical and z3"]
fn a_campaign_scores_engines_provers_and_solvers_alike() {
    let solvers = ["--engine", "eager", "--via", "c=dimacs:cadical -q {}", "--solver", "z3=z3"];
    let folder = tempfile::tempdir().unwrap();
    for family in ["addmul", "add2n"] {
        fs::write(
            folder.path().join(family).with_extension("smt2"),
            generate(&format!("{family} --width 4")),
        )
        .unwrap();
    }
    let mut bench = Command::new(BVX);
    let output =
        bench.args(["bench", "--format", "csv"]).arg(folder.path()).args(solvers).output().unwrap();
    let report = String::from_utf8(output.stdout).unwrap();
    for solver in ["bvx-eager", "c", "z3"] {
        assert!(report.contains(&format!("\n\"{solver}\",2,1,1,0,")), "{report}");
    }
}
