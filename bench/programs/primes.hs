module Main (main) where

sieve :: [Int] -> [Int]
sieve [] = []
sieve (p : ns) = p : sieve (filter (\n -> n `rem` p /= 0) ns)

main :: IO ()
main = print (sieve [2 ..] !! 6999)
