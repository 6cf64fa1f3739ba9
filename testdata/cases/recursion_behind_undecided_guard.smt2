; The guard has numbers too long to evaluate, and the call behind it leads back to itself.
(define-fun-rec g ((n Int) (k Int)) Int (ite (<= n 0) k (g (- n 1) (* k k))))
(define-fun-rec f ((n Int) (m Int)) Int (ite (> n (+ 5 (abs (g m 2)))) (f 3 m) 0))
(check-sat)
(get-value ((f 3 2)))
(get-value ((f 3 30)))
