module Main (main) where

import System.Environment (getArgs)

safe :: Int -> Int -> [Int] -> Bool
safe _ _ [] = True
safe column distance (queen : others) =
  column /= queen && column /= queen + distance && column /= queen - distance
    && safe column (distance + 1) others

placements :: Int -> Int -> [[Int]]
placements _ 0 = [[]]
placements size rows =
  [column : others | others <- placements size (rows - 1), column <- [1 .. size], safe column 1 others]

main :: IO ()
main = do
  arguments <- getArgs
  let size = case arguments of [n] -> read n; _ -> 13
  print (length (placements size (size - 3)))
