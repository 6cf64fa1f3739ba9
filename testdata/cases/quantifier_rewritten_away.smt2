; The model has to give a value to a quantifier that the search never saw.
(assert (forall ((x Int)) (> (+ x 1) x)))
(check-sat)
