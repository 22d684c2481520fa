-- Int, Double and Integer, beyond their primitives.
module
export (^), abs, odd, maxint, random, randlist, pi, ftos, ftosf, Iitos, IntegerDivMod, IntegerSqrt,
       Integer2IntList;

-- Int

rec (^) _ n & (n < 0) = fail "^: negative exponent"
 || (^) _ 0 = 1
 || (^) base n = (if odd n then base else 1) * (base * base) ^ (n / 2)

and abs n = if n < 0 then -n else n

and odd n = n % 2 ~= 0

-- The largest Int of the original 32-bit machines, which old programs rely on. Lazuli's Int goes on to 2^62 - 1.
and maxint = 2147483647

and random seed = 16807 * seed % 2147483647

-- Each seed is forced with its list cell, so skipping elements builds no chain of pending calls.
and randlist seed low high =
        let u = random seed in
        let v = random u in
        seq v (low + (u / 214748 * 10000 + v / 214748) % (high - low + 1) . randlist v low high)

-- Double

and pi = 3.141592653589793

and ftos x = fmtf "g" x
and ftosf width precision x = fmtf (itos width @ "." @ itos precision @ "g") x

-- Integer

and Iitos n = Integer2String 10 n

and IntegerDivMod a b = (a /# b, a %# b)

and IntegerSqrt n = let root = $integerRoot n in (root, n -# root *# root)

and Integer2IntList n =
    let base = 4294967296# in
    let rec digits m = if m = 0# then [] else Integer2Int (m %# base) . digits (m /# base) in
    let ds = digits (if n < 0# then -# n else n) in
    (if n < 0# then -(length ds) else length ds) . ds
end
