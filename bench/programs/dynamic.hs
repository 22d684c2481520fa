module Main (main) where

import Data.Array

tabulate :: Int -> (Int -> a) -> Array Int a
tabulate size f = listArray (0, size - 1) [f i | i <- [0 .. size - 1]]

fromList :: [a] -> Array Int a
fromList xs = listArray (0, length xs - 1) xs

random :: Int -> Int
random seed = 16807 * seed `rem` 2147483647

numbers :: Int -> Int -> Int -> [Int]
numbers 0 _ _ = []
numbers n limit seed = seed `quot` 8 `rem` limit + 1 : numbers (n - 1) limit (random seed)

editDistance :: String -> String -> Int
editDistance source target = at m n
  where
    xs = fromList source
    ys = fromList target
    m = length source
    n = length target
    table = tabulate ((m + 1) * (n + 1)) (\k -> cost (k `quot` (n + 1)) (k `rem` (n + 1)))
    at, cost :: Int -> Int -> Int
    at i j = table ! (i * (n + 1) + j)
    cost 0 j = j
    cost i 0 = i
    cost i j
      | xs ! (i - 1) == ys ! (j - 1) = at (i - 1) (j - 1)
      | otherwise = 1 + min (at (i - 1) (j - 1)) (min (at (i - 1) j) (at i (j - 1)))

knapsack :: Int -> [(Int, Int)] -> Int
knapsack capacity goods = at n capacity
  where
    items = fromList goods
    n = length goods
    table = tabulate ((n + 1) * (capacity + 1)) (\k -> best (k `quot` (capacity + 1)) (k `rem` (capacity + 1)))
    at, best :: Int -> Int -> Int
    at i room = table ! (i * (capacity + 1) + room)
    best 0 _ = 0
    best i room = case items ! (i - 1) of
      (weight, worth)
        | weight > room -> at (i - 1) room
        | otherwise -> max (at (i - 1) room) (worth + at (i - 1) (room - weight))

matrixChain :: [Int] -> Int
matrixChain dimensions = at 0 (n - 1)
  where
    sizes = fromList dimensions
    n = length dimensions - 1
    table = tabulate (n * n) (\k -> cost (k `quot` n) (k `rem` n))
    at, cost :: Int -> Int -> Int
    at i j = table ! (i * n + j)
    cost i j
      | i == j = 0
      | otherwise = minimum [at i k + at (k + 1) j + sizes ! i * sizes ! (k + 1) * sizes ! (j + 1) | k <- [i .. j - 1]]

strand :: Int -> Int -> String
strand n seed = ["ACGT" !! (base - 1) | base <- numbers n 4 seed]

problems :: Int -> Int
problems seed =
  editDistance (strand 300 seed) (strand 300 (seed + 100))
    + knapsack 1000 (zip (numbers 60 50 seed) (numbers 60 90 (seed + 200)))
    + matrixChain (numbers 100 40 seed)

main :: IO ()
main = print (sum (map problems [1 .. 20]))
