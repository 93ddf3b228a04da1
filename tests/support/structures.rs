//! Seeded random first-order sentences over two declared sorts and a word, and their truth in finite
//! structures. Nothing here uses the evaluator of bvx on more than a call of a symbol.

use std::iter::{repeat_n, zip};

use bvx::{Formula, Model, Sort, Value};
use fastrand::Rng;
use itertools::Itertools;

/// The most structures of one size that are tried.
const MOST_STRUCTURES: usize = 2000;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Truth,
    S,
    T,
    Word,
}

use Kind::{S, T, Truth, Word};

type Signature = (&'static str, &'static [Kind], Kind);

/// Each vocabulary takes a longer part.
const SYMBOLS: [Signature; 13] = [
    ("a", &[], S),
    ("p", &[S], Truth),
    ("b", &[], S),
    ("r", &[S, S], Truth),
    ("q", &[], Truth),
    ("g", &[S], S),
    ("c", &[], T),
    ("m", &[S, T], Truth),
    ("f", &[S], T),
    ("w", &[], Word),
    ("h", &[S], Word),
    ("k", &[Word], T),
    ("n", &[Truth], S),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Vocabulary {
    /// What TPTP can write.
    OneSort,
    TwoSorts,
    WithWords,
}

enum Expr {
    /// Counted from the outermost binder.
    Variable(usize),
    Call(usize, Vec<Expr>),
    Op(&'static str, Vec<Expr>),
    Quantified {
        is_universal: bool,
        kind: Kind,
        body: Box<Expr>,
    },
}

pub struct Sentences {
    symbols: Vec<usize>,
    assertions: Vec<Expr>,
    /// One more, to ask the value of.
    question: Expr,
}

/// The sizes of the two sorts, and each symbol's results in the order of its arguments.
struct Structure {
    sizes: [usize; 2],
    tables: Vec<Vec<usize>>,
}

struct Generator {
    rng: Rng,
    symbols: Vec<usize>,
    vocabulary: Vocabulary,
    bound: Vec<Kind>,
}

impl Generator {
    fn formula(&mut self, depth: u32) -> Expr {
        match self.rng.u8(..10) {
            _ if depth == 0 => self.atom(),
            0..=3 if self.bound.len() < 3 => {
                let kind = self.kind();
                self.bound.push(kind);
                let body = Box::new(self.formula(depth - 1));
                self.bound.pop();
                Expr::Quantified { is_universal: self.rng.u8(..4) > 0, kind, body }
            }
            4 => Expr::Op("not", vec![self.formula(depth - 1)]),
            _ => {
                let op = self.rng.choice(["or", "or", "and", "=>", "=>", "iff", "xor"]).unwrap();
                Expr::Op(op, vec![self.formula(depth - 1), self.formula(depth / 2)])
            }
        }
    }

    fn kind(&mut self) -> Kind {
        let kinds = [S, S, T, Word, Truth];
        kinds[self.rng.usize(..[1, 3, 5][self.vocabulary as usize])]
    }

    fn atom(&mut self) -> Expr {
        let kind = self.kind();
        let atom = match self.term(Truth, 2) {
            Some(atom) if self.rng.u8(..3) > 0 => atom,
            _ => match (self.term(kind, 2), self.term(kind, 1)) {
                (Some(x), Some(y)) => {
                    Expr::Op(if kind == Word { "bvult" } else { "=" }, vec![x, y])
                }
                _ => return self.atom(),
            },
        };
        if self.rng.bool() { Expr::Op("not", vec![atom]) } else { atom }
    }

    fn term(&mut self, kind: Kind, depth: u32) -> Option<Expr> {
        let variable = self.rng.choice(self.bound.iter().positions(|&k| k == kind).collect_vec());
        if let Some(variable) = variable.filter(|_| self.rng.u8(..4) > 0) {
            return Some(Expr::Variable(variable));
        }
        if depth > 0 && self.vocabulary != Vocabulary::OneSort && self.rng.u8(..10) == 0 {
            let mut args = vec![self.term(Truth, depth - 1)?];
            args.extend([self.term(kind, depth - 1)?, self.term(kind, 0)?]);
            return Some(Expr::Op("ite", args));
        }
        let fits = |&s: &usize| SYMBOLS[s].2 == kind && (depth > 0 || SYMBOLS[s].1.is_empty());
        let symbol = self.rng.choice(self.symbols.iter().copied().filter(fits).collect_vec())?;
        let args = SYMBOLS[symbol].1.iter().map(|&kind| self.term(kind, depth - 1));
        Some(Expr::Call(symbol, args.collect::<Option<_>>()?))
    }
}

impl Sentences {
    pub fn random(seed: u64, vocabulary: Vocabulary) -> Self {
        let mut rng = Rng::with_seed(seed);
        let mut symbols = (1..[6, 9, 13][vocabulary as usize]).collect_vec();
        rng.shuffle(&mut symbols);
        symbols.truncate(rng.usize(2..=4));
        symbols.push(0);
        let count = rng.usize(2..=5);
        let mut generator = Generator { rng, symbols, vocabulary, bound: Vec::new() };
        let assertions = (0..count).map(|_| generator.formula(4)).collect();
        Self { assertions, question: generator.formula(3), symbols: generator.symbols }
    }

    /// Declarations and assertions in SMT-LIB.
    pub fn script(&self) -> String {
        let declare = |&symbol: &usize| {
            let (name, parameters, result) = SYMBOLS[symbol];
            let parameters = parameters.iter().map(|kind| kind.name()).join(" ");
            format!("(declare-fun {name} ({parameters}) {})\n", result.name())
        };
        let assert = |expr: &Expr| format!("(assert {})\n", expr.smtlib(0));
        let lines = self.symbols.iter().map(declare).chain(self.assertions.iter().map(assert));
        format!("(declare-sort S 0)\n(declare-sort T 0)\n{}", lines.format(""))
    }

    /// The same, with the question as a last assertion.
    pub fn script_with_question(&self) -> String {
        format!("{}(assert {})\n", self.script(), self.question.smtlib(0))
    }

    /// The last assertion is denied, as the conjecture.
    pub fn tptp(&self) -> String {
        let (last, others) = self.assertions.split_last().unwrap();
        let axioms = others.iter().map(|expr| format!("fof(a, axiom, {}).\n", expr.tptp(0)));
        format!("{}fof(c, conjecture, ~ {}).\n", axioms.format(""), last.tptp(0))
    }

    /// Whether a structure with up to three elements of each sort satisfies the assertions. Of
    /// sizes that have very many, only some are tried.
    pub fn has_small_model(&self) -> bool {
        (1..=3).cartesian_product(1..=3).any(|sizes: (usize, usize)| {
            let mut structure =
                Structure { sizes: sizes.into(), tables: vec![vec![]; SYMBOLS.len()] };
            let mut cells = Vec::new();
            for &symbol in &self.symbols {
                let points = structure.points(symbol).count();
                structure.tables[symbol] = vec![0; points];
                cells.extend(zip(repeat_n(symbol, points), 0..points));
            }
            let ranges = cells.iter().map(|&(s, _)| 0..structure.size(SYMBOLS[s].2)).collect_vec();
            ranges.into_iter().multi_cartesian_product().take(MOST_STRUCTURES).any(|results| {
                for (&(symbol, point), result) in zip(&cells, results) {
                    structure.tables[symbol][point] = result;
                }
                self.assertions.iter().all(|expr| structure.value(expr, &mut Vec::new()) == 1)
            })
        })
    }

    /// Panics unless `model` satisfies the assertions. Gives the truth of the question in it.
    pub fn check_model(&self, formula: &mut Formula, model: &Model) -> bool {
        let structure = self.structure_of(formula, model);
        for expr in &self.assertions {
            let is_true = structure.value(expr, &mut Vec::new()) == 1;
            assert!(is_true, "{} is false in {model:?} of\n{}", expr.smtlib(0), self.script());
        }
        structure.value(&self.question, &mut Vec::new()) == 1
    }

    fn structure_of(&self, formula: &mut Formula, model: &Model) -> Structure {
        // A declared sort is known by its name.
        let sorts = b"(declare-sort S 0) (declare-sort T 0) (declare-fun both (S T) Bool)";
        let sorts = Formula::parse("sorts", &sorts[..]).unwrap();
        let [s, t] = sorts.terms().parameters(sorts.declared()[0]) else { panic!() };
        let size =
            |sort: &Sort| if let &Sort::Declared(sort) = sort { model.size_of(sort) } else { 0 };
        let sizes = [s, t].map(|sort| size(sort) as usize);
        let mut structure = Structure { sizes, tables: vec![vec![]; SYMBOLS.len()] };
        for (&symbol, declared) in zip(&self.symbols, formula.declared().to_vec()) {
            let sorts = formula.terms().parameters(declared).to_vec();
            for point in structure.points(symbol) {
                let terms = formula.terms_mut();
                let arg = |(&sort, number)| terms.value(Value::from_u64(sort, number as u64));
                let args = zip(&sorts, point).map(arg).collect_vec();
                let call = terms.call(declared, &args).unwrap();
                let result = match formula.evaluate(model, call).unwrap() {
                    Value::Element(_, number) => number as usize,
                    Value::BitVec(word) => word.to_u64().unwrap() as usize,
                    truth => usize::from(truth == true.into()),
                };
                assert!(result < structure.size(SYMBOLS[symbol].2), "no element: {model:?}");
                structure.tables[symbol].push(result);
            }
        }
        structure
    }
}

impl Structure {
    fn size(&self, kind: Kind) -> usize {
        [2, self.sizes[0], self.sizes[1], 4][kind as usize]
    }

    fn points(&self, symbol: usize) -> impl Iterator<Item = Vec<usize>> + use<> {
        let ranges = SYMBOLS[symbol].1.iter().map(|&kind| 0..self.size(kind)).collect_vec();
        ranges.into_iter().multi_cartesian_product()
    }

    fn value(&self, expr: &Expr, bound: &mut Vec<usize>) -> usize {
        match expr {
            Expr::Variable(number) => bound[*number],
            Expr::Call(symbol, args) => {
                let digits = zip(SYMBOLS[*symbol].1, args);
                let point =
                    digits.fold(0, |n, (&kind, arg)| n * self.size(kind) + self.value(arg, bound));
                self.tables[*symbol][point]
            }
            Expr::Op(op, args) => {
                let mut arg = |position: usize| self.value(&args[position], bound);
                match *op {
                    "not" => 1 - arg(0),
                    "and" => arg(0) & arg(1),
                    "or" => arg(0) | arg(1),
                    "xor" => arg(0) ^ arg(1),
                    "=>" => usize::from(arg(0) <= arg(1)),
                    "bvult" => usize::from(arg(0) < arg(1)),
                    "ite" if arg(0) == 1 => arg(1),
                    "ite" => arg(2),
                    _ => usize::from(arg(0) == arg(1)),
                }
            }
            Expr::Quantified { is_universal, kind, body } => {
                let is_decided = (0..self.size(*kind)).any(|element| {
                    bound.push(element);
                    let is_true = self.value(body, bound) == 1;
                    bound.pop();
                    is_true != *is_universal
                });
                usize::from(is_decided != *is_universal)
            }
        }
    }
}

impl Kind {
    fn name(self) -> &'static str {
        ["Bool", "S", "T", "(_ BitVec 2)"][self as usize]
    }
}

impl Expr {
    fn smtlib(&self, depth: usize) -> String {
        let apply = |head: &str, args: &[Self]| match args {
            [] => head.into(),
            _ => format!("({head} {})", args.iter().map(|arg| arg.smtlib(depth)).join(" ")),
        };
        match self {
            Self::Variable(number) => format!("x{number}"),
            Self::Call(symbol, args) => apply(SYMBOLS[*symbol].0, args),
            Self::Op(op, args) => apply(if *op == "iff" { "=" } else { op }, args),
            Self::Quantified { is_universal, kind, body } => {
                let binder = if *is_universal { "forall" } else { "exists" };
                format!("({binder} ((x{depth} {})) {})", kind.name(), body.smtlib(depth + 1))
            }
        }
    }

    /// Each connective has two spellings, of which the depth picks one.
    fn tptp(&self, depth: usize) -> String {
        let texts = |args: &[Self]| args.iter().map(|arg| arg.tptp(depth)).collect_vec();
        match self {
            Self::Variable(number) => format!("X{number}"),
            Self::Call(symbol, args) if args.is_empty() => SYMBOLS[*symbol].0.into(),
            Self::Call(symbol, args) => {
                format!("{}({})", SYMBOLS[*symbol].0, texts(args).join(","))
            }
            Self::Op(op, args) => match (*op, &texts(args)[..], depth % 2) {
                (_, [x], _) => format!("~ {x}"),
                ("=", [x, y], 0) => format!("{x}={y}"),
                ("=", [x, y], _) => format!("~{x}!={y}"),
                ("and", [x, y], 0) => format!("({x}&{y})"),
                ("and", [x, y], _) => format!("~({x}~&{y})"),
                ("or", [x, y], 0) => format!("({x}|{y})"),
                ("or", [x, y], _) => format!("~({x}~|{y})"),
                ("=>", [x, y], 0) => format!("({x}=>{y})"),
                ("=>", [x, y], _) => format!("({y}<={x})"),
                ("iff", [x, y], _) => format!("({x}<=>{y})"),
                (_, texts, _) => format!("({})", texts.join("<~>")),
            },
            Self::Quantified { is_universal, body, .. } => {
                format!(
                    "{}[X{depth}]: {}",
                    if *is_universal { '!' } else { '?' },
                    body.tptp(depth + 1)
                )
            }
        }
    }
}
