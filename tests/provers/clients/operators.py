"""Prints a script from z3py's `to_smt2()` for each operator, with Z3's answer. NUL ends each."""

import random
from collections.abc import Iterator
from typing import Any

import z3


def expressions(x: Any, y: Any, truths: list[Any]) -> Iterator[Any]:
    """One application of each Boolean and bit-vector operator that z3py offers."""
    p, q, r = truths
    weighted = list(zip(truths, [2, -3, 4]))
    yield from [x + y, x - y, x * y, x / y, x % y, -x, ~x, x & y, x | y, x ^ y, x << y, x >> y]
    yield from [x < y, x <= y, x > y, x >= y, x == y, x != y]
    yield from (op(x, y) for op in [z3.UDiv, z3.URem, z3.SRem, z3.LShR, z3.Concat])
    yield from (op(x, y) for op in [z3.RotateLeft, z3.RotateRight, z3.ULT, z3.ULE, z3.UGT, z3.UGE])
    for name in ["AddNoUnderflow", "SubNoOverflow", "SDivNoOverflow", "MulNoUnderflow"]:
        yield getattr(z3, "BV" + name)(x, y)
    for name in ["AddNoOverflow", "SubNoUnderflow", "MulNoOverflow"]:
        yield from (getattr(z3, "BV" + name)(x, y, signed) for signed in (False, True))
    yield from [z3.BVSNegNoOverflow(x), z3.BVRedOr(x), z3.BVRedAnd(x), z3.Extract(0, 0, x)]
    yield from [z3.ZeroExt(2, x), z3.SignExt(2, x), z3.RepeatBitVec(2, x), z3.If(p, x, y)]
    yield from [z3.And(p, q), z3.Or(p, q), z3.Xor(p, q), z3.Implies(p, q), z3.Not(p), p == q]
    yield from [z3.And([]), z3.Or([]), z3.And([p]), z3.Distinct(x), z3.Distinct(p, q, r)]
    yield from [z3.AtMost(*truths, 1), z3.AtLeast(*truths, 2)]
    yield from [z3.PbLe(weighted, 2), z3.PbGe(weighted, 1), z3.PbEq(weighted, 3)]
    yield z3.Select(z3.Store(z3.K(x.sort(), x), y, y), x)


def main() -> None:
    rng = random.Random(1)
    for width in [1, 3, 8]:
        x, y = z3.BitVecs("x y", width)
        truths = z3.Bools("p q r")
        for written in expressions(x, y, truths):
            # Simplifying brings out the operators that Z3 keeps to itself.
            for expression in [written, z3.simplify(written)]:
                values = [(word, z3.BitVecVal(rng.getrandbits(width), width)) for word in (x, y)]
                values += [(truth, z3.BoolVal(rng.random() < 0.5)) for truth in truths]
                value = z3.simplify(z3.substitute(expression, *values))
                solver = z3.Solver()
                solver.add([name == given for name, given in values])
                solver.add(expression == value if rng.random() < 0.3 else expression != value)
                script = solver.to_smt2()
                print(solver.check(), script, sep="\n", end="\0")


main()
