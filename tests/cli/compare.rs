use crate::{HOSTILE, Scratch, bvx, json, output};

#[test]
fn counts_are_those_of_the_translations() {
    let file = "samples/average.smt2";
    let arguments = ["compare", file, "--to", "dimacs,epr-ripple", "--format", "json"];
    let report = json(&output(&arguments, ""));
    assert_eq!(report["bvx_compare"], 1);
    let (cnf, epr) = (&report["sizes"][2], &report["sizes"][3]);

    let text = output(&["translate", file, "--to", "dimacs"], "");
    assert_eq!(cnf["bytes"], text.len());
    assert!(text.contains(&format!("\np cnf {} {}\n", cnf["variables"], cnf["clauses"])));
    let text = output(&["translate", file, "--to", "epr", "--carry", "ripple"], "");
    assert_eq!(epr["bytes"], text.len());
    assert_eq!(epr["clauses"], text.matches("\ncnf(").count());
}

#[test]
fn ground_instances_are_two_to_the_variables_of_each_clause() {
    let script = "(declare-const x (_ BitVec 16)) (assert (= x #x0000))";
    let arguments = ["compare", "--to", "epr-ripple,dimacs", "--simplify", "none"];
    let report = json(&output(&[&arguments[..], &["--format", "json"]].concat(), script));
    // `~one(o)`, `one(l)`, and `~x0(A,B,C,D)`.
    assert_eq!(report["sizes"][0]["ground_instances"], 18.0);
    assert!(report["sizes"][1]["ground_instances"].is_null());
}

#[test]
fn succinct_files_are_measured_at_any_width() {
    let family = ["compare", "--family", "midpoint,addmul", "--width", "2^30-3", "--succinct"];
    let flags = ["--to", "qdimacs", "--simplify", "none", "--format", "json"];
    let sizes = &json(&output(&[&family[..], &flags].concat(), ""))["sizes"];
    assert!(sizes[0]["succinct"] == true && sizes[0]["bytes"].as_u64().unwrap() < 1 << 20);
    assert_eq!(sizes[1]["outcome"], "unsupported");
}

#[test]
fn the_diagram_of_a_cube_has_a_node_for_each_bit() {
    let script = "(declare-const x (_ BitVec 8)) (assert (bvult x #x08))";
    let size = &json(&output(&["compare", "--to", "bdd", "--format", "json"], script))["sizes"][0];
    assert!(size["clauses"] == 5 && size["variables"] == 5 && size["bytes"].is_null(), "{size}");
}

#[test]
fn a_cell_without_a_count_says_why() {
    let cell = |family, width, to| {
        let flags = ["--timeout", "0.05", "--simplify", "none", "--format", "json"];
        let arguments =
            [&["compare", "--family", family, "--width", width, "--to", to], &flags[..]];
        let size = &json(&output(&arguments.concat(), ""))["sizes"][0];
        assert!(size["bytes"].is_null() && size["clauses"].is_null());
        size["outcome"].clone()
    };
    assert_eq!(cell("addmul", "2^30", "dimacs"), "too-large");
    assert_eq!(cell("addmul", "64", "bdd"), "timeout");
    assert_eq!(cell("ranking", "4", "aiger"), "unsupported");
}

#[test]
fn a_hostile_name_stays_text_and_a_bad_file_stops_nothing() {
    let scratch = Scratch::new();
    let (good, bad) = (scratch.file(HOSTILE, ""), scratch.file("bad", "("));
    let run =
        bvx(&["compare", &bad, &good, "--format", "json", "--plot", &scratch.path("plot")], "");
    assert_eq!(run.status, 1);
    assert_eq!(json(&run.stdout)["sizes"][0]["formula"], good);
    assert!(scratch.read("plot").contains("<circle"));
    assert!(!output(&["compare", &good], "").contains('\u{1b}'));
}
