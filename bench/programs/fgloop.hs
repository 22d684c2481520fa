module Main (main) where

f :: Int -> Int -> Int -> Int
f n u v = if n <= 1 then u + v else g u v
  where
    g :: Int -> Int -> Int
    g w z = if w > v then g (w - 1) z else f (n - 1) u v

main :: IO ()
main = print (f 250000000 9 1)
