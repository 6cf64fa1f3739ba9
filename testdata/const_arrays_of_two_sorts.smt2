; Constant arrays of one element and different sorts are not congruent.
(declare-fun f ((Array Bool Bool)) Bool)
(declare-fun g ((Array (Array Bool Bool) Bool)) Bool)
(declare-const p Bool)
(assert (f ((as const (Array Bool Bool)) p)))
(assert (g ((as const (Array (Array Bool Bool) Bool)) p)))
(assert (not (g (store ((as const (Array (Array Bool Bool) Bool)) p) ((as const (Array Bool Bool)) p) (not p)))))
(check-sat)
(get-value ((f ((as const (Array Bool Bool)) p))))
