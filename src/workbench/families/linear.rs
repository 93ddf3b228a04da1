//! The families of sums and comparisons, which all have a succinct form.
//!
//! The formulas of `midpoint`, `absdiff` and `overflow` are from chapter 2 of Warren, "Hacker's
//! Delight".

use super::Identity;
use super::draft::{Draft, extract, word};
use crate::workbench::Status;

pub(super) fn add2n(w: u64) -> Draft {
    let mut draft = Draft::unsat("Can two chained adders differ from one of twice the width?");
    let (low, high) = (|name| extract(w - 1, 0, name), |name| extract(2 * w - 1, w, name));
    let widened = |name| format!("((_ zero_extend 1) {})", low(name));
    draft.declare(["x", "y"], &word(2 * w));
    draft.define("low", w + 1, format!("(bvadd {} {})", widened("x"), widened("y")));
    let carry = format!("((_ zero_extend {}) {})", w - 1, extract(w, w, "low"));
    draft.define("high", w, format!("(bvadd (bvadd {} {}) {carry})", high("x"), high("y")));
    draft.asserting(format!("(distinct (bvadd x y) (concat high {}))", low("low")))
}

pub(super) fn adder(w: u64, identity: Identity) -> Draft {
    let mut draft = Draft::unsat("Can a law of addition fail?");
    let names = if identity == Identity::Associate { &["x", "y", "z"][..] } else { &["x", "y"] };
    draft.declare(names, &word(w));
    let sides = match identity {
        Identity::Commute => "(bvadd x y) (bvadd y x)".into(),
        Identity::Associate => "(bvadd (bvadd x y) z) (bvadd x (bvadd y z))".into(),
        Identity::Cancel => "(bvsub (bvadd x y) y) x".into(),
        Identity::OrAnd => "(bvadd x y) (bvadd (bvor x y) (bvand x y))".into(),
        Identity::XorCarry => {
            format!("(bvadd x y) (bvadd (bvxor x y) (bvshl (bvand x y) (_ bv1 {w})))")
        }
        Identity::Overflow => {
            let carry = extract(w, w, "(bvadd ((_ zero_extend 1) x) ((_ zero_extend 1) y))");
            format!("(= {carry} #b1) (bvult (bvadd x y) x)")
        }
    };
    draft.asserting(format!("(distinct {sides})"))
}

/// `x + y` is `2 (x & y) + (x ^ y)`.
pub(super) fn midpoint(w: u64) -> Draft {
    let mut draft = Draft::unsat("Can a mean that never overflows differ from half of the sum?");
    draft.declare(["x", "y"], &word(w));
    draft.define("mean", w, format!("(bvadd (bvand x y) (bvlshr (bvxor x y) (_ bv1 {w})))"));
    let half = extract(w, 1, "(bvadd ((_ zero_extend 1) x) ((_ zero_extend 1) y))");
    draft.asserting(format!("(distinct mean {half})"))
}

/// If both bounds are `2^(w-1)`, their sum wraps to zero.
pub(super) fn bisect(w: u64) -> Draft {
    let question = "Can the midpoint of a binary search lie below its lower bound?";
    let mut draft = Draft::new("QF_BV", Status::Sat, question);
    draft.declare(["low", "high"], &word(w));
    draft.define("middle", w, format!("(bvlshr (bvadd low high) (_ bv1 {w}))"));
    draft.asserting("(and (bvule low high) (bvult middle low))")
}

/// With a mask of all ones, `(d ^ mask) - mask` is `-d`; with zero, it is `d`.
pub(super) fn absdiff(w: u64) -> Draft {
    let mut draft = Draft::unsat("Can an absolute difference without a branch be wrong?");
    draft.declare(["x", "y"], &word(w));
    draft.define("mask", w, format!("((_ repeat {w}) (ite (bvult x y) #b1 #b0))"));
    draft.define("branchless", w, "(bvsub (bvxor (bvsub x y) mask) mask)");
    draft.asserting("(distinct branchless (ite (bvult x y) (bvsub y x) (bvsub x y)))")
}

/// A sum leaves the range just if its sign differs from those of both operands.
pub(super) fn overflow(w: u64) -> Draft {
    let mut draft = Draft::unsat("Can the test of three signs miss or invent a signed overflow?");
    draft.declare(["x", "y"], &word(w));
    draft.define("sum", w, "(bvadd x y)");
    draft.define("exact", w + 1, "(bvadd ((_ sign_extend 1) x) ((_ sign_extend 1) y))");
    let flag = extract(w - 1, w - 1, "(bvand (bvxor sum x) (bvxor sum y))");
    draft.asserting(format!("(distinct (= {flag} #b1) (distinct exact ((_ sign_extend 1) sum)))"))
}
