//! The reader against a search over small structures, and its refusals.

use std::fs;

use fastrand::Rng;
use itertools::Itertools;

use crate::budget::Budget;
use crate::lower::sorts;
use crate::support::{Sentences, Shape, Vocabulary, is_satisfiable, random_formula};
use crate::translators::tests::functions::{random_formula_with_calls, truth_table};
use crate::translators::tests::{at, translate};
use crate::workbench::Language;
use crate::{Answer, Engine, Formula, ScriptError, Simplify, SolveOptions, Target, TptpProblem};

fn read(text: &str) -> Result<Formula, ScriptError> {
    Formula::parse_tptp("test.p", text.as_bytes())
}

fn solve(formula: Formula) -> bool {
    solve_with(formula, Engine::Auto)
}

fn solve_with(mut formula: Formula, engine: Engine) -> bool {
    match formula.solve(&SolveOptions { engine, ..Default::default() }).answer {
        Answer::Unknown(why) => panic!("{why}"),
        answer => matches!(answer, Answer::Sat(_)),
    }
}

/// The answer by matching, through growing sizes, and from the one formula over words.
fn answers_for(text: &str) -> [bool; 3] {
    let words = Language::Tptp.parse("test.p", text.as_bytes()).unwrap();
    [solve(read(text).unwrap()), solve_with(read(text).unwrap(), Engine::Qi), solve(words)]
}

fn problem(clauses: &[&str]) -> String {
    clauses.iter().map(|clause| format!("cnf(c, axiom, {clause}).\n")).collect()
}

const TERMS: [&str; 5] = ["a", "b", "c", "X", "Y"];

/// A sign, and `p` of one term or the equation of two.
type Literal = (bool, usize, Option<usize>);

/// Tries each domain of up to three elements, each meaning of the constants and each of `p`.
fn has_model(clauses: &[Vec<Literal>]) -> bool {
    let tuples =
        |size: usize, length| std::iter::repeat_n(0..size, length).multi_cartesian_product();
    (1..=3).any(|size| {
        tuples(size, 3).cartesian_product(0..1 << size).any(|(constants, p)| {
            tuples(size, 2).all(|variables| {
                let values = [&constants[..], &variables].concat();
                let holds = |&(sign, left, right): &Literal| {
                    sign == right.map_or(p >> values[left] & 1 == 1, |r| values[left] == values[r])
                };
                clauses.iter().all(|clause| clause.iter().any(holds))
            })
        })
    })
}

#[test]
fn random_clauses_with_equality_keep_their_answers() {
    let mut answers = [0; 2];
    for seed in 0..120 {
        let mut rng = Rng::with_seed(seed);
        let mut clause = |_| {
            let length = rng.u8(1..=3);
            let literal = |_| {
                let right = rng.bool().then(|| rng.usize(..5));
                (rng.bool() && (right.is_none() || seed % 3 > 0), rng.usize(..5), right)
            };
            (0..length).map(literal).collect_vec()
        };
        let clauses = (0..4).map(&mut clause).collect_vec();
        let literal = |&(sign, left, right): &Literal| match right {
            Some(right) => {
                format!("{} {} {}", TERMS[left], if sign { "=" } else { "!=" }, TERMS[right])
            }
            None => format!("{}p({})", if sign { "" } else { "~" }, TERMS[left]),
        };
        let text: String =
            clauses.iter().map(|c| problem(&[&c.iter().map(literal).join(" | ")])).collect();
        let answer = has_model(&clauses);
        assert_eq!(answers_for(&text), [answer; 3], "{text}");
        answers[usize::from(answer)] += 1;
    }
    assert!(answers.iter().all(|&count| count >= 15), "{answers:?}");
}

#[test]
fn random_formulas_mean_what_they_do_in_smtlib() {
    let mut answers = [0; 2];
    for seed in 0..400 {
        let sentences = Sentences::random(seed, Vocabulary::OneSort);
        let text = sentences.tptp();
        let mut formula = match read(&text) {
            Ok(formula) => formula,
            Err(error) => {
                assert!(error.cause().contains("outside EPR"), "{error}");
                continue;
            }
        };
        let answer = solve(formula.clone());
        let script = sentences.script();
        assert_eq!(answer, solve(Formula::parse("", script.as_bytes()).unwrap()), "{text}");
        assert!(answer || !sentences.has_small_model(), "{text}");
        // What the reader lets through has a small model.
        assert!(sorts::reduce(&mut formula, &Budget::unlimited()).is_ok(), "{text}");
        answers[usize::from(answer)] += 1;
    }
    assert!(answers.iter().all(|&count| count >= 25), "{answers:?}");
}

#[test]
fn conjectures_are_denied_together() {
    for (text, is_satisfiable) in [
        ("fof(a,axiom,p). fof(c,conjecture,p).", false),
        ("fof(a,axiom,p). fof(c,conjecture,p). fof(d,conjecture,q).", true),
        ("fof(a,axiom,a=b). fof(c,conjecture,f(f(a))=f(f(b))).", false),
        ("fof(c,conjecture,![X]:?[Y]:(p(X)=>p(Y))).", false),
        ("fof(c,conjecture,![X,Y]:(f(X)=f(Y)=>X=Y)).", true),
        ("fof(c,conjecture-goal,![X]:(p(X)|?[X]:~p(X))).", false),
    ] {
        assert!(TptpProblem::parse("", text.as_bytes()).unwrap().has_conjecture);
        assert_eq!(answers_for(text), [is_satisfiable; 3], "{text}");
    }
}

#[test]
fn equality_can_limit_the_domain_to_any_size() {
    let three = "X = a | X = b | X = c";
    for (clauses, expected) in [
        (&[three, "a != b", "b != c", "a != c"][..], true),
        (&[three, "d != e", "e != f", "d != f"], true),
        (&[three, "d != e", "e != f", "d != f", "g != d", "g != e", "g != f"], false),
        (&["X = Y", "p(a) | p(b) | p(c)"], true),
        (&["X = Y", "p(a)", "~p(b)"], false),
        (&["X = Y"], true),
        (&["X != Y"], false),
        (&["\"a\" = \"b\""], false),
        (&["a = \"a\"", "b = \"b\"", "'a' != a | $false | ~ $true | a != b"], true),
        (&["(p(a) | (q))", "~ ('p'(X))", "~q"], false),
        (&[], true),
    ] {
        let text =
            format!("% A file may have no clauses, but is never empty.\n{}", problem(clauses));
        assert_eq!(answers_for(&text), [expected; 3], "{clauses:?}");
    }
}

#[test]
fn written_clauses_keep_their_answer_when_read_back() {
    let shape =
        Shape { max_width: 3, declared_bits: 6, bound_bits: 2, depth: 2, max_assertions: 3 };
    for seed in 0..25 {
        let (plain, calling) = (random_formula(seed, &shape), random_formula_with_calls(seed, 2));
        for (expected, formula) in
            [(is_satisfiable(&plain), plain), (truth_table(&calling).contains(&true), calling)]
        {
            let text = translate(&formula, Target::Epr, &at(Simplify::None)).unwrap();
            assert_eq!(solve(read(&text).unwrap()), expected, "{text}");
        }
    }
}

#[test]
fn comments_and_annotations_are_skipped() {
    let text = "\u{feff}% é\r\n# E\n/* cnf( */ cnf(1, negated_conjecture-from(a, [b]), p(a), \
                inference(r, [status(thm), $fof(![X]: ~q(f(X)))], ['a).', -1.5, \"]\"])). % end";
    let formula = read(text).unwrap();
    let names = formula.declared().iter().map(|&symbol| formula.terms().name(symbol));
    assert_eq!(names.collect_vec(), ["a", "p"]);
}

#[test]
fn refusals_have_a_place_and_a_cause() {
    let (nest, annotation) = ("(".repeat(100_000), "[".repeat(100_000));
    for (text, column, cause) in [
        ("cnf(c,axiom,p(f(X))).", 15, "`f` is a function symbol"),
        ("cnf(c,axiom,f(X)=b).", 13, "`f` is a function symbol"),
        ("cnf(c,axiom,p(1)).", 15, "`1` is an interpreted symbol"),
        ("cnf(c,axiom,$less(a,b)).", 13, "`$less` is an interpreted symbol"),
        ("cnf(c,conjecture,p).", 7, "`negated_conjecture`"),
        ("cnf(c,type,p).", 7, "expected a role"),
        ("tff(c,axiom,p).", 1, "`tff` is not read"),
        ("fof(c,axiom,p(X)).", 15, "no quantifier binds `X`"),
        ("fof(c,axiom,![X]:?[Y]:p(X,Y)).", 18, "depends on the universal `X`"),
        ("fof(c,conjecture,?[X]:p(f(X))).", 25, "`f` is a function symbol"),
        ("fof(c,axiom,q<=>?[X]:![Y]:p(X,Y)).", 22, "outside EPR"),
        ("fof(c,axiom,p&q|r).", 16, "`|` after `&` needs brackets"),
        ("fof(c,axiom,p=>q=>r).", 17, "needs brackets"),
        ("cnf(c,axiom,p&q).", 14, "expected `|`"),
        ("cnf(c,axiom,X).", 14, "expected `=`"),
        ("cnf(c,axiom,p(a)|p).", 18, "arity 0 here, but 1"),
        ("cnf(c,axiom,p(p)).", 13, "both a predicate and a constant"),
        ("include('missing.ax').", 9, "cannot find `missing.ax`"),
        ("(assert true)", 1, "expected `cnf`"),
        ("/* é", 1, "never ends"),
        (&format!("cnf(c,axiom,{nest}"), 10_014, "brackets are open"),
        (&format!("cnf(c,axiom,p,{annotation}"), 10_015, "brackets are open"),
        (&format!("cnf(c,axiom,{}", "p(".repeat(100_000)), 20_015, "brackets are open"),
    ] {
        let error = read(&format!("% first\n{text}\n")).unwrap_err();
        let place = error.location().map(|place| (place.line(), place.column()));
        assert!(place == Some((2, column)) && error.cause().contains(cause), "{error}");
    }
}

#[test]
fn input_that_is_cut_off_anywhere_is_refused() {
    for text in [
        "cnf('a b',axiom,(~p(X,\"o\")|X!=a|$false),file('f',[12])).",
        "fof(1,axiom-x,![X,Y]:(p(X,f(a))<~>~(q<=X=Y))).",
    ] {
        assert!(read(text).is_ok());
        assert!((1..text.len()).all(|end| read(&text[..end]).is_err()));
    }
}

#[test]
fn depth_costs_no_stack() {
    let (open, close) = ("(q|![X]:~~".repeat(5000), ")".repeat(5000));
    let text = format!("fof(c,axiom,{}{open}p(X){close}).", "~~".repeat(50_000));
    assert!(solve(read(&text).unwrap()));
}

#[test]
fn includes_are_found_beside_the_file_and_may_select() {
    let folder = tempfile::tempdir().unwrap();
    let axioms = "include('a.ax'). cnf(yes,axiom,p). cnf(no,axiom,~p).";
    fs::write(folder.path().join("a.ax"), axioms).unwrap();
    fs::write(folder.path().join("bad.ax"), "\ncnf(").unwrap();
    let name = folder.path().join("main.p");
    let read = |text: &str| Formula::parse_tptp(name.to_str().unwrap(), text.as_bytes());
    assert!(!solve(read("include('a.ax').").unwrap()));
    assert!(solve(read("include('a.ax', [yes]).").unwrap()));
    assert!(read("include('a.ax', [maybe]).").unwrap_err().cause().contains("no formula `maybe`"));
    assert!(
        read("include('bad.ax').").unwrap_err().summary().contains("bad.ax:2:5: the input ends")
    );
}
