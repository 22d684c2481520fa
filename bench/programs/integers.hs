module Main (main) where

import Data.Char (ord)

big :: Int -> Integer
big = toInteger

data Transform = Transform Integer Integer Integer

digitAt :: Integer -> Transform -> Integer
digitAt x (Transform q r t) = (q * x + r) `quot` t

absorb :: Int -> Transform -> Transform
absorb k (Transform q r t) = Transform (q * big k) ((2 * q + r) * step) (t * step)
  where step = big (2 * k + 1)

emit :: Integer -> Transform -> Transform
emit digit (Transform q r t) = Transform (10 * q) (10 * (r - digit * t)) t

spigot :: Int -> Transform -> [Int]
spigot k transform
  | digit == digitAt 4 transform = fromInteger digit : spigot k (emit digit transform)
  | otherwise = spigot (k + 1) (absorb k transform)
  where digit = digitAt 3 transform

piDigits :: [Int]
piDigits = spigot 2 (absorb 1 (Transform 1 0 1))

data Fraction = Fraction !Integer !Integer

fraction :: Integer -> Integer -> Fraction
fraction n d = Fraction (n `quot` common) (d `quot` common)
  where common = gcd n d

minus :: Fraction -> Fraction -> Fraction
minus (Fraction a b) (Fraction c d) = fraction (a * d - c * b) (b * d)

scale :: Int -> Fraction -> Fraction
scale k (Fraction a b) = fraction (big k * a) b

nextRow :: Int -> [Fraction] -> [Fraction]
nextRow k (a : rest@(b : _)) = scale k (minus a b) : nextRow (k + 1) rest
nextRow _ _ = []

apex :: [Fraction] -> Fraction
apex [x] = x
apex row = apex (nextRow 1 row)

bernoulli :: Int -> Fraction
bernoulli n = apex [Fraction 1 (big k) | k <- [1 .. n + 1]]

factor :: Integer -> Integer
factor n = race 2 (advance 2)
  where
    advance x = (x * x + 1) `rem` n
    race slow fast = if common == 1 then race (advance slow) (advance (advance fast)) else common
      where common = gcd (slow - fast) n

checksum :: Int -> [Int] -> Int
checksum total [] = total
checksum total (x : xs) = checksum ((total * 31 + x) `rem` 1000003) xs

digest :: Integer -> Int
digest n = checksum 0 (map ord (show n))

main :: IO ()
main = putStrLn $ unwords $ map show
  [ checksum 0 (take 2000 piDigits)
  , case bernoulli 300 of Fraction n d -> digest n + digest d
  , sum [digest (factor (big n)) | n <- [1000001, 1000003 .. 1030000]]
  , digest (factor (100000000003 * 1000000000039))
  ]
