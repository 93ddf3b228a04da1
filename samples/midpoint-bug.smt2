; The midpoint of a binary search, (low + high) / 2, can fall outside of its range.
(set-logic QF_BV)
(set-info :status sat)
(declare-const low (_ BitVec 16))
(declare-const high (_ BitVec 16))
(assert (and (bvsle #x0000 low) (bvsle low high)))
(assert (bvslt (bvsdiv (bvadd low high) #x0002) low))
(check-sat)
