module Main (main) where

import System.Environment (getArgs)

tak :: Int -> Int -> Int -> Int
tak x y z = if y < x then tak (tak (x - 1) y z) (tak (y - 1) z x) (tak (z - 1) x y) else z

main :: IO ()
main = do
  arguments <- getArgs
  let size = case arguments of [n] -> read n; _ -> 10
  print (tak (3 * size + 3) (2 * size) size)
