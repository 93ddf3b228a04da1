"""Drives the solver named on the command line through pySMT's generic wrapper."""
import sys

from pysmt.logics import QF_BV
from pysmt.shortcuts import BV, BVULT, BVAdd, BVMul, Equals, Solver, Symbol, get_env
from pysmt.typing import BV8

get_env().factory.add_generic_solver("bvx", [sys.argv[1], "solve"], [QF_BV])
x, y = Symbol("x", BV8), Symbol("y", BV8)
with Solver(name="bvx", logic=QF_BV) as solver:
    solver.add_assertion(Equals(BVMul(x, BV(3, 8)), BV(18, 8)))
    solver.add_assertion(Equals(y, BVAdd(x, BV(1, 8))))
    solver.push()
    solver.add_assertion(BVULT(y, x))
    inner = solver.solve()
    solver.pop()
    print(inner, solver.solve(), solver.get_py_value(x), solver.get_py_value(y))
