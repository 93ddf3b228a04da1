//! An interpreter for small scripts over datatypes and integers, which shares no code with bvx.
//!
//! Whatever is unspecified is a point: a name with the values of its arguments. Evaluation stops at
//! the first point without a value, and the search tries each one for it.

use std::collections::{BTreeMap, HashMap};
use std::iter::zip;

use itertools::Itertools;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Text {
    Atom(String),
    List(Vec<Text>),
}

impl Text {
    pub fn parse(text: &str) -> Vec<Self> {
        let mut open = vec![Vec::new()];
        for token in text.replace('(', " ( ").replace(')', " ) ").split_whitespace() {
            let item = match token {
                "(" => {
                    open.push(Vec::new());
                    continue;
                }
                ")" => Self::List(open.pop().unwrap()),
                _ => Self::Atom(token.into()),
            };
            open.last_mut().unwrap().push(item);
        }
        open.pop().unwrap()
    }

    /// Empty for an atom.
    pub fn items(&self) -> &[Self] {
        if let Self::List(items) = self { items } else { &[] }
    }

    /// The first atom.
    fn head(&self) -> &str {
        match self {
            Self::Atom(name) => name,
            Self::List(items) => items[0].head(),
        }
    }

    fn with(&self, names: &[Self], images: &[Self]) -> Self {
        match self {
            Self::Atom(_) => {
                zip(names, images).find(|(name, _)| *name == self).map_or(self, |p| p.1).clone()
            }
            Self::List(items) => Self::List(items.iter().map(|i| i.with(names, images)).collect()),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Value {
    Bool(bool),
    Word { bits: u32, number: i128 },
    Int(i128),
    Data(String, Vec<Value>),
    Array(BTreeMap<Value, Value>),
}

type Point = (String, Vec<Value>);

/// With the values that the point can have.
struct Open(Point, Vec<Value>);

type Locals = HashMap<String, Value>;

#[derive(Default)]
pub struct Oracle {
    /// Parameters and constructors.
    datatypes: HashMap<String, (Vec<Text>, Vec<Text>)>,
    /// The constructor, the position, and the sort.
    selectors: HashMap<String, (String, usize, Text)>,
    declared: HashMap<String, Text>,
    defined: HashMap<String, (Vec<Text>, Text)>,
    assertions: Vec<Text>,
    points: BTreeMap<Point, Value>,
    steps: usize,
}

const MOST_STEPS: usize = 3000;

impl Oracle {
    /// A definition overrides a declaration. Selectors take every sort parameter as `Bool`.
    pub fn new(commands: &[Text]) -> Self {
        let mut oracle = Self::default();
        for command in commands {
            let (items, name) = (command.items(), || command.items()[1].head().to_owned());
            match command.head() {
                "declare-datatype" => oracle.declare(name(), &items[2]),
                "declare-const" | "declare-fun" => {
                    oracle.declared.insert(name(), items.last().unwrap().clone());
                }
                "define-fun" => {
                    oracle.defined.insert(name(), (items[2].items().to_vec(), items[4].clone()));
                }
                "assert" => oracle.assertions.push(items[1].clone()),
                _ => {}
            }
        }
        oracle
    }

    fn declare(&mut self, name: String, body: &Text) {
        let (parameters, constructors) = match body.items() {
            [Text::Atom(_), parameters, constructors] => (parameters.items(), constructors.items()),
            constructors => (&[][..], constructors),
        };
        let bools = vec![Text::Atom("Bool".into()); parameters.len()];
        for constructor in constructors {
            for (position, field) in constructor.items()[1..].iter().enumerate() {
                let sort = field.items()[1].with(parameters, &bools);
                self.selectors
                    .insert(field.head().into(), (constructor.head().into(), position, sort));
            }
        }
        self.datatypes.insert(name, (parameters.to_vec(), constructors.to_vec()));
    }

    /// `None` if that takes too long.
    pub fn is_satisfiable(&mut self) -> Option<bool> {
        self.steps += 1;
        if self.steps > MOST_STEPS {
            return None;
        }
        let Open(point, values) = match self.all("and", &self.assertions, &Locals::new()) {
            Ok(truth) => return Some(truth == Value::Bool(true)),
            Err(open) => open,
        };
        for value in values {
            self.points.insert(point.clone(), value);
            if self.is_satisfiable()? {
                return Some(true);
            }
        }
        self.points.remove(&point);
        Some(false)
    }

    fn values(&self, sort: &Text) -> Vec<Value> {
        let tuples = |parts: Vec<Vec<Value>>| parts.into_iter().multi_cartesian_product();
        let items = sort.items();
        match sort.head() {
            "Bool" => vec![Value::Bool(false), Value::Bool(true)],
            "_" => {
                let bits: u32 = items[2].head().parse().unwrap();
                (0..1_i128 << bits).map(|number| word(bits, number)).collect()
            }
            "Array" => {
                let indices = self.values(&items[1]);
                let array = |elements| Value::Array(zip(indices.clone(), elements).collect());
                tuples(vec![self.values(&items[2]); indices.len()]).map(array).collect()
            }
            name => {
                let (parameters, constructors) = &self.datatypes[name];
                let args = items.get(1..).unwrap_or_default();
                let field = |field: &Text| self.values(&field.items()[1].with(parameters, args));
                let mut values = Vec::new();
                for made in constructors {
                    let fields = tuples(made.items()[1..].iter().map(field).collect());
                    values.extend(fields.map(|fields| Value::Data(made.head().into(), fields)));
                }
                values
            }
        }
    }

    fn point(&self, name: &str, args: Vec<Value>, sort: &Text) -> Result<Value, Open> {
        let point = (name.to_owned(), args);
        self.points.get(&point).cloned().ok_or_else(|| Open(point, self.values(sort)))
    }

    fn all(&self, connective: &str, formulas: &[Text], locals: &Locals) -> Result<Value, Open> {
        let decisive = connective == "or";
        for formula in formulas {
            if self.value(formula, locals)? == Value::Bool(decisive) {
                return Ok(Value::Bool(decisive));
            }
        }
        Ok(Value::Bool(!decisive))
    }

    fn value(&self, term: &Text, locals: &Locals) -> Result<Value, Open> {
        let Some((function, args)) = term.items().split_first() else {
            let name = term.head();
            return locals.get(name).cloned().map_or_else(|| self.apply(name, Vec::new()), Ok);
        };
        let mut inner = locals.clone();
        match (function.head(), function.items()) {
            ("as", []) => self.value(&args[0], locals),
            (name @ ("and" | "or"), _) => self.all(name, args, locals),
            ("ite", _) => {
                let is_true = self.value(&args[0], locals)? == Value::Bool(true);
                self.value(&args[if is_true { 1 } else { 2 }], locals)
            }
            ("let", _) => {
                for binding in args[0].items() {
                    inner.insert(binding.head().into(), self.value(&binding.items()[1], locals)?);
                }
                self.value(&args[1], &inner)
            }
            (binder @ ("forall" | "exists" | "lambda"), _) => {
                let (variable, mut results) = (&args[0].items()[0], BTreeMap::new());
                for value in self.values(&variable.items()[1]) {
                    inner.insert(variable.head().into(), value.clone());
                    results.insert(value, self.value(&args[1], &inner)?);
                }
                let has = |truth| results.values().contains(&Value::Bool(truth));
                Ok(match binder {
                    "forall" => Value::Bool(!has(false)),
                    "exists" => Value::Bool(has(true)),
                    _ => Value::Array(results),
                })
            }
            ("match", _) => self.first_case(self.value(&args[0], locals)?, args[1].items(), inner),
            (name, indices) => {
                let args = args.iter().map(|arg| self.value(arg, locals)).try_collect()?;
                match indices {
                    [] => self.apply(name, args),
                    [_, name, rest @ ..] => self.apply_indexed(name.head(), rest, args),
                    _ => unreachable!(),
                }
            }
        }
    }

    fn first_case(
        &self,
        subject: Value,
        cases: &[Text],
        mut locals: Locals,
    ) -> Result<Value, Open> {
        let Value::Data(made, fields) = &subject else { unreachable!() };
        let mut constructors = self.datatypes.values().flat_map(|(_, constructors)| constructors);
        let (case, name) = (&cases[0], cases[0].head());
        if name == made {
            let variables = case.items()[0].items().iter().skip(1).map(|v| v.head().to_owned());
            locals.extend(zip(variables, fields.clone()));
        } else if constructors.any(|constructor| constructor.head() == name) {
            return self.first_case(subject, &cases[1..], locals);
        } else {
            locals.insert(name.into(), subject);
        }
        self.value(&case.items()[1], &locals)
    }

    fn apply_indexed(&self, name: &str, rest: &[Text], args: Vec<Value>) -> Result<Value, Open> {
        let index = |position: usize| rest[position].head().parse::<u32>().unwrap();
        Ok(match (name, &args[0]) {
            ("is", Value::Data(made, _)) => Value::Bool(made == rest[0].head()),
            ("const", element) => {
                let indices = self.values(&rest[0].items()[1]).into_iter();
                Value::Array(indices.map(|index| (index, element.clone())).collect())
            }
            ("int2bv" | "int_to_bv", &Value::Int(number)) => word(index(0), number),
            ("divisible", &Value::Int(number)) => Value::Bool(number % i128::from(index(0)) == 0),
            _ => return self.apply(name, args),
        })
    }

    fn apply(&self, name: &str, args: Vec<Value>) -> Result<Value, Open> {
        if let Some((parameters, body)) = self.defined.get(name) {
            return self
                .value(body, &zip(parameters.iter().map(|p| p.head().into()), args).collect());
        }
        if let Some(sort) = self.declared.get(name) {
            return self.point(name, args, sort);
        }
        match (self.selectors.get(name), &args[..]) {
            (Some((own, at, _)), [Value::Data(made, fields)]) if made == own => {
                Ok(fields[*at].clone())
            }
            (Some((_, _, sort)), _) => self.point(name, args, sort),
            (None, _) => Ok(built_in(name, args)),
        }
    }
}

fn word(bits: u32, number: i128) -> Value {
    Value::Word { bits, number: number.rem_euclid(1 << bits) }
}

/// Any other name is a constructor.
fn built_in(name: &str, args: Vec<Value>) -> Value {
    use Value::{Array, Bool, Data, Int, Word};
    if let Some(digits) = name.strip_prefix("#b") {
        return word(digits.len() as u32, i128::from_str_radix(digits, 2).unwrap());
    }
    match (name, &args[..]) {
        ("true" | "false", []) => Bool(name == "true"),
        ("not", [Bool(truth)]) => Bool(!truth),
        ("=", _) => Bool(args.iter().all_equal()),
        ("distinct", _) => Bool(args.iter().array_combinations().all(|[x, y]| x != y)),
        ("<", _) => Bool(args.is_sorted_by(|x, y| x < y)),
        ("<=", _) => Bool(args.is_sorted_by(|x, y| x <= y)),
        (">", _) => Bool(args.is_sorted_by(|x, y| x > y)),
        (">=", _) => Bool(args.is_sorted_by(|x, y| x >= y)),
        ("select", [Array(array), index]) => array[index].clone(),
        ("store", [Array(array), index, element]) => {
            Array(array.clone().into_iter().chain([(index.clone(), element.clone())]).collect())
        }
        ("bv2nat" | "ubv_to_int", &[Word { number, .. }]) => Int(number),
        ("sbv_to_int", &[Word { bits, number }]) => Int(number - (number >> (bits - 1) << bits)),
        ("-", [Int(x)]) => Int(-x),
        ("abs", [Int(x)]) => Int(x.abs()),
        ("+" | "-" | "*" | "div" | "mod", [Int(x), Int(y), rest @ ..]) => {
            let first = Int(match name {
                "+" => x + y,
                "-" => x - y,
                "*" => x * y,
                "div" => x.div_euclid(*y),
                _ => x.rem_euclid(*y),
            });
            if rest.is_empty() { first } else { built_in(name, [&[first], rest].concat()) }
        }
        _ => name.parse().map_or(Data(name.into(), args), Int),
    }
}
