use serde_json::Value;

use crate::{HOSTILE, Scratch, bvx, command, eventually, json, output};

/// Two files that state their answers, and one that does not.
fn benchmarks(scratch: &Scratch) -> String {
    scratch.file("set/a.smt2", "(set-info :status sat) (check-sat)");
    scratch.file("set/b.smt2", "(set-info :status unsat) (assert false) (check-sat)");
    scratch.file("set/deep/c.smt2", "(check-sat)");
    scratch.path("set")
}

fn report(arguments: &[&str]) -> Value {
    json(&output(&[&["bench", "--format", "json"], arguments].concat(), ""))
}

fn totals<const N: usize>(report: &Value, solver: &str, fields: [&str; N]) -> [f64; N] {
    let mut scores = report["solvers"].as_array().unwrap().iter();
    let score = scores.find(|score| score["solver"] == solver).unwrap();
    fields.map(|field| score[field].as_f64().unwrap())
}

#[test]
fn wrong_and_disputed_answers_are_flagged_and_not_counted() {
    let scratch = Scratch::new();
    let set = benchmarks(&scratch);
    let arguments = [&set, "--engine", "auto", "--solver", "no=sh -c 'echo unsat'", "-j", "2"];
    let (report, fields) = (report(&arguments), ["solved", "unique", "wrong", "disputed"]);
    assert_eq!(totals(&report, "bvx", fields), [2.0, 1.0, 0.0, 1.0]);
    assert_eq!(totals(&report, "no", fields), [1.0, 0.0, 1.0, 1.0]);
    let table = output(&[&["bench"], &arguments[..]].concat(), "");
    assert!(table.contains(&format!("WRONG: no says unsat on {set}/a.smt2, which states sat")));
}

#[test]
fn a_solver_sees_neither_the_status_nor_the_name() {
    let scratch = Scratch::new();
    let set = benchmarks(&scratch);
    scratch.file("set/d.p", "% Status : Unsatisfiable\ncnf(c,axiom,$false).\n");
    let spy = format!("spy=sh -c '(cat $0; basename $0) >> {}; echo unsat'", scratch.path("seen"));
    assert_eq!(totals(&report(&[&set, "--solver", &spy]), "spy", ["solved", "wrong"]), [3.0, 1.0]);
    let expected = " (check-sat)problem.smt2\n (assert false) (check-sat)problem.smt2\n\
                    cnf(c,axiom,$false).\nproblem.p\n(check-sat)problem.smt2\n";
    assert_eq!(scratch.read("seen"), expected);
}

#[test]
fn an_unsolved_file_costs_twice_the_timeout() {
    let scratch = Scratch::new();
    let report =
        report(&[&benchmarks(&scratch), "--solver", "slow=sh -c 'sleep 100'", "--timeout", "0.05"]);
    assert_eq!(totals(&report, "slow", ["solved", "timeout"]), [0.0, 3.0]);
    assert!((totals(&report, "slow", ["par2"])[0] - 0.1).abs() < 1e-9);
}

#[test]
fn a_killed_campaign_resumes_where_it_stopped() {
    let scratch = Scratch::new();
    let (set, results) = (benchmarks(&scratch), scratch.path("runs"));
    // It hangs on its second call only.
    let solver = format!(
        "s=sh -c 'echo >> {0}; test $(wc -l < {0}) = 2 && exec sleep 100; echo unknown'",
        scratch.path("calls")
    );
    let arguments = [&set, "--solver", &solver, "--results", &results, "--timeout", "100"];
    let mut child =
        command(&["bench"]).args(arguments).env("TMPDIR", scratch.path("")).spawn().unwrap();
    eventually("the second run starts", || scratch.line_count("calls") == 2);
    child.kill().unwrap();
    child.wait().unwrap();
    let first = scratch.read("runs");
    assert_eq!(first.lines().count(), 1);
    scratch.file("runs", &format!("{first}{}", &first[..40]));

    for _ in 0..2 {
        assert_eq!(totals(&report(&arguments), "s", ["unknown"]), [3.0]);
        assert_eq!(scratch.line_count("calls"), 4);
    }
}

#[test]
fn results_of_another_campaign_are_refused() {
    let scratch = Scratch::new();
    let (set, results) = (benchmarks(&scratch), scratch.path("runs"));
    let refusal = |flags: &[&str]| {
        let run = bvx(&[&["bench", &set, "--results", &results], flags].concat(), "");
        assert_eq!(run.status, 1);
        run.stderr
    };
    report(&[&set, "--results", &results]);
    assert!(refusal(&["--timeout", "3"]).contains("a timeout of 10 s"));
    assert!(refusal(&["--solver", "bvx=true"]).contains("ran `bvx` as"));
    assert!(refusal(&["--solver", "new=no-such-solver"]).contains("cannot run"));
    scratch.file("set/a.smt2", "; changed");
    assert!(refusal(&[]).contains("saw another"));
    scratch.file("runs", "my notes");
    assert!(refusal(&[]).contains("runs:1: not a result"));
    assert_eq!(scratch.read("runs"), "my notes");
}

#[test]
fn shards_partition_the_files_and_merge() {
    let scratch = Scratch::new();
    let set = benchmarks(&scratch);
    let [one, two, all] = ["one", "two", "all"].map(|name| scratch.path(name));
    assert_eq!(report(&[&set, "--shard", "1/2", "--results", &one])["files"], 2);
    assert_eq!(report(&[&set, "--shard", "2/2", "--results", &two])["files"], 1);
    assert_eq!(report(&[&set, "--shard", "9/9", "--plot", &scratch.path("plot")])["files"], 0);
    let merged = report(&["--merge", &one, &two, &one, "--results", &all]);
    assert_eq!(totals(&merged, "bvx", ["solved", "missing"]), [3.0, 0.0]);
    assert_eq!(report(&["--merge", &all]), merged);
    assert_eq!(bvx(&["bench", &set, "--shard", "0/2"], "").status, 2);
}

#[test]
fn hostile_names_stay_text() {
    let scratch = Scratch::new();
    let file = scratch.file(HOSTILE, "(set-info :status sat)");
    let (solver, results) = (format!("{HOSTILE}=sh -c 'echo unsat'"), scratch.path("runs"));
    let run = &report(&[&file, "--solver", &solver, "--results", &results])["runs"][0];
    assert!(run["file"] == file && run["solver"] == HOSTILE);

    let merge = ["bench", "--merge", &results, "--plot", &scratch.path("plot"), "--format"];
    let table = output(&[&merge[..], &["table"]].concat(), "");
    assert!(table.lines().count() == 5 && !table.contains('\u{1b}'), "{table}");

    let text = output(&[&merge[..], &["csv"]].concat(), "");
    let rows: Vec<_> = csv::Reader::from_reader(text.as_bytes()).into_records().collect();
    assert_eq!(rows.len(), 1);
    assert_eq!(&rows[0].as_ref().unwrap()[0], r#"'@A1<b>&",\n\u{1b}"#);
    assert!(scratch.read("plot").contains(r"@A1&lt;b&gt;&amp;&quot;,\n\u{1b}"));
}
