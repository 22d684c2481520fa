module Main (main) where

quicksort :: [Int] -> [Int]
quicksort [] = []
quicksort (pivot : xs) = quicksort (filter (< pivot) xs) ++ [pivot] ++ quicksort (filter (>= pivot) xs)

random :: Int -> Int
random seed = 16807 * seed `rem` 2147483647

numbers :: Int -> Int -> [Int]
numbers 0 _ = []
numbers n seed = seed `rem` 100000 : numbers (n - 1) (random seed)

checksum :: Int -> [Int] -> Int
checksum total [] = total
checksum total (x : xs) = checksum ((total * 31 + x) `rem` 1000003) xs

main :: IO ()
main = print (sum [checksum 0 (quicksort (numbers 20000 seed)) | seed <- [1 .. 20]])
