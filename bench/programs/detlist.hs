module Main (main) where

without :: Int -> [a] -> [a]
without _ [] = []
without 0 (_ : xs) = xs
without n (x : xs) = x : without (n - 1) xs

determinant :: [[Int]] -> Int
determinant [] = 1
determinant (row : rows) = expand 0 row
  where
    expand :: Int -> [Int] -> Int
    expand _ [] = 0
    expand column (x : xs) = x * determinant (map (without column) rows) - expand (column + 1) xs

random :: Int -> Int
random seed = 16807 * seed `rem` 2147483647

entry :: Int -> Int -> Int -> Int
entry seed row column = random (random (seed + row * row * 31 + column * column * column * (row + 7))) `rem` 19 - 9

matrix :: Int -> Int -> [[Int]]
matrix seed size = [[entry seed row column | column <- [0 .. size - 1]] | row <- [0 .. size - 1]]

main :: IO ()
main = print (sum [determinant (matrix seed 9) | seed <- [1 .. 12]])
