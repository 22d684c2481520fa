module Main (main) where

data Tree = Leaf !Int | Branch !Int !Int !Int !Tree !Tree

total, least, greatest :: Tree -> Int
total (Leaf n) = n
total (Branch n _ _ _ _) = n
least (Leaf n) = n
least (Branch _ low _ _ _) = low
greatest (Leaf n) = n
greatest (Branch _ _ high _ _) = high

branch :: Tree -> Tree -> Tree
branch left right =
  Branch (total left + total right) (min (least left) (least right)) (max (greatest left) (greatest right)) left right

random :: Int -> Int
random seed = 16807 * seed `rem` 2147483647

build :: Int -> Int -> Tree
build first 1 = Leaf (random (first + 1) `rem` 1000)
build first size = branch (build first half) (build (first + half) (size - half))
  where half = size `quot` 2

update :: Int -> Int -> Int -> Tree -> Tree
update _ value _ (Leaf _) = Leaf value
update place value size (Branch _ _ _ left right)
  | place < half = branch (update place value half left) right
  | otherwise = branch left (update (place - half) value (size - half) right)
  where half = size `quot` 2

sumBefore :: Int -> Int -> Tree -> Int
sumBefore _ _ (Leaf _) = 0
sumBefore place size (Branch _ _ _ left right)
  | place < half = sumBefore place half left
  | otherwise = total left + sumBefore (place - half) (size - half) right
  where half = size `quot` 2

countFrom :: Int -> Int -> Tree -> Int
countFrom bound _ (Leaf n) = if n >= bound then 1 else 0
countFrom bound size (Branch _ low high left right)
  | high < bound = 0
  | low >= bound = size
  | otherwise = countFrom bound half left + countFrom bound (size - half) right
  where half = size `quot` 2

leaves :: Int
leaves = 8000000

revise :: Int -> Int -> Int -> Tree -> Tree -> Int
revise 0 _ drift original current = drift + countFrom 990 leaves original + countFrom 990 leaves current
revise steps seed drift original current =
  revise (steps - 1) (random seed) (drift + sumBefore place leaves current - sumBefore place leaves original)
    original (update place (steps `rem` 1000) leaves current)
  where place = seed `rem` leaves

main :: IO ()
main = print (revise 20000 1 0 original original)
  where original = build 0 leaves
