//! Each prover's way to write a model, and the ways in which one can be damaged.

use super::{Interpretation, ModelError};
use crate::budget::Budget;

const CVC5_DIGITS: &str = "(define-fun o () U (as @2 U)) (define-fun l () U (as @0 U))";

fn framed(model: &str) -> String {
    format!("% SZS output start FiniteModel for a\n{model}\n% SZS output end FiniteModel for a\n")
}

/// The atoms of `p` from `p(o,...,o)` up, with `-` for those that are left out.
fn atoms(answer: &str, arity: usize) -> Result<String, ModelError> {
    let mut model = Interpretation::read(answer, Budget::unlimited())?.expect("there is a model");
    let relation = model.relation("p", arity)?;
    let atom = |number: usize| {
        let digits: Vec<bool> = (0..arity).rev().map(|digit| number >> digit & 1 == 1).collect();
        relation.truth(&digits).map_or('-', |truth| if truth { '1' } else { '0' })
    };
    Ok((0..1 << arity).map(atom).collect())
}

#[test]
fn tables_are_read_at_the_elements_that_the_digits_denote() {
    for (model, arity, expected) in [
        ("tff(t,type,p: ($i * $i) > $o). tff(p,axiom,p(o,l) & ~p(l,o) & ~p(l,l)).", 2, "-100"),
        ("tff(p,axiom,\n% p(o) undefined in model\n% p(l) undefined in model\n).tff(q,axiom,q).", 1, "--"),
        ("tff(p_definition,axiom,~p).", 0, "0"),
        ("tff(d,axiom,! [X:$i] : (X = o | X = l | X = fmb_$i_3)). tff(e,axiom,o != l & l != fmb_$i_3).
          tff(p,axiom,~p(o) & p(l) & p(fmb_$i_3)).", 1, "01"),
        ("tff(d,axiom,! [X:$i] : (X = o)). tff(l,axiom,l = o). tff(p,axiom,p(o,o)).", 2, "1111"),
        ("tff(p,axiom,p('e 1') & ~p(e2)). tff(l,axiom,l = e2). tff(o,axiom,o = 'e 1').", 1, "10"),
    ] {
        assert_eq!(atoms(&framed(model), arity).as_deref(), Ok(expected), "{model}");
    }
}

#[test]
fn definitions_are_read_in_both_polarities() {
    for (definition, expected) in [
        ("p(X_$i,Y) <=> ((X_$i=o & Y=l) | (X_$i=l & Y=l))", "0101"),
        ("~(p(X_$i,Y)) <=> ((X_$i=o) & (Y!=o))", "1011"),
        ("p(X_$i,Y) <=> $false", "0000"),
        ("~(p(X_$i,Y)) <=> $false", "1111"),
        ("p(X_$i,Y) <=> (Y=X_$i)", "1001"),
        ("p(X_$i,Y) <=> (! [Z] : (X_$i!=Z | Y!=Z))", "0110"),
        ("p(X_$i,Y) <=> (? [Z] : (Y=Z & Z!=o))", "0101"),
        ("p(X_$i,Y) <=> (X_$i=other)", "0000"),
        ("p(X_$i,Y) <= (X_$i=l)", "--11"),
        ("~(p(X_$i,Y)) <= ((  ))", "0000"),
    ] {
        let model = format!("fof(lit_def,axiom,(! [X_$i,Y] : ({definition}))).");
        assert_eq!(atoms(&framed(&model), 2).as_deref(), Ok(expected), "{definition}");
    }
}

#[test]
fn functions_are_read_with_and_without_szs_lines() {
    for (body, expected) in [
        ("true", "1111"),
        ("(and (= (as @2 U) $x) (= (as @0 U) $y))", "0100"),
        ("(or (= $x $y) (= @1 $x) (not (= @2 $y)))", "1101"),
        ("(ite (= @0 $x) (= @2 $y) false)", "0010"),
        ("(let ((_a (= @0 $x)) (_b |$y|)) (let ((_c (= _b @0))) (= _a _c)))", "1001"),
    ] {
        let model = format!(
            "(\n; cardinality of U is 3\n(declare-fun @1 () U)
             (define-fun $$utr ((n U)) Real (ite (= @0 n) 1.0 (- 2.0)))
             (define-fun p (($x U) ($y U)) Bool {body}) {CVC5_DIGITS})"
        );
        for answer in [framed(&model), format!("sat\n{model}")] {
            assert_eq!(atoms(&answer, 2).as_deref(), Ok(expected), "{answer}");
        }
    }
}

#[test]
fn a_saturated_set_is_no_model() {
    for answer in [
        "% SZS status Satisfiable\n",
        "% # SZS output start Saturation.\ncnf(u1,axiom,p(o)).\n% # SZS output end Saturation.\n",
        "sat\n(error \"no model\")\n",
    ] {
        assert!(matches!(Interpretation::read(answer, Budget::unlimited()), Ok(None)), "{answer}");
    }
}

#[test]
fn a_model_that_is_cut_off_anywhere_is_refused() {
    let table = framed("tff(p,axiom,p(o) & ~p(l)).");
    let functions = format!("sat\n({CVC5_DIGITS} (define-fun p ((x U)) Bool (= x @0)))");
    for (answer, last) in [(&table, table.find(" end").unwrap()), (&functions, functions.len())] {
        for length in answer.find('\n').unwrap() + 2..last {
            let outcome = atoms(&answer[..length], 1);
            assert!(matches!(outcome, Err(ModelError::CutOff(_))), "{length}: {outcome:?}");
        }
    }
}

#[test]
fn damage_is_named() {
    for (model, complaint) in [
        ("", "defines no predicate"),
        ("tff(p,axiom,p(o) &", "line 3, column 1 of the answer: the model is cut off"),
        ("tff(p,axiom,p(o) ~p(l)).", "line 2, column 18 of the answer: expected `)`, `&`"),
        ("tff(p,axiom,p(o) | p(l)).", "no definition"),
        ("fof(p,axiom,! [X] : (p(X) <=> q(X))).", "no definition"),
        ("tff(p,axiom,p(o,l)).", "gives `p` 2 arguments, and the encoded file 1"),
        ("tff(p,axiom,p(o) & ~p(o)).", "both true and false"),
        ("tff(l,axiom,l = o). tff(p,axiom,p(o) & ~p(l)).", "both true and false"),
        ("tff(l,axiom,l = o). tff(one,axiom,one(o)).", "`one` must hold of `l`, and not of `o`"),
        ("fof(p,axiom,! [X] : (p(X) <=> Y=o)).", "nothing binds"),
        ("((define-fun p ((x U)) Bool (not x)))", "`not` has the wrong arguments"),
        ("((define-fun p ((x U)) Bool x))", "not of the declared sort"),
    ] {
        let error = atoms(&framed(model), 1).unwrap_err().to_string();
        assert!(error.contains(complaint), "{model}: {error}");
    }
}

#[test]
fn depth_costs_no_stack() {
    let (open, close) = ("(not ".repeat(50_000), ")".repeat(50_000));
    let function = format!("({CVC5_DIGITS} (define-fun p ((x U)) Bool {open}(= x @0){close}))");
    let formula = format!("fof(p,axiom,! [X] : (p(X) <=> {}X=l{close})).", "~(".repeat(50_000));
    for model in [function, formula] {
        assert_eq!(atoms(&framed(&model), 1).as_deref(), Ok("01"));
    }
}
