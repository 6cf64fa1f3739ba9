(declare-const p Bool) (declare-const q Bool) (declare-const r Bool)
(check-sat-assuming (((_ at-most 1) p q r) ((_ pbge 4 3 2 2) p q r)))
(check-sat-assuming ((= (ite p 1 (ite q 2 (ite r 3 4))) 3) q))
