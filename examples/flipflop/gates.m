module
#include "signal.t"
export gnand, pr, osc;

-- One line for each moment, with a digit for each signal.
rec pr signals = map (\x. if Shd x then '1' else '0') signals @ "\n" @ pr (map Stl signals)

-- The gate answers one moment late, which is what lets its output feed its own input.
and gnand x y = false :: gnand' x y
and gnand' (x :: xs) (y :: ys) = (~(x & y)) :: gnand' xs ys

-- High for n moments, then low for m, over and over.
and osc n m = gen true n (gen false m (osc n m))
and gen _ 0 rest = rest
 || gen x n rest = x :: gen x (n - 1) rest
end
