-- An R-S flip-flop driven by two oscillators, after Figures 1 to 3 of Augustsson and Johnsson, "The Chalmers Lazy-ML
-- Compiler". Each line shows the two inputs and the output, and there is no last line.
--
--     lazuli run main.m | head -30
--     make && ./flipflop | head -30

#include "signal.t"
#include "gates.t"

let RSflipflop r_ s_ =
    let rec q  = gnand r_ q_
        and q_ = gnand q s_
    in q
in
let s1 = osc 11 2
and s2 = osc 9 3
in pr [s1; s2; RSflipflop s1 s2]
