LETREC fac = λn.IF EQ 0 n THEN 1 ELSE * n (fac (- 1 n)) IN * 5 (* 4 (* 3 (fac 2)))
