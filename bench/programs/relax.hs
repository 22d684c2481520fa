module Main (main) where

import Data.Array

type Grid = Array Int Double

side, cells :: Int
side = 48
cells = side * side

tabulate :: (Int -> Double) -> Grid
tabulate f = listArray (0, cells - 1) [f i | i <- [0 .. cells - 1]]

onEdge :: Int -> Bool
onEdge i = i < side || i >= cells - side || i `rem` side == 0 || i `rem` side == side - 1

sweep :: Grid -> Grid
sweep grid = tabulate $ \i ->
  if onEdge i then grid ! i else (grid ! (i - 1) + grid ! (i + 1) + grid ! (i - side) + grid ! (i + side)) / 4

largestChange :: Grid -> Grid -> Double
largestChange old new = maximum [abs (new ! i - old ! i) | i <- [0 .. cells - 1]]

settle :: Int -> Grid -> (Int, Grid)
settle sweeps grid = if largestChange grid next < 0.000005 then (sweeps, next) else settle (sweeps + 1) next
  where next = sweep grid

main :: IO ()
main = case settle 1 (tabulate (\i -> if i < side then 100 else 0)) of
  (sweeps, grid) ->
    putStrLn (show sweeps ++ " " ++ show (truncate (grid ! (cells `quot` 2 + side `quot` 2) * 1e6) :: Int))
