use crate::{Scratch, bvx, json, output};

#[test]
fn every_listed_family_gets_its_stated_answer() {
    let list = output(&["generate", "--list"], "");
    assert_eq!(list.lines().count(), 12);
    for family in list.lines().filter_map(|line| line.split(' ').next()) {
        for level in ["none", "full"] {
            let script = output(&["generate", family, "--width", "2", "--simplify", level], "");
            let answer = output(&["solve"], &script);
            assert!(script.contains(&format!(":status {})", answer.trim())), "{family}: {answer}");
        }
    }
}

#[test]
fn several_widths_fill_a_folder_and_add_to_its_manifest() {
    let scratch = Scratch::new();
    let folder = scratch.path("set/");
    output(&["generate", "add2n", "--width", "2^19..2^20", "--to", "epr", "-o", &folder], "");
    output(&["generate", "lfsr", "--steps", "2", "--width", "5", "-o", &folder], "");
    let names = ["add2n-1048576.p", "add2n-524288.p", "lfsr-2-5.smt2", "manifest.json"];
    assert_eq!(scratch.listing("set"), names);

    let (manifest, problem) =
        (json(&scratch.read("set/manifest.json")), scratch.read("set/add2n-524288.p"));
    assert_eq!(manifest["bvx_manifest"], 1);
    assert_eq!(manifest["files"]["add2n-524288.p"]["bytes"], problem.len());
    assert_eq!(manifest["files"]["lfsr-2-5.smt2"]["parameters"]["steps"], 2);
    assert!(problem.contains("\n% Status   : Unsatisfiable\n"));
    assert!(
        problem.contains(&format!(
            "Number of clauses     : {:4} (",
            problem.matches("\ncnf(").count()
        ))
    );
}

#[test]
fn a_succinct_file_says_so_in_the_manifest() {
    let scratch = Scratch::new();
    let member = ["generate", "absdiff", "--width", "99", "--to", "epr", "-o", &scratch.path("")];
    output(&[&member[..], &["--succinct"]].concat(), "");
    assert_eq!(json(&scratch.read("manifest.json"))["files"]["absdiff-99.p"]["succinct"], true);
    assert!(scratch.read("absdiff-99.p").contains("\n% succinct\n"));
}

#[test]
fn a_refused_width_does_not_stop_the_rest() {
    let scratch = Scratch::new();
    let run = bvx(
        &["generate", "addmul", "--width", "2^30,4", "--to", "dimacs", "-o", &scratch.path("")],
        "",
    );
    assert!(run.status == 1 && run.stderr.contains("addmul-1073741824: "), "{}", run.stderr);
    assert_eq!(scratch.listing(""), ["addmul-4.cnf", "manifest.json"]);
}

#[test]
fn a_foreign_manifest_is_left_alone() {
    let scratch = Scratch::new();
    scratch.file("manifest.json", "{}");
    assert_eq!(
        bvx(&["generate", "addmul", "--width", "1,2", "-o", &scratch.path("")], "").status,
        1
    );
    assert_eq!(scratch.read("manifest.json"), "{}");
}

#[test]
fn impossible_members_are_bad_usage() {
    for (arguments, complaint) in [
        (&["generate", "mulhs", "--width", "7"][..], "needs an even width"),
        (&["generate", "addmul", "--width", "4", "--steps", "2"], "no parameter `steps`"),
        (&["generate", "addmul", "--width", "4,8"], "-o FOLDER"),
    ] {
        let run = bvx(arguments, "");
        assert!(run.status == 2 && run.stderr.contains(complaint), "{}", run.stderr);
    }
}
