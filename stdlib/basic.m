-- Functions, pairs and loops.
module
export (o), section, curry, uncurry, fst, snd, not, min, max, while, until, throw;

rec (o) f g x = f (g x)

-- A right section such as (> 0) stands for section (>) 0.
and section f b a = f a b

and curry f a b = f (a, b)
and uncurry f (a, b) = f a b

and fst (a, _) = a
and snd (_, b) = b

and not b = ~b

and min a b = if a <= b then a else b
and max a b = if a >= b then a else b

and while test step x = if test x then while test step (step x) else x

-- The first step is taken before any test.
and until test step x = let next = step x in if test next then next else until test step next

and throw message = fail message
end
