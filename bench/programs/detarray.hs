module Main (main) where

import Data.Array

type Matrix = Array Int Int

tabulate :: Int -> (Int -> Int -> Int) -> Matrix
tabulate size f = listArray (0, size * size - 1) [f row column | row <- [0 .. size - 1], column <- [0 .. size - 1]]

minor :: Int -> Matrix -> Int -> Matrix
minor size matrix skipped =
  tabulate (size - 1) (\row column -> matrix ! ((row + 1) * size + (if column < skipped then column else column + 1)))

determinant :: Int -> Matrix -> Int
determinant 1 matrix = matrix ! 0
determinant size matrix =
  sum [ (if odd column then -1 else 1) * matrix ! column * determinant (size - 1) (minor size matrix column)
      | column <- [0 .. size - 1] ]

random :: Int -> Int
random seed = 16807 * seed `rem` 2147483647

entry :: Int -> Int -> Int -> Int
entry seed row column = random (random (seed + row * row * 31 + column * column * column * (row + 7))) `rem` 19 - 9

main :: IO ()
main = print (sum [determinant 9 (tabulate 9 (entry seed)) | seed <- [1 .. 10]])
