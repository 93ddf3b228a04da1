//! Well-sorted scripts with scopes. Binders reuse the names of the constants, so any leaf is in
//! scope anywhere, and shadowing is common.

use bvx::Formula;
use fastrand::Rng;

use crate::support::Grammar;

/// `W` has twice the bits of `H`, plus `PAD`.
const WORDS: &[(&str, &str)] = &[
    (
        "Bool",
        "p;(= {W} {W}),(= {W} {W}),(= x {W}),(distinct {W} {W}),(= {H} {H}),(not {Bool}),\
        (and {Bool} {Bool}),(or {Bool} {Bool}),(or {Bool} {Bool} {Bool}),(=> {Bool} {Bool}),\
        (xor {Bool} {Bool}),(ite {Bool} {Bool} {Bool}),(bvult {W} {W}),(bvule {W} {W}),(bvslt {W} {W}),\
        (bvsge {W} {W}),(bvuaddo {W} {W}),(bvssubo {W} {W}),(let ((x {W}) (y {W})) {Bool})",
    ),
    (
        "W",
        "x,x,y,y,(_ bv0 WIDE),(_ bv1 WIDE),(_ bv2 WIDE),(bvnot (_ bv0 WIDE));(bvadd {W} {W}),\
        (bvsub {W} {W}),(bvneg {W}),(bvnot {W}),(bvand {W} {W}),(bvor {W} {W}),(bvxor {W} {W}),\
        (ite {Bool} {W} {W}),(bvmul {W} (_ bv3 WIDE)),(bvshl {W} (_ bv1 WIDE)),(bvashr {W} (_ bv1 WIDE)),\
        ((_ zero_extend PAD) (concat {H} {H})),((_ sign_extend REST) {H}),((_ rotate_left 1) {W})",
    ),
    (
        "H",
        "((_ extract TOP 0) x),(_ bv1 HALF);((_ extract TOP 0) {W}),((_ extract HALF 1) {W}),(bvadd {H} {H})",
    ),
];
const PRODUCTS: &[(&str, &str)] = &[
    ("Bool", ";(bvumulo {W} {W})"),
    (
        "W",
        ";(bvmul {W} {W}),(bvmul {W} {W}),(bvudiv {W} {W}),(bvurem {W} {W}),(bvsdiv {W} {W}),\
        (bvsmod {W} {W}),(bvshl {W} {W}),(bvlshr {W} {W}),(bvashr {W} {W})",
    ),
];
const QUANTIFIERS: &[(&str, &str)] = &[(
    "Bool",
    ";(forall ((x W)) {Bool}),(forall ((y W)) {Bool}),(exists ((x W)) {Bool}),(exists ((y W)) {Bool}),\
        (forall ((x W)) (exists ((y W)) {Bool})),(forall ((p Bool) (y W)) {Bool}),(exists ((p Bool)) {Bool})",
)];
const FUNCTIONS: &[(&str, &str)] =
    &[("Bool", ";(= (f {H}) {W})"), ("W", "(f ((_ extract TOP 0) x));(f {H}),(f {H})")];
const ARRAYS: &[(&str, &str)] = &[
    ("Bool", ";(= {A} {A}),(distinct {A} {A}),(= (select {A} {H}) {W})"),
    ("W", ";(select {A} {H}),(select {A} {H}),(select {A} {H})"),
    ("A", "a;(store {A} {H} {W}),(store {A} {H} {W}),(fill {W}),(ite {Bool} {A} {A})"),
];

const SORTS: &str = "(define-sort W () (_ BitVec WIDE)) (define-sort H () (_ BitVec HALF))\n";
const ARRAY_SORT: &str =
    "(define-sort A () (Array H W)) (define-fun fill ((v W)) A ((as const A) v))\n";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Size {
    /// Small enough for brute force.
    Tiny,
    Any,
}

#[derive(Clone, Debug)]
pub struct Case {
    half: u64,
    pad: u64,
    has_function: bool,
    has_array: bool,
    pub commands: Vec<String>,
}

impl Case {
    pub fn random(seed: u64, size: Size) -> Self {
        let mut rng = Rng::with_seed(seed);
        let (has_quantifiers, has_products) = (seed % 2 == 1, rng.bool());
        let (has_function, has_array) =
            (seed % 8 / 2 == 1 || seed % 16 / 2 == 7, seed % 8 / 2 == 2 || seed % 16 / 2 == 7);
        let widest = if has_quantifiers || has_products { 4 } else { 20 };
        let (half, pad) =
            if size == Size::Tiny { (1, 0) } else { (rng.u64(1..=widest), rng.u64(0..=1)) };
        let parts = [
            (true, WORDS),
            (has_products, PRODUCTS),
            (has_quantifiers, QUANTIFIERS),
            (has_function, FUNCTIONS),
            (has_array, ARRAYS),
        ];
        let grammar = Grammar::new(parts.iter().filter(|part| part.0).flat_map(|part| part.1));
        let mut case = Self { half, pad, has_function, has_array, commands: Vec::new() };
        let (deepest, mut level) = (if size == Size::Tiny { 3 } else { 5 }, 0);
        for _ in 0..rng.u8(1..=if size == Size::Tiny { 3 } else { 6 }) {
            let change = rng.i32(-level.min(1)..=1);
            level += change;
            case.commands.extend(
                (change != 0).then(|| if change > 0 { "(push 1)" } else { "(pop 1)" }.into()),
            );
            for _ in 0..rng.u8(1..=2) {
                let depth = rng.u32(2..=deepest);
                let mut formula = case.sized(&grammar.term(&mut rng, "Bool", depth));
                if rng.u8(..3) == 0 {
                    formula = format!("(! {formula} :named n{})", case.commands.len());
                }
                case.commands.push(format!("(assert {formula})"));
            }
            let query = rng.choice(["(check-sat)", "(check-sat)", "(check-sat-assuming (p))"]);
            case.commands.push(query.unwrap().into());
        }
        case
    }

    pub fn script(&self) -> String {
        self.prelude() + &self.commands.join("\n")
    }

    /// Each query as commands of its own, to follow a prelude.
    pub fn queries(&self) -> Vec<String> {
        let (mut earlier, mut queries) = (String::new(), Vec::new());
        for command in &self.commands {
            if command.starts_with("(check-sat") {
                queries.push(earlier.clone() + command);
            } else {
                earlier += command;
            }
        }
        queries
    }

    /// The case up to the query with this number, without the named assertions that `core` lacks.
    pub fn within_core(&self, query: usize, core: &str) -> Self {
        let is_query = |command: &&String| command.starts_with("(check-sat");
        let (end, _) =
            self.commands.iter().enumerate().filter(|(_, c)| is_query(c)).nth(query).unwrap();
        let names: Vec<&str> = core.split(['(', ' ', ')']).collect();
        let is_kept = |command: &&String| match command.rsplit_once(":named ") {
            Some((_, name)) => names.contains(&name.trim_end_matches(')')),
            None => !is_query(command),
        };
        let commands = self.commands[..end].iter().filter(is_kept).chain([&self.commands[end]]);
        Self { commands: commands.cloned().collect(), ..*self }
    }

    /// The query with this number, with the definitions of a printed model for the declarations.
    pub fn under_model(&self, query: usize, model: &str) -> String {
        let sorts = self.sized(SORTS) + if self.has_array { ARRAY_SORT } else { "" };
        sorts + &model[1..model.len() - 1] + &self.queries()[query]
    }

    /// Whether evaluation can try every value of its quantifiers.
    pub fn is_enumerable(&self) -> bool {
        self.half + self.pad == 1
            || !self.commands.iter().any(|c| c.contains("forall") || c.contains("exists"))
    }

    pub fn is_well_formed(&self) -> bool {
        let parses =
            |query: &String| Formula::parse("", (self.prelude() + query).as_bytes()).is_ok();
        self.commands.last().is_some_and(|last| last.starts_with("(check-sat"))
            && self.queries().iter().all(parses)
    }

    pub fn prelude(&self) -> String {
        self.with_constants(
            "(declare-fun f (H) W)\n",
            &format!("{ARRAY_SORT}(declare-const a A)\n"),
        )
    }

    /// For a tiny case: the function and the array as pairs of words, which can be enumerated.
    pub fn tabulated_prelude(&self) -> String {
        self.with_constants(
            "(declare-const f0 W) (declare-const f1 W) (define-fun f ((i H)) W (ite (= i #b0) f0 f1))",
            "(define-sort A () (_ BitVec 4)) (declare-const a A) (define-fun fill ((v W)) A (concat v v))
             (define-fun select ((a A) (i H)) W (ite (= i #b0) ((_ extract 1 0) a) ((_ extract 3 2) a)))
             (define-fun store ((a A) (i H) (v W)) A
               (ite (= i #b0) (concat (select a #b1) v) (concat v (select a #b0))))",
        )
    }

    fn with_constants(&self, function: &str, array: &str) -> String {
        let words = "(declare-const p Bool) (declare-const x W) (declare-const y W)\n";
        let optional = [(self.has_function, function), (self.has_array, array)];
        self.sized(SORTS)
            + words
            + &optional.map(|(wanted, text)| if wanted { text } else { "" }).concat()
    }

    fn sized(&self, text: &str) -> String {
        let Self { half, pad, .. } = *self;
        let sizes = [
            ("WIDE", 2 * half + pad),
            ("HALF", half),
            ("PAD", pad),
            ("REST", half + pad),
            ("TOP", half - 1),
        ];
        sizes.iter().fold(text.into(), |text, (name, bits)| text.replace(name, &bits.to_string()))
    }
}
