//! Every operator, with arguments that suit it.

use bvx::{Op, Sort};

use super::word;

#[derive(Clone, Debug)]
pub struct Signature {
    pub op: Op,
    pub arguments: Vec<Sort>,
}

/// Each operator on words of `width` bits, with every extract and rotation and a few of the other
/// indices, and the Boolean connectives.
pub fn signatures(width: u64) -> Vec<Signature> {
    use Op::*;
    let (x, p) = (word(width), Sort::Bool);
    let mut all = vec![(Eq, vec![p, p]), (Ite, vec![p, p, p]), (Distinct, vec![x, x, x])];
    all.extend(Op::PLAIN.iter().map(|&op| match op {
        Not => (op, vec![p]),
        And | Or | Xor | Implies => (op, vec![p, p]),
        Ite => (op, vec![p, x, x]),
        BvNot | Neg | Nego => (op, vec![x]),
        _ => (op, vec![x, x]),
    }));
    for other in [1, 2, 3] {
        all.extend([(Concat, vec![x, word(other)]), (Concat, vec![word(other), x])]);
    }
    let extensions = [0, 1, 2, 5].into_iter().flat_map(|n| [ZeroExtend(n), SignExtend(n)]);
    let rotations = (0..=width + 1).flat_map(|n| [RotateLeft(n), RotateRight(n)]);
    let extracts = (0..width).flat_map(|high| (0..=high).map(move |low| Extract { high, low }));
    let indexed = extensions.chain([1, 2, 3].map(Repeat)).chain(rotations).chain(extracts);
    all.extend(indexed.map(|op| (op, vec![x])));
    all.into_iter().map(|(op, arguments)| Signature { op, arguments }).collect()
}
