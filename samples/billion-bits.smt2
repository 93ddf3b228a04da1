; x + y = (x | y) + (x & y), for words of a billion bits.
(set-logic QF_BV)
(set-info :status unsat)
(declare-const x (_ BitVec 1000000000))
(declare-const y (_ BitVec 1000000000))
(assert (distinct (bvadd x y) (bvadd (bvor x y) (bvand x y))))
(check-sat)
