; A ranking function shows that `while (i < n) i += 1` ends.
(set-logic UFBV)
(set-info :status sat)
(declare-fun rank ((_ BitVec 32) (_ BitVec 32)) (_ BitVec 32))
(assert (forall ((i (_ BitVec 32)) (n (_ BitVec 32)))
  (=> (bvult i n) (bvult (rank (bvadd i #x00000001) n) (rank i n)))))
(check-sat)
(get-model)
