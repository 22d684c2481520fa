module Main (main) where

data Term = Number Int | X | Y | Plus Term Term | Product Term Term | Power Term Int
  deriving (Eq)

modulus :: Int
modulus = 1000003

plus :: Term -> Term -> Term
plus (Number a) (Number b) = Number ((a + b) `rem` modulus)
plus (Number 0) b = b
plus a (Number 0) = a
plus a b = if a == b then times (Number 2) a else Plus a b

times :: Term -> Term -> Term
times (Number a) (Number b) = Number (a * b `rem` modulus)
times (Number 0) _ = Number 0
times (Number 1) b = b
times (Number a) (Product (Number b) c) = times (Number (a * b `rem` modulus)) c
times a b@(Number _) = times b a
times a b = if a == b then power a 2 else Product a b

power :: Term -> Int -> Term
power _ 0 = Number 1
power a 1 = a
power (Power a m) n = Power a (m * n)
power a n = Power a n

derive :: Term -> Term -> Term
derive _ (Number _) = Number 0
derive by (Plus a b) = plus (derive by a) (derive by b)
derive by (Product a b) = plus (times (derive by a) b) (times a (derive by b))
derive by (Power a n) = times (times (Number n) (power a (n - 1))) (derive by a)
derive by variable = Number (if variable == by then 1 else 0)

data Monomial = Monomial Int Int Int

type Polynomial = [Monomial]

add :: Polynomial -> Polynomial -> Polynomial
add [] q = q
add p [] = p
add p@(m@(Monomial a i j) : ms) q@(n@(Monomial b k l) : ns)
  | i < k || i == k && j < l = m : add ms q
  | i == k && j == l = Monomial ((a + b) `rem` modulus) i j : add ms ns
  | otherwise = n : add p ns

scale :: Monomial -> Polynomial -> Polynomial
scale (Monomial a i j) p = [Monomial (a * b `rem` modulus) (i + k) (j + l) | Monomial b k l <- p]

multiply :: Polynomial -> Polynomial -> Polynomial
multiply p q = foldr (\m -> add (scale m q)) [] p

raise :: Polynomial -> Int -> Polynomial
raise _ 0 = [Monomial 1 0 0]
raise p n = multiply p (raise p (n - 1))

expand :: Term -> Polynomial
expand (Number n) = [Monomial n 0 0]
expand X = [Monomial 1 1 0]
expand Y = [Monomial 1 0 1]
expand (Plus a b) = add (expand a) (expand b)
expand (Product a b) = multiply (expand a) (expand b)
expand (Power a n) = raise (expand a) n

size :: Term -> Int
size (Plus a b) = 1 + size a + size b
size (Product a b) = 1 + size a + size b
size (Power a _) = 1 + size a
size _ = 1

formula :: Int -> Term
formula n =
  times (power (plus (times X Y) (Number n)) 4)
    (times (power (plus (power X 2) (plus Y (Number 1))) 3) (power (plus X (times (Number n) Y)) 3))

derivatives :: Int -> Term -> Term
derivatives 0 term = term
derivatives n term = derivatives (n - 1) (derive (if odd n then X else Y) term)

fingerprint :: Polynomial -> Int
fingerprint p = sum [a * (i + 2 * j + 1) | Monomial a i j <- p] `rem` modulus

score :: Term -> Int
score term = size (derivatives 9 term) + fingerprint (expand (derivatives 6 term))

main :: IO ()
main = print (sum [score (formula n) | n <- [2 .. 30]])
