; Equal constant arrays have equal elements, however few indices there are.
(declare-sort U 0)
(declare-const x Int)
(assert (= ((as const (Array U Int)) x) ((as const (Array U Int)) 3)))
(check-sat)
(get-value (x))
