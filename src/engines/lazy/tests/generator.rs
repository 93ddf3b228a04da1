//! Seeded formulas with deep Boolean structure and `ite` trees, over few and narrow constants.

use fastrand::Rng;

use crate::Formula;

/// The operators that a formula draws on: each suits one layer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Flavour {
    Equality,
    Core,
    Unsigned,
    Signed,
    Arithmetic,
    Functions,
}

impl Flavour {
    pub(super) const ALL: [Self; 6] = [
        Self::Equality,
        Self::Core,
        Self::Unsigned,
        Self::Signed,
        Self::Arithmetic,
        Self::Functions,
    ];
}

pub(super) struct Sample {
    pub(super) formula: Formula,
    /// Equisatisfiable, with each function's table held in a constant.
    pub(super) without_functions: Formula,
}

/// `f` reads the low two bits of a word, and gives a bit; `p` is a predicate on truth values.
const DECLARED: &str = "(declare-fun f ((_ BitVec 2)) (_ BitVec 1)) (declare-fun p (Bool) Bool)";
const TABULATED: &str = "(declare-const table (_ BitVec 4))
    (declare-const yes Bool) (declare-const no Bool)
    (define-fun f ((a (_ BitVec 2))) (_ BitVec 1) ((_ extract 0 0) (bvlshr table (concat #b00 a))))
    (define-fun p ((a Bool)) Bool (ite a yes no))";

/// The width must be at least 2.
pub(super) fn sample(seed: u64, flavour: Flavour, constants: u32, width: u32) -> Sample {
    let rng = Rng::with_seed(seed);
    let mut generator = Generator { rng, flavour, constants, width, atoms: Vec::new() };
    let mut text = String::from("(declare-const b Bool)");
    text.extend((0..constants).map(|i| format!("(declare-const x{i} (_ BitVec {width}))")));
    for _ in 0..generator.rng.u32(2..=2 * constants + 2) {
        let depth = generator.rng.u32(0..=4);
        text += &format!("(assert {})", generator.formula(depth));
    }
    let parse = |functions: &str| {
        let functions = if flavour == Flavour::Functions { functions } else { "" };
        Formula::parse("sample", [functions, &text].concat().as_bytes()).unwrap()
    };
    Sample { formula: parse(DECLARED), without_functions: parse(TABULATED) }
}

struct Generator {
    rng: Rng,
    flavour: Flavour,
    constants: u32,
    width: u32,
    /// Reused, so that paths share atoms.
    atoms: Vec<String>,
}

impl Generator {
    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.rng.usize(..choices.len())]
    }

    fn formula(&mut self, depth: u32) -> String {
        let Some(depth) = depth.checked_sub(1) else { return self.literal(2) };
        let (a, b) = (self.formula(depth), self.formula(depth));
        match self.rng.u8(..8) {
            0 => format!("(ite {} {a} {b})", self.literal(1)),
            1 if self.flavour == Flavour::Functions => format!("(= (p {a}) {b})"),
            _ => format!("({} {a} {b})", self.pick(&["and", "and", "or", "or", "=>", "xor"])),
        }
    }

    fn literal(&mut self, depth: u32) -> String {
        let atom = match self.rng.u8(..12) {
            0 => "b".into(),
            1..=2 if !self.atoms.is_empty() => {
                self.atoms[self.rng.usize(..self.atoms.len())].clone()
            }
            _ => self.atom(depth),
        };
        if self.rng.bool() { atom } else { format!("(not {atom})") }
    }

    fn atom(&mut self, depth: u32) -> String {
        let op = self.pick(match self.flavour {
            Flavour::Equality | Flavour::Core => &["="],
            Flavour::Unsigned => &["=", "bvult", "bvule"],
            Flavour::Signed => &["=", "bvslt", "bvsle"],
            Flavour::Arithmetic | Flavour::Functions => &["=", "=", "=", "bvult", "bvslt"],
        });
        let atom = format!("({op} {} {})", self.word(depth), self.word(depth));
        self.atoms.push(atom.clone());
        atom
    }

    fn word(&mut self, depth: u32) -> String {
        if depth == 0 || self.rng.bool() {
            return match self.rng.u8(..6) {
                0 => format!("(_ bv{} {})", self.rng.u32(..1 << self.width), self.width),
                _ => format!("x{}", self.rng.u32(..self.constants)),
            };
        }
        let (x, y) = (self.word(depth - 1), self.word(depth - 1));
        match (self.flavour, self.rng.u8(..4)) {
            (Flavour::Core, 1..) | (Flavour::Arithmetic, 1) => {
                let cut = self.rng.u32(1..self.width);
                format!("(concat {} {})", self.slice(&x, cut), self.slice(&y, self.width - cut))
            }
            (Flavour::Arithmetic, 2..) | (Flavour::Functions, 1) => {
                let ops = ["bvadd", "bvsub", "bvmul", "bvxor", "bvxor", "bvand", "bvurem"];
                format!("({} {x} {y})", self.pick(&ops))
            }
            (Flavour::Functions, 2..) => {
                format!("(concat (f {}) {})", self.slice(&x, 2), self.slice(&y, self.width - 1))
            }
            _ => format!("(ite {} {x} {y})", self.literal(depth - 1)),
        }
    }

    fn slice(&mut self, word: &str, length: u32) -> String {
        let low = self.rng.u32(..=self.width - length);
        format!("((_ extract {} {low}) {word})", low + length - 1)
    }
}
