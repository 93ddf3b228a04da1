//! The SMT-LIB text of each family, and why its status holds. No text grows with the width.
//!
//! `mulhs`, `lfsr`, `add2n` and `addmul` follow the descriptions in Kovásznai, Fröhlich and Biere,
//! "BV2EPR"; `fixpoint` and `ranking` the schemes in Wintersteiger, Hamadi and de Moura,
//! "Efficiently Solving Quantified Bit-Vector Formulas"; `itepaths` example 3 of Hadarean et al.,
//! "A Tale of Two Solvers".

use std::num::NonZeroU16;

use itertools::Itertools;

use super::draft::{Draft, extract, word};
use super::{Family, Parameters, linear};
use crate::Width;
use crate::workbench::Status;

/// The error says which widths the family has.
pub(super) fn draft(family: Family, w: u64, own: &Parameters) -> Result<Draft, &'static str> {
    let number = |parameter: Option<NonZeroU16>| parameter.expect("it was filled in").get();
    Ok(match family {
        Family::Mulhs | Family::Add2n if Width::new(2 * w).is_none() => {
            return Err("a width that can be doubled");
        }
        Family::Adder | Family::Midpoint | Family::Overflow if Width::new(w + 1).is_none() => {
            return Err("a width with room for a carry");
        }
        Family::Mulhs if w % 2 == 1 => return Err("an even width"),
        Family::Lfsr | Family::Itepaths if w < 2 => return Err("a width of at least 2"),
        Family::Mulhs => mulhs(w),
        Family::Lfsr => lfsr(w, number(own.steps)),
        Family::Add2n => linear::add2n(w),
        Family::Addmul => addmul(w),
        Family::Fixpoint => fixpoint(w, number(own.steps)),
        Family::Ranking => ranking(w, number(own.stride)),
        Family::Itepaths => itepaths(w, number(own.depth)),
        Family::Adder => linear::adder(w, own.identity.unwrap_or_default()),
        Family::Midpoint => linear::midpoint(w),
        Family::Bisect => linear::bisect(w),
        Family::Absdiff => linear::absdiff(w),
        Family::Overflow => linear::overflow(w),
    })
}

/// Long multiplication with two digits, of which the high ones are signed.
fn mulhs(w: u64) -> Draft {
    let mut draft = Draft::unsat("Can four half-word products miss the high half of a product?");
    let half = w / 2;
    draft.declare(["x", "y"], &word(w));
    draft.define("half", w, format!("(_ bv{half} {w})"));
    draft.define("mask", w, format!("((_ zero_extend {half}) (bvnot (_ bv0 {half})))"));
    for name in ["x", "y"] {
        draft.define(format!("{name}0"), w, format!("(bvand {name} mask)"));
        draft.define(format!("{name}1"), w, format!("(bvashr {name} half)"));
    }
    draft.define("t", w, "(bvadd (bvmul x1 y0) (bvlshr (bvmul x0 y0) half))");
    draft.define("u", w, "(bvadd (bvmul x0 y1) (bvand t mask))");
    draft.define("high", w, "(bvadd (bvadd (bvmul x1 y1) (bvashr t half)) (bvashr u half))");
    let product = format!("(bvmul ((_ sign_extend {w}) x) ((_ sign_extend {w}) y))");
    draft.asserting(format!("(distinct high {})", extract(2 * w - 1, w, &product)))
}

/// A shift can be undone, since the feedback holds the bit that fell out.
fn lfsr(w: u64, steps: u16) -> Draft {
    let mut draft =
        Draft::unsat("Can two shift registers in different states merge with no reset?");
    let (top, tap) = (w - 1, (w - 2) * 7 / 8);
    draft.declare((0..steps).map(|step| format!("reset{step}")), "Bool");
    for register in ["p", "q"] {
        draft.declare((0..=steps).map(|step| format!("{register}{step}")), &word(w));
        for step in 0..steps {
            let (now, next) = (format!("{register}{step}"), format!("{register}{}", step + 1));
            let feedback =
                format!("(bvxor {} {})", extract(top, top, &now), extract(tap, tap, &now));
            let shifted = format!("(concat {} {feedback})", extract(top - 1, 0, &now));
            draft.assert(format!("(= {next} (ite reset{step} (_ bv0 {w}) {shifted}))"));
        }
    }
    let no_reset = (0..steps).map(|step| format!("(not reset{step})")).join(" ");
    draft.asserting(format!("(and (distinct p0 q0) (= p{steps} q{steps}) {no_reset})"))
}

/// 1 + 0 is not 1 * 0.
fn addmul(w: u64) -> Draft {
    let mut draft = Draft::new("QF_BV", Status::Sat, "Can a sum differ from the product?");
    draft.declare(["x", "y"], &word(w));
    draft.asserting("(distinct (bvadd x y) (bvmul x y))")
}

/// A latch takes any input, and an accumulator adds the latch; both start at zero. One step frees
/// the latch and the second the accumulator, so the third is the first to reach nothing new.
fn fixpoint(w: u64, steps: u16) -> Draft {
    let question = "Does a pipeline reach every state of its last step one step sooner?";
    let draft = Draft::new("BV", Status::sat_if(steps >= 3), question);
    let run = |latch: &str, sum: &str, steps: u16| {
        let state = |step| format!("({latch}{step} {0}) ({sum}{step} {0})", word(w));
        let transition =
            |step| format!("\n    (= {sum}{} (bvadd {sum}{step} {latch}{step}))", step + 1);
        let transitions: String = (0..steps).map(transition).collect();
        let start = format!("(= {latch}0 (_ bv0 {w})) (= {sum}0 (_ bv0 {w}))");
        ((0..=steps).map(state).join(" "), start + &transitions)
    };
    let sooner = steps - 1;
    let ((long_states, long_run), (short_states, short_run)) =
        (run("a", "s", steps), run("b", "t", sooner));
    draft.asserting(format!(
        "(forall ({long_states})\n  (=> (and {long_run})\n  (exists ({short_states})\n  \
         (and {short_run}\n    (= b{sooner} a{steps}) (= t{sooner} s{steps})))))"
    ))
}

/// `while x != y { x += stride }`. An odd stride has an inverse, and `(y - x) / stride` counts the
/// rounds left. With an even one, an odd distance stays odd for ever. An unsigned rank needs no
/// lower bound.
fn ranking(w: u64, stride: u16) -> Draft {
    let question = "Does a loop that counts up to a bound have a ranking function?";
    let mut draft = Draft::new("UFBV", Status::sat_if(stride % 2 == 1), question);
    let (sort, stride) = (word(w), u64::from(stride) % (1 << w.min(16)));
    draft.commands += &format!("(declare-fun rank ({sort} {sort}) {sort})\n");
    draft.asserting(format!(
        "(forall ((x {sort}) (y {sort}) (next {sort}))\n  \
         (=> (and (distinct x y) (= next (bvadd x (_ bv{stride} {w}))))\n      \
         (bvult (rank next y) (rank x y))))"
    ))
}

/// The conditions on each path make the factors equal, so `l` is twice `r` at every level.
fn itepaths(w: u64, depth: u16) -> Draft {
    let mut draft = Draft::unsat("Can two trees of products differ on some path?");
    let (one, two) = (format!("(_ bv1 {w})"), format!("(_ bv2 {w})"));
    draft
        .declare((0..depth).flat_map(|level| [format!("x{level}"), format!("y{level}")]), &word(w));
    for (tree, factor, leaf) in [("l", "x", &two), ("r", "y", &one)] {
        draft.define(format!("{tree}{depth}"), w, leaf);
        for level in (0..depth).rev() {
            let product = format!("(bvmul {factor}{level} {tree}{})", level + 1);
            let choice = format!("(ite (= x{level} y{level}) {product} {leaf})");
            draft.define(format!("{tree}{level}"), w, choice);
        }
    }
    draft.asserting(format!("(distinct l0 (bvmul {two} r0))"))
}
