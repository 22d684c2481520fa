module Main (main) where

data Tree k v = Leaf | Node !Int !(Tree k v) !k v !(Tree k v)

height :: Tree k v -> Int
height Leaf = 0
height (Node h _ _ _ _) = h

node, rotateRight, rotateLeft, balance :: Tree k v -> k -> v -> Tree k v -> Tree k v
node left key value right = Node (1 + max (height left) (height right)) left key value right
rotateRight (Node _ a k1 v1 b) key value right | height a >= height b = node a k1 v1 (node b key value right)
rotateRight (Node _ a k1 v1 (Node _ b k2 v2 c)) key value right = node (node a k1 v1 b) k2 v2 (node c key value right)
rotateLeft left key value (Node _ a k1 v1 b) | height b >= height a = node (node left key value a) k1 v1 b
rotateLeft left key value (Node _ (Node _ a k1 v1 b) k2 v2 c) = node (node left key value a) k1 v1 (node b k2 v2 c)
balance left key value right
  | height left > height right + 1 = rotateRight left key value right
  | height right > height left + 1 = rotateLeft left key value right
  | otherwise = node left key value right

insert :: Ord k => k -> v -> Tree k v -> Tree k v
insert key value Leaf = Node 1 Leaf key value Leaf
insert key value (Node h left k v right)
  | key < k = balance (insert key value left) k v right
  | key > k = balance left k v (insert key value right)
  | otherwise = Node h left key value right

removeLeast :: Tree k v -> (k, v, Tree k v)
removeLeast (Node _ Leaf k v right) = (k, v, right)
removeLeast (Node _ left k v right) = case removeLeast left of
  (least, value, rest) -> (least, value, balance rest k v right)

join :: Tree k v -> Tree k v -> Tree k v
join left Leaf = left
join left right = case removeLeast right of (k, v, rest) -> balance left k v rest

delete :: Ord k => k -> Tree k v -> Tree k v
delete _ Leaf = Leaf
delete key (Node _ left k v right)
  | key < k = balance (delete key left) k v right
  | key > k = balance left k v (delete key right)
  | otherwise = join left right

find :: Ord k => k -> Tree k v -> Maybe v
find _ Leaf = Nothing
find key (Node _ left k v right)
  | key < k = find key left
  | key > k = find key right
  | otherwise = Just v

fold :: (k -> v -> r -> r) -> Tree k v -> r -> r
fold _ Leaf result = result
fold f (Node _ left k v right) result = fold f left (f k v (fold f right result))

random :: Int -> Int
random seed = 16807 * seed `rem` 2147483647

exercise :: Int -> Int -> Int -> Tree Int Int -> Int
exercise 0 _ found tree = found + height tree + fold (\k v total -> k + v + total) tree 0
exercise steps seed found tree = case seed `rem` 4 of
  0 -> continue found (delete key tree)
  1 -> continue (maybe found (found +) (find key tree)) tree
  _ -> continue found (insert key steps tree)
  where
    key = seed `quot` 4 `rem` 50000
    continue = exercise (steps - 1) (random seed)

main :: IO ()
main = print (exercise 400000 1 0 Leaf)
