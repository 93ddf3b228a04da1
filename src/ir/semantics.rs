//! What each operator does to values. Everything else is tested against this file.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use rustc_hash::FxHashSet;

use super::{Array, BitVector, Op, Value, Width};

impl Value {
    fn truth(&self) -> bool {
        self.as_bool().expect("the argument is a truth value")
    }

    fn word(&self) -> &BitVector {
        self.as_word().expect("the argument is a word")
    }
}

impl Op {
    /// The result on well-sorted values, or `None` if finding it would take a number of more than
    /// `limit` bits that is longer than the arguments.
    pub(crate) fn evaluate(self, args: &[&Value], limit: u64) -> Option<Value> {
        Some(match (self, args) {
            (Op::Not, [p]) => (!p.truth()).into(),
            (Op::And, _) => args.iter().all(|p| p.truth()).into(),
            (Op::Or, _) => args.iter().any(|p| p.truth()).into(),
            (Op::Xor, [p, q]) => (p != q).into(),
            (Op::Implies, [p, q]) => (!p.truth() || q.truth()).into(),
            (Op::Eq, [x, y]) => (x == y).into(),
            (Op::Distinct, _) => (args.iter().collect::<FxHashSet<_>>().len() == args.len()).into(),
            (Op::Ite, &[condition, x, y]) => if condition.truth() { x } else { y }.clone(),
            (Op::Select, [Value::Array(array), index]) => array.select(index).clone(),
            (Op::Store, &[Value::Array(array), index, element]) => {
                Array::clone(array).with([(index.clone(), element.clone())]).into()
            }
            (Op::ConstArray(sort), &[element]) => Array::constant(sort, element.clone()).into(),
            _ if args.iter().any(|x| x.word().expands_beyond(limit)) => return None,
            (_, [x]) => Arithmetic { limit }.unary(self, x.word())?,
            (_, [x, y]) => Arithmetic { limit }.binary(self, x.word(), y.word())?,
            _ => unreachable!("{self} does not take {} arguments", args.len()),
        })
    }
}

/// Word operations that decline to make numbers of more than `limit` bits.
#[derive(Clone, Copy)]
struct Arithmetic {
    limit: u64,
}

impl Arithmetic {
    fn unary(self, op: Op, x: &BitVector) -> Option<Value> {
        let (bits, signed) = (x.width().bits(), x.signed());
        let word = match op {
            Op::Nego => return Some(x.is_min_signed().into()),
            Op::BvNot => x.with(!signed),
            Op::Neg => x.with(-signed),
            Op::Extract { high, low } => BitVector::new(Width::of(high - low + 1), signed >> low),
            Op::ZeroExtend(0) => x.clone(),
            Op::ZeroExtend(extra) => BitVector::new(Width::of(bits + extra), self.unsigned(x)?),
            Op::SignExtend(extra) => BitVector::new(Width::of(bits + extra), signed.clone()),
            Op::Repeat(count) => self.repeat(x, count)?,
            Op::RotateLeft(distance) => self.rotate_left(x, distance % bits)?,
            Op::RotateRight(distance) => self.rotate_left(x, (bits - distance % bits) % bits)?,
            _ => unreachable!("{op} is not a unary word operator"),
        };
        Some(word.into())
    }

    fn binary(self, op: Op, x: &BitVector, y: &BitVector) -> Option<Value> {
        let (a, b) = (x.signed(), y.signed());
        let word = match op {
            Op::BvAnd => x.with(a & b),
            Op::BvOr => x.with(a | b),
            Op::BvXor => x.with(a ^ b),
            Op::BvNand => x.with(!(a & b)),
            Op::BvNor => x.with(!(a | b)),
            Op::BvXnor => x.with(!(a ^ b)),
            Op::Comp => BitVector::new(Width::of(1), u8::from(a == b)),
            Op::Add => x.with(a + b),
            Op::Sub => x.with(a - b),
            Op::Mul => {
                self.allow(a.bits().min(b.bits()))?;
                x.with(a * b)
            }
            Op::Udiv if y.is_zero() => x.with(-1),
            Op::Sdiv if y.is_zero() => x.with(if x.is_negative() { 1 } else { -1 }),
            Op::Urem | Op::Srem | Op::Smod if y.is_zero() => x.clone(),
            Op::Udiv => x.with(self.unsigned(x)? / self.unsigned(y)?),
            Op::Urem => x.with(self.unsigned(x)? % self.unsigned(y)?),
            Op::Sdiv => x.with(a / b),
            Op::Srem => x.with(a % b),
            Op::Smod => x.with(a.mod_floor(b)),
            Op::Shl => self.shift_left(x, y.shift_distance())?,
            Op::Lshr => self.shift_right(x, y.shift_distance())?,
            Op::Ashr => x.with(a >> y.shift_distance()),
            Op::Concat => self.concat(x, y)?,
            _ => return self.predicate(op, x, y).map(Value::Bool),
        };
        Some(word.into())
    }

    fn predicate(self, op: Op, x: &BitVector, y: &BitVector) -> Option<bool> {
        let (a, b) = (x.signed(), y.signed());
        let wraps = |exact: BigInt| *x.with(exact.clone()).signed() != exact;
        Some(match op {
            Op::Ult | Op::Usubo => x.unsigned_cmp(y).is_lt(),
            Op::Ule => x.unsigned_cmp(y).is_le(),
            Op::Ugt => x.unsigned_cmp(y).is_gt(),
            Op::Uge => x.unsigned_cmp(y).is_ge(),
            Op::Slt => a < b,
            Op::Sle => a <= b,
            Op::Sgt => a > b,
            Op::Sge => a >= b,
            Op::Uaddo => x.with(a + b).unsigned_cmp(x).is_lt(),
            Op::Umulo => (self.unsigned(x)? * self.unsigned(y)?).bits() > x.width().bits(),
            Op::Saddo => wraps(a + b),
            Op::Ssubo => wraps(a - b),
            Op::Smulo => wraps(a * b),
            Op::Sdivo => x.is_min_signed() && y.is_ones(),
            _ => unreachable!("{op} is not a binary word operator"),
        })
    }

    fn shift_left(self, x: &BitVector, distance: u64) -> Option<BitVector> {
        if x.is_zero() || distance == x.width().bits() {
            return Some(x.with(0));
        }
        self.allow(distance)?;
        Some(x.with(x.signed() << distance))
    }

    fn shift_right(self, x: &BitVector, distance: u64) -> Option<BitVector> {
        Some(match x.width().bits() - distance {
            0 => x.with(0),
            _ if distance == 0 => x.clone(),
            kept => {
                x.with(self.unsigned(&BitVector::new(Width::of(kept), x.signed() >> distance))?)
            }
        })
    }

    fn concat(self, high: &BitVector, low: &BitVector) -> Option<BitVector> {
        let width = Width::of(high.width().bits() + low.width().bits());
        // The signed reading of a negative low part has borrowed one from the high part.
        let above: BigInt = high.signed() + u8::from(low.is_negative());
        if above.bits() > 0 {
            self.allow(low.width().bits())?;
        }
        Some(BitVector::new(width, (above << low.width().bits()) + low.signed()))
    }

    fn repeat(self, x: &BitVector, count: u64) -> Option<BitVector> {
        let bits = x.width().bits();
        let width = Width::of(bits * count);
        if x.is_zero() || x.is_ones() || count == 1 {
            return Some(BitVector::new(width, x.signed().clone()));
        }
        self.allow(width.bits())?;
        let (mut pattern, mut filled) = (x.unsigned(), bits);
        while filled < width.bits() {
            pattern |= &pattern << filled;
            filled *= 2;
        }
        Some(BitVector::new(width, pattern))
    }

    fn rotate_left(self, x: &BitVector, distance: u64) -> Option<BitVector> {
        if distance == 0 || x.is_zero() || x.is_ones() {
            return Some(x.clone());
        }
        let left = self.shift_left(x, distance)?;
        let right = self.shift_right(x, x.width().bits() - distance)?;
        Some(x.with(left.signed() | right.signed()))
    }

    fn unsigned(self, x: &BitVector) -> Option<BigUint> {
        if x.is_negative() {
            self.allow(x.width().bits())?;
        }
        Some(x.unsigned())
    }

    fn allow(self, bits: u64) -> Option<()> {
        (bits <= self.limit).then_some(())
    }
}

impl BitVector {
    /// The multiplicative inverse of an odd word, by Newton's iteration, which doubles the number
    /// of correct bits in each step. The result may be as long as the width.
    pub(crate) fn inverse(&self) -> Option<Self> {
        let mut inverse = self.bit(0).then(|| self.clone())?;
        loop {
            let product = self.with(self.signed() * inverse.signed());
            if product.is_one() {
                return Some(inverse);
            }
            inverse = self.with(inverse.signed() * (2 - product.signed()));
        }
    }
}
