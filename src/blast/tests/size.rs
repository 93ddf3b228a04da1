//! How large circuits are, and which are refused.

use super::parse;
use crate::blast::{Basis, BlastError, Blaster, Netlist, estimate};
use crate::budget::Budget;
use crate::{
    Answer, Formula, GiveUp, Simplify, SolveOptions, Target, TranslateError, TranslateOptions,
};

/// Asserts that `term`, over `x` and `y`, equals `z`.
fn equation(width: u64, term: &str) -> Formula {
    let declare = |name| format!("(declare-const {name} (_ BitVec {width}))");
    parse(&format!("{} (assert (= z {term}))", ["x", "y", "z"].map(declare).concat()))
}

fn gates(term: &str) -> usize {
    let netlist = Netlist::new(&equation(64, term), Basis::Rich, &Budget::unlimited()).unwrap();
    let aig = netlist.aig();
    aig.cone(netlist.output()).filter(|&node| !aig.gate(node).operands().is_empty()).count()
}

#[test]
fn special_operands_give_small_circuits() {
    let (sum, product, quotient) =
        (gates("(bvadd x y)"), gates("(bvmul x y)"), gates("(bvudiv x y)"));
    for constant in ["#xffffffffffffffff", "#xfffffffffffffff8", "#x00000000ffffffff"] {
        assert!(gates(&format!("(bvmul x {constant})")) <= sum, "{constant}");
        assert!(gates(&format!("(bvmul {constant} x)")) <= sum, "{constant}");
    }
    assert!(gates("(bvmul x #xfffffffffffffff9)") <= sum);
    assert!(gates("(bvmul x x)") < product * 6 / 10);
    for extend in ["zero_extend", "sign_extend"] {
        let [x, y] = ["x", "y"].map(|word| format!("((_ {extend} 56) ((_ extract 7 0) {word}))"));
        assert!(gates(&format!("(bvmul {x} {y})")) < product / 10, "{extend}");
    }
    assert!(gates("(bvudiv x (_ bv10 64))") < quotient / 8);
}

#[test]
fn products_commute_in_the_graph() {
    let mut formula = equation(16, "(bvsub (bvmul x y) (bvmul y x))");
    formula.lower();
    let netlist = Netlist::new(&formula, Basis::Rich, &Budget::unlimited()).unwrap();
    assert_eq!(netlist.aig().cone(netlist.output()).count(), 16 + 15);
}

#[test]
fn estimates_are_within_a_factor_of_two() {
    for op in ["bvadd", "bvmul", "bvurem", "bvshl", "bvxor"] {
        let formula = equation(64, &format!("({op} x y)"));
        let mut blaster = Blaster::new(Basis::Rich, u64::MAX);
        blaster.blast(&formula.terms, &formula.assertions, &Budget::unlimited()).unwrap();
        let terms = formula.terms.postorder(&formula.assertions);
        let estimate: u128 = terms.iter().map(|&term| estimate::gates(&formula.terms, term)).sum();
        let nodes = blaster.aig().node_count() as u128;
        assert!((nodes / 2..=2 * nodes).contains(&estimate), "{op}: {estimate} for {nodes}");
    }
}

#[test]
fn a_refusal_builds_nothing() {
    let formula = equation(1024, "(bvmul x y)");
    let mut blaster = Blaster::new(Basis::Rich, 1 << 20);
    let refusal = blaster.blast(&formula.terms, &formula.assertions, &Budget::unlimited());
    assert!(matches!(refusal, Err(BlastError::TooLarge { estimate, .. }) if estimate < 1 << 22));
    assert_eq!(blaster.aig().node_count(), 1);
}

#[test]
fn huge_jobs_are_refused_with_a_pointer_to_epr() {
    let unused = parse("(declare-const x (_ BitVec 4294967296))");
    let options = TranslateOptions { simplify: Simplify::None, ..Default::default() };
    for formula in [equation(1 << 14, "(bvmul x y)"), equation(1 << 48, "(bvudiv x y)"), unused] {
        for target in [Target::Dimacs, Target::Aiger, Target::Aag] {
            let mut out = Vec::new();
            let error = formula.translate(target, &options, &mut out).unwrap_err();
            assert!(matches!(error, TranslateError::TooLarge(why) if why.contains("--to epr")));
            assert!(out.is_empty());
        }
    }
    let options = SolveOptions {
        simplify: Simplify::None,
        engine: crate::Engine::Eager,
        ..Default::default()
    };
    let answer = equation(1 << 14, "(bvmul x y)").solve(&options).answer;
    assert!(matches!(answer, Answer::Unknown(GiveUp::Memory)));
}
