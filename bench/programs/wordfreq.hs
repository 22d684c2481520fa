module Main (main) where

import Data.Char (chr, isAsciiLower, isAsciiUpper, ord)
import Data.List (foldl', sortBy)

data Colour = Red | Black

data Table = Empty | Entry !Colour !Table String !Int !Table

balance :: Colour -> Table -> String -> Int -> Table -> Table
balance Black (Entry Red (Entry Red a x i b) y j c) z k d = rebuilt a x i b y j c z k d
balance Black (Entry Red a x i (Entry Red b y j c)) z k d = rebuilt a x i b y j c z k d
balance Black a x i (Entry Red (Entry Red b y j c) z k d) = rebuilt a x i b y j c z k d
balance Black a x i (Entry Red b y j (Entry Red c z k d)) = rebuilt a x i b y j c z k d
balance colour left word n right = Entry colour left word n right

rebuilt :: Table -> String -> Int -> Table -> String -> Int -> Table -> String -> Int -> Table -> Table
rebuilt a x i b y j c z k d = Entry Red (Entry Black a x i b) y j (Entry Black c z k d)

record :: String -> Table -> Table
record word table = case into table of Entry _ left key n right -> Entry Black left key n right
  where
    into Empty = Entry Red Empty word 1 Empty
    into (Entry colour left key n right) = case compare word key of
      LT -> balance colour (into left) key n right
      GT -> balance colour left key n (into right)
      EQ -> Entry colour left key (n + 1) right

entries :: Table -> [(String, Int)] -> [(String, Int)]
entries Empty rest = rest
entries (Entry _ left word n right) rest = entries left ((word, n) : entries right rest)

isLetter :: Char -> Bool
isLetter c = isAsciiLower c || isAsciiUpper c

lower, upper :: Char -> Char
lower c = if isAsciiUpper c then chr (ord c + 32) else c
upper c = if isAsciiLower c then chr (ord c - 32) else c

wordsOf :: String -> [String]
wordsOf [] = []
wordsOf text@(c : rest)
  | isLetter c = let (word, after) = span isLetter text in map lower word : wordsOf after
  | otherwise = wordsOf rest

syllables :: [String]
syllables = ["ka", "lo", "mi", "ren", "tu", "sha", "vel", "or", "ni", "pra", "des", "qui"]

spell :: Int -> String
spell n = syllables !! (n `rem` 12) ++ (if n < 12 then "" else spell (n `quot` 12))

pick :: Int -> String
pick seed = spell (seed `quot` 16 `rem` (2 ^ (seed `rem` 14 + 1)))

capitalise :: String -> String
capitalise (c : cs) = upper c : cs

random :: Int -> Int
random seed = 16807 * seed `rem` 2147483647

prose :: Int -> Int -> String
prose 0 _ = ""
prose n seed =
  (if n `rem` 9 == 0 then ".\n" ++ capitalise (pick seed) else (if n `rem` 4 == 0 then ", " else " ") ++ pick seed)
    ++ prose (n - 1) (random seed)

main :: IO ()
main = putStrLn (show (length ranking) ++ concat [" " ++ word ++ "=" ++ show n | (word, n) <- take 5 ranking])
  where
    table = foldl' (flip record) Empty (wordsOf (prose 300000 1))
    ranking = sortBy (\(_, m) (_, n) -> compare n m) (entries table [])
