module Main (main) where

import System.Environment (getArgs)

nfib :: Int -> Int
nfib n = if n < 2 then 1 else nfib (n - 1) + nfib (n - 2) + 1

main :: IO ()
main = do
  arguments <- getArgs
  print (nfib (case arguments of [n] -> read n; _ -> 40))
