; The quantifier looks like a definition of division by zero, but leads back to that.
(declare-const c Int)
(assert (<= 0 c 0))
(assert (forall ((x Int)) (= (div x 0) (+ 1 (div x c)))))
(check-sat)
