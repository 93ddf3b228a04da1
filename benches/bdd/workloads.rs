//! Arithmetic circuits, written once for both packages.

/// What the workloads need of a BDD package.
pub(crate) trait Package {
    type Bit: Clone + PartialEq;

    fn zero(&self) -> Self::Bit;
    /// A variable below all earlier ones.
    fn new_var(&mut self) -> Self::Bit;
    fn not(&self, f: &Self::Bit) -> Self::Bit;
    fn and(&self, f: &Self::Bit, g: &Self::Bit) -> Self::Bit;
    fn xor(&self, f: &Self::Bit, g: &Self::Bit) -> Self::Bit;
    fn ite(&self, f: &Self::Bit, g: &Self::Bit, h: &Self::Bit) -> Self::Bit;
    fn exists(&self, f: &Self::Bit, vars: &[Self::Bit]) -> Self::Bit;
    /// The number of inner nodes.
    fn size(&self, f: &Self::Bit) -> usize;
}

/// The lowest bit comes first.
type Word<P> = Vec<<P as Package>::Bit>;

/// Which end of the interleaved words is at the root.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Root {
    LowBit,
    TopBit,
}

#[derive(Clone, Copy)]
pub(crate) enum Workload {
    /// `x * y`, cut to the width.
    Product,
    /// `x * y = y * x`.
    ProductCommutes,
    /// `∃ y. x * y = z`.
    Divides,
    /// `x + y`.
    Sum,
    /// `(x + y) + z = x + (y + z)`.
    SumAssociates,
}

impl Workload {
    /// Returns the size of the result's top bit, on which the packages must agree.
    pub(crate) fn run<P: Package>(self, p: &mut P, width: usize, root: Root) -> usize {
        let [x, y, z] = interleaved_words(p, width, root);
        let p = &*p;
        let result = match self {
            Self::Product => multiply(p, &x, &y).swap_remove(width - 1),
            Self::ProductCommutes => same(multiply(p, &x, &y), multiply(p, &y, &x)),
            Self::Divides => p.exists(&equal(p, &multiply(p, &x, &y), &z), &y),
            Self::Sum => add(p, &x, &y).swap_remove(width - 1),
            Self::SumAssociates => {
                let left = add(p, &add(p, &x, &y), &z);
                same(left, add(p, &x, &add(p, &y, &z)))
            }
        };
        p.size(&result)
    }
}

fn interleaved_words<P: Package>(p: &mut P, width: usize, root: Root) -> [Word<P>; 3] {
    let mut words = [const { Vec::new() }; 3];
    for _ in 0..width {
        words.iter_mut().for_each(|word| word.push(p.new_var()));
    }
    if root == Root::TopBit {
        words.iter_mut().for_each(|word| word.reverse());
    }
    words
}

fn add<P: Package>(p: &P, x: &[P::Bit], y: &[P::Bit]) -> Word<P> {
    let mut carry = p.zero();
    let mut sum = Vec::new();
    for (a, b) in x.iter().zip(y) {
        let differ = p.xor(a, b);
        sum.push(p.xor(&differ, &carry));
        if sum.len() < x.len() {
            carry = p.ite(&differ, &carry, a);
        }
    }
    sum
}

fn multiply<P: Package>(p: &P, x: &[P::Bit], y: &[P::Bit]) -> Word<P> {
    let mut product = vec![p.zero(); x.len()];
    for (shift, b) in y.iter().enumerate() {
        let row: Word<P> = x[..x.len() - shift].iter().map(|a| p.and(a, b)).collect();
        let upper = product.split_off(shift);
        product.extend(add(p, &upper, &row));
    }
    product
}

fn equal<P: Package>(p: &P, x: &[P::Bit], y: &[P::Bit]) -> P::Bit {
    let bits = x.iter().zip(y).map(|(a, b)| p.not(&p.xor(a, b)));
    bits.fold(p.not(&p.zero()), |all, bit| p.and(&all, &bit))
}

/// The top bit of two words that must be the same.
fn same<Bit: PartialEq>(mut left: Vec<Bit>, right: Vec<Bit>) -> Bit {
    assert!(left == right, "an identity does not hold");
    left.pop().expect("a word has a bit")
}
