//! Seeded random scripts of the linear fragment.

use fastrand::Rng;

/// Declares words around `width` bits, a flag and a truth value, and asserts something of them.
pub fn random_linear_script(seed: u64, width: u64) -> String {
    let mut generator = Generator { rng: Rng::with_seed(seed), width, made: Vec::new() };
    let mut script = String::from("(declare-const p Bool)");
    for (name, bits) in generator.unknowns() {
        script += &format!("(declare-const {name} (_ BitVec {bits}))");
    }
    for _ in 0..generator.rng.u8(1..=3) {
        script += &format!("\n(assert {})", generator.formula(2));
    }
    script
}

struct Generator {
    rng: Rng,
    width: u64,
    /// Words to use again, with their widths.
    made: Vec<(String, u64)>,
}

impl Generator {
    fn unknowns(&self) -> [(&'static str, u64); 4] {
        [("x", self.width), ("y", self.width), ("h", self.width.div_ceil(2)), ("f", 1)]
    }

    fn pick(&mut self, words: &'static str) -> &'static str {
        self.rng.choice(words.split(' ').collect::<Vec<_>>()).unwrap()
    }

    /// A number up to `most`; mostly near an end or the middle.
    fn offset(&mut self, most: u64) -> u64 {
        let small = self.rng.u64(0..=3).min(most);
        match self.rng.u8(0..8) {
            0..=3 => small,
            4 => most - small,
            5 | 6 => most / 2,
            _ => self.rng.u64(0..=most),
        }
    }

    fn formula(&mut self, depth: u32) -> String {
        let head = match self.rng.u8(0..12) {
            0 if depth < 2 => return "p".into(),
            1 if depth > 0 => return format!("(not {})", self.formula(depth)),
            2 if depth > 0 => {
                let head = self.pick("and or xor => =");
                return format!("({head} {} {})", self.formula(depth - 1), self.formula(depth - 1));
            }
            3 => self.pick("bvuaddo bvsaddo bvusubo bvssubo"),
            4..=7 => self.pick("= = distinct"),
            _ => self.pick("bvult bvule bvugt bvuge bvslt bvsle bvsgt bvsge"),
        };
        let width =
            self.width - if self.rng.u8(0..5) == 0 { self.offset(self.width - 1) } else { 0 };
        format!("({head} {} {})", self.word(width, depth), self.word(width, depth))
    }

    fn word(&mut self, width: u64, depth: u32) -> String {
        let again: Vec<_> = self.made.iter().filter(|made| made.1 == width).collect();
        if let Some((word, _)) = self.rng.choice(again).filter(|_| self.rng.u8(0..5) == 0) {
            return word.clone();
        }
        let word = if depth == 0 { self.leaf(width) } else { self.operation(width, depth - 1) };
        self.made.push((word.clone(), width));
        word
    }

    fn operation(&mut self, width: u64, depth: u32) -> String {
        let offset = self.offset(width - 1);
        let (head, args) = match self.rng.u8(0..14) {
            0 | 1 => (self.pick("bvand bvor bvxor bvxor bvnand bvxnor").into(), vec![width; 2]),
            2 | 3 => (self.pick("bvadd bvsub").into(), vec![width; 2]),
            4 => (self.pick("bvnot bvneg").into(), vec![width]),
            5 => (format!("bvmul {}", self.number(width)), vec![width]),
            6 | 7 => {
                let (head, distance) = (self.pick("bvshl bvlshr bvashr"), self.offset(width));
                return format!("({head} {} (_ bv{distance} {width}))", self.word(width, depth));
            }
            8 => (format!("ite {}", self.formula(depth)), vec![width; 2]),
            9 if offset > 0 => ("concat".into(), vec![offset, width - offset]),
            10 => {
                let head = self.pick("zero_extend sign_extend");
                (format!("(_ {head} {offset})"), vec![width - offset])
            }
            11 => (format!("(_ {} {offset})", self.pick("rotate_left rotate_right")), vec![width]),
            12 => {
                let from = width.max(self.width + self.rng.u64(0..2));
                let word = self.word(from, depth);
                return self.resize(&word, from, width);
            }
            _ => return self.leaf(width),
        };
        let args: Vec<String> = args.into_iter().map(|width| self.word(width, depth)).collect();
        format!("({head} {})", args.join(" "))
    }

    fn number(&mut self, width: u64) -> String {
        let number = format!("(_ bv{} {width})", self.rng.u64(0..1 << width.min(4)));
        if self.rng.u8(0..4) == 0 { format!("(bvnot {number})") } else { number }
    }

    fn leaf(&mut self, width: u64) -> String {
        let (name, bits) = self.unknowns()[self.rng.choice([0, 0, 0, 0, 1, 1, 2, 3]).unwrap()];
        match self.rng.u8(0..12) {
            0 | 1 => self.number(width),
            2 => format!("(bvshl (_ bv1 {width}) (_ bv{} {width}))", self.offset(width)),
            3 => {
                let block = self.pick("#b001 #b011 #b101");
                self.resize(&format!("((_ repeat {width}) {block})"), 3 * width, width)
            }
            _ => self.resize(name, bits, width),
        }
    }

    fn resize(&mut self, word: &str, from: u64, to: u64) -> String {
        if from >= to {
            let low = self.offset(from - to);
            format!("((_ extract {} {low}) {word})", low + to - 1)
        } else if to.is_multiple_of(from) && self.rng.bool() {
            format!("((_ repeat {}) {word})", to / from)
        } else {
            format!("((_ {} {}) {word})", self.pick("zero_extend sign_extend"), to - from)
        }
    }
}
