module Main (main) where

sortForwards, sortBackwards :: (a -> a -> Bool) -> [a] -> [a] -> [a]
sortForwards _ [] rest = rest
sortForwards _ [x] rest = x : rest
sortForwards le (x : xs) rest = splitForwards le x xs [] [] rest
sortBackwards _ [] rest = rest
sortBackwards _ [x] rest = x : rest
sortBackwards le (x : xs) rest = splitBackwards le x xs [] [] rest

splitForwards, splitBackwards :: (a -> a -> Bool) -> a -> [a] -> [a] -> [a] -> [a] -> [a]
splitForwards le pivot [] low high rest = sortBackwards le low (pivot : sortBackwards le high rest)
splitForwards le pivot (x : xs) low high rest
  | le pivot x = splitForwards le pivot xs low (x : high) rest
  | otherwise = splitForwards le pivot xs (x : low) high rest
splitBackwards le pivot [] low high rest = sortForwards le low (pivot : sortForwards le high rest)
splitBackwards le pivot (x : xs) low high rest
  | le x pivot = splitBackwards le pivot xs (x : low) high rest
  | otherwise = splitBackwards le pivot xs low (x : high) rest

random :: Int -> Int
random seed = 16807 * seed `rem` 2147483647

numbers :: Int -> Int -> [Int]
numbers 0 _ = []
numbers n seed = seed `rem` 100000 : numbers (n - 1) (random seed)

checksum :: Int -> [Int] -> Int
checksum total [] = total
checksum total (x : xs) = checksum ((total * 31 + x) `rem` 1000003) xs

main :: IO ()
main = print (sum [checksum 0 (sortForwards (<=) (numbers 20000 seed) []) | seed <- [1 .. 75]])
