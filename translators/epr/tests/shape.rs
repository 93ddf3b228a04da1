//! The size and the form of the clauses.

use itertools::Itertools;

use super::{STYLES, apply, parse, text_of, translate};
use crate::support::{Signature, signatures, word};
use crate::{Carry, Op, Simplify};

fn over_words(width: u64, assertion: &str, carry: Carry) -> String {
    let declare = |name| format!("(declare-const {name} (_ BitVec {width}))");
    text_of(&format!("{} (assert {assertion})", ["x", "y"].map(declare).concat()), carry)
}

/// The literals of each clause.
fn clauses(text: &str) -> impl Iterator<Item = &str> {
    text.lines().filter_map(|line| line.split_once(",axiom,")?.1.strip_suffix(")."))
}

#[test]
fn ripple_inlines_definitions_and_keeps_one_polarity() {
    let text = over_words(4, "(= (bvand x y) #x0)", Carry::Ripple);
    assert!(text.ends_with("one(l)).\ncnf(c1,axiom,~x0(A,B)|~x1(A,B)).\n"), "{text}");
}

#[test]
fn no_clause_comes_twice_and_ripple_is_shorter() {
    for assertion in ["(distinct (bvadd x y) (bvadd y x))", "(bvslt (bvmul x y) (bvudiv x y))"] {
        let [tree, ripple] = STYLES.map(|carry| over_words(8, assertion, carry));
        assert!(ripple.len() < tree.len());
        for text in [tree, ripple] {
            let literals = |clause: &str| clause.split('|').sorted().join("|");
            assert!(clauses(&text).map(literals).all_unique(), "{text}");
        }
    }
}

#[test]
fn no_clause_of_the_tree_style_has_more_variables_than_its_operator_has_indices() {
    for (width, digits) in [(29, 5), (1000, 10), ((1 << 20) - 3, 20)] {
        for (term, indices) in [
            ("(bvsub x y)", 1),
            ("(bvmul x y)", 2),
            ("(bvudiv x y)", 2),
            ("(bvurem x (_ bv11 W))", 2),
            ("(bvmul x (_ bv91 W))", 1),
            ("(bvashr x y)", 1),
            ("(bvshl x (_ bv11 W))", 1),
            ("((_ rotate_left 11) x)", 1),
            ("((_ sign_extend 11) ((_ extract V 11) x))", 1),
        ] {
            let term = term.replace('W', &width.to_string()).replace('V', &(width - 1).to_string());
            let text = over_words(width, &format!("(bvult y {term})"), Carry::Tree);
            for clause in clauses(&text) {
                let words = clause.split(['(', ',', ')']);
                let variables = words.filter(|word| word.starts_with(char::is_uppercase)).unique();
                assert!(variables.count() <= indices * digits, "{term}: {clause}");
            }
        }
    }
}

#[test]
fn every_operator_is_small_at_a_huge_width() {
    const WIDTH: u64 = (1 << 30) - 3;
    let ones = format!("(bvnot (_ bv0 {WIDTH}))");
    let top = format!("(bvshl (_ bv1 {WIDTH}) (_ bv{} {WIDTH}))", WIDTH - 1);
    let plain = signatures(2).into_iter().filter(|s| Op::PLAIN.contains(&s.op));
    let plain = plain.filter(|s| s.arguments.iter().all(|&sort| sort == word(2)));
    let on_variables =
        |s: Signature| format!("({} {})", s.op, ["x", "y", "x"][..s.arguments.len()].join(" "));
    let mut terms = plain.map(on_variables).unique().collect_vec();
    terms.push(format!("(bvsmod {top} {ones})"));
    let odd = 0x1555_5555;
    let extract = Op::Extract { high: WIDTH - 2, low: odd };
    let indexed = [extract, Op::RotateLeft(odd), Op::SignExtend(odd), Op::Repeat(3)];
    terms.extend(indexed.map(|op| format!("({op} x)")));
    terms.push(format!("((_ repeat {}) ((_ extract 10 0) x))", WIDTH / 11));
    for (term, carry) in terms.iter().cartesian_product(STYLES) {
        let declare = |name| format!("(declare-const {name} (_ BitVec {WIDTH}))");
        let mut formula =
            parse(&format!("{} {} (assert (= {term} {term}))", declare("x"), declare("y")));
        let term_id = formula.terms.args(formula.assertions[0])[0];
        let result = formula.declare_const("result", formula.terms.sort(term_id));
        formula.assertions[0] = apply(&mut formula, Op::Distinct, &[term_id, result]);
        let bytes = translate(&formula, Simplify::None, carry).len();
        assert!(bytes < 2 << 20, "{term} takes {bytes} bytes with {carry:?}");
    }
}

#[test]
fn a_sum_and_a_product_take_half_the_bytes_of_the_paper() {
    for (width, paper_kb) in [(1 << 7, 8), (1 << 9, 11), (1 << 11, 13)] {
        let script = format!(
            "(declare-const x (_ BitVec {width})) (declare-const y (_ BitVec {width}))
             (assert (distinct (bvadd x y) (bvmul x y)))"
        );
        let bytes = text_of(&script, Carry::Ripple).len();
        assert!(bytes <= paper_kb * 1000 / 2, "{bytes} bytes at width {width}");
    }
}
