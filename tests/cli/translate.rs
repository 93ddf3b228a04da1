use crate::{Scratch, bvx, output};

const WIDE_PRODUCT: &str =
    "(declare-const x (_ BitVec 1073741821)) (declare-const y (_ BitVec 1073741821))
    (assert (distinct (bvadd x y) (bvmul x y)))";

#[test]
fn every_target_gives_the_same_bytes_each_time() {
    for (target, mark) in [
        ("epr", "cnf("),
        ("dimacs", "p cnf "),
        ("aiger", "aig "),
        ("aag", "aag "),
        ("smt2", "(assert "),
    ] {
        let [first, second] =
            [(); 2].map(|()| bvx(&["translate", "samples/average.smt2", "--to", target], ""));
        assert_eq!((first.status, &*first.stderr), (0, ""), "{target}");
        assert!(first.stdout.contains(mark), "{target}");
        assert_eq!(first.stdout, second.stdout, "{target}");
    }
}

#[test]
fn a_refused_job_points_to_epr_and_leaves_the_old_file() {
    let scratch = Scratch::new();
    let out = scratch.file("out", "precious");
    let run = bvx(&["translate", "--to", "dimacs", "-o", &out], WIDE_PRODUCT);
    assert_eq!(run.status, 1);
    assert!(run.stderr.contains("--to epr"), "{}", run.stderr);
    assert_eq!(scratch.read("out"), "precious");
    assert_eq!(std::fs::read_dir(scratch.path("")).unwrap().count(), 1);

    assert_eq!(bvx(&["translate", "--to", "epr", "-o", &out], WIDE_PRODUCT).status, 0);
    assert!(scratch.read("out").contains("cnf("));
}

#[test]
fn one_bad_file_does_not_stop_the_rest() {
    let scratch = Scratch::new();
    let (bad, good) = (scratch.file("bad.smt2", "(oops)"), scratch.file("good.smt2", ""));
    let run = bvx(&["translate", &bad, &good, "--to", "dimacs", "-o", &scratch.path("out")], "");
    assert_eq!(run.status, 1);
    assert!(run.stderr.contains("bad.smt2:1:2: unknown command"), "{}", run.stderr);
    assert!(scratch.read("out/good.cnf").contains("p cnf "));
}

#[test]
fn outputs_in_a_folder_overwrite_neither_inputs_nor_each_other() {
    let scratch = Scratch::new();
    let (input, folder) = (scratch.file("a.smt2", "; mine"), scratch.path(""));
    assert_eq!(bvx(&["translate", &input, "--to", "smt2", "-o", &folder], "").status, 2);
    assert_eq!(bvx(&["translate", &input, &input, "--to", "epr", "-o", &folder], "").status, 2);
    assert_eq!(scratch.read("a.smt2"), "; mine");
}

#[test]
fn a_folder_keeps_its_shape() {
    let scratch = Scratch::new();
    for name in ["in/a.smt2", "in/deep/a.smt2", "in/deep/b.p", "in/notes.txt"] {
        scratch.file(name, "\n");
    }
    std::os::unix::fs::symlink(scratch.path("in"), scratch.path("in/loop")).unwrap();
    output(&["translate", &scratch.path("in"), "--to", "aag", "-o", &scratch.path("out")], "");
    assert_eq!(scratch.listing("out"), ["a.aag", "deep"]);
    assert_eq!(scratch.listing("out/deep"), ["a.aag", "b.aag"]);
    assert_eq!(bvx(&["translate", &scratch.path("in"), "--to", "aag"], "").status, 2);
}

#[test]
fn a_template_comes_with_a_warning() {
    let ranking = output(&["generate", "ranking", "--width", "2"], "");
    let run = bvx(&["translate", "--to", "qdimacs", "--template", "linear"], &ranking);
    assert!(run.status == 0 && run.stdout.contains("\na "));
    assert!(run.stderr.starts_with("warning: <stdin>: a template"), "{}", run.stderr);
}

#[test]
fn succinct_takes_linear_formulas_and_names_what_is_not() {
    let linear = WIDE_PRODUCT.replace("bvmul", "bvor");
    let circuit = output(&["translate", "--to", "aag", "--succinct"], &linear);
    assert!(circuit.split(' ').nth(3).is_some_and(|latches| latches != "0"), "{circuit}");
    let run = bvx(&["translate", "--to", "epr", "--succinct"], WIDE_PRODUCT);
    assert!(run.status == 1 && run.stderr.contains("`bvmul`"), "{}", run.stderr);
}

/// Runs bvx with 2 GiB of address space.
#[cfg(target_os = "linux")]
fn capped(arguments: &[&str], script: &str) -> crate::Run {
    let mut command = crate::piped("sh");
    command.args(["-c", r#"ulimit -v 2097152; exec "$0" "$@""#, env!("CARGO_BIN_EXE_bvx")]);
    crate::run(command.args(arguments), script)
}

#[test]
#[cfg(target_os = "linux")]
fn a_refusal_comes_before_the_memory_is_spent() {
    let (word, count) = ("(_ BitVec 32)", 3000);
    let for_each = |line: &dyn Fn(usize) -> String| (0..count).map(line).collect::<String>();
    let words = for_each(&|at| format!("(declare-const v{at} {word})"));
    let calls = for_each(&|at| format!("(assert (bvult (f v{at}) v{at}))"));
    let stores =
        for_each(&|at| format!("(define-const a{} A (store a{at} v{at} (bvnot v{at})))", at + 1));
    let reads = for_each(&|at| format!("(assert (bvult (select a{count} (bvneg v{at})) v{at}))"));
    let scripts = [
        output(&["generate", "addmul", "--width", "2^24"], ""),
        format!("(declare-fun f ({word}) {word}) {words} {calls}"),
        format!(
            "(define-sort A () (Array {word} {word})) (declare-const a0 A) {words} {stores} {reads}"
        ),
    ];
    for script in &scripts {
        for format in ["dimacs", "aiger", "qdimacs", "qcir"] {
            let run = capped(&["translate", "--to", format], script);
            assert!(run.status == 1 && run.stderr.contains("would"), "{format}: {}", run.stderr);
        }
    }
    for engine in ["eager", "lazy", "bdd", "qi", "wide"] {
        assert_eq!(capped(&["solve", "--engine", engine], &scripts[0]).stdout, "unknown\n");
    }
}
