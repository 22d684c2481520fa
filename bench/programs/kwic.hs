module Main (main) where

import Data.Char (chr, isAsciiUpper, ord)
import Data.List (sortBy)
import Data.Ord (comparing)

vocabulary, noise :: [String]
vocabulary =
  words ("the of a and in for on with Lazy Functional Compiler Graph Reduction Machine Evaluation Types "
    ++ "Programs Abstract Efficient Pattern Matching Lambda Lifting Garbage Collection Strictness Analysis "
    ++ "Combinators Semantics Parallel Implementation Languages Recursive Equations Transformation Code")
noise = words "the of a and in for on with"

random :: Int -> Int
random seed = 16807 * seed `rem` 2147483647

randlist :: Int -> Int -> Int -> [Int]
randlist seed low high =
  v `seq` low + (u `quot` 214748 * 10000 + v `quot` 214748) `rem` (high - low + 1) : randlist v low high
  where
    u = random seed
    v = random u

title :: Int -> String
title seed = unwords [vocabulary !! n | n <- take (4 + seed `rem` 6) (randlist seed 0 (length vocabulary - 1))]

lower :: Char -> Char
lower c = if isAsciiUpper c then chr (ord c + 32) else c

cuts :: [String] -> [String] -> [(String, String)]
cuts _ [] = []
cuts before after@(word : rest)
  | word `elem` noise = others
  | otherwise = (unwords (reverse before), unwords after) : others
  where others = cuts (word : before) rest

layOut :: (String, String) -> String
layOut (before, after) =
  replicate (30 - length before) ' ' ++ drop (length before - 30) before ++ "  " ++ after ++ "\n"

permutedIndex :: [String] -> String
permutedIndex titles = concatMap (layOut . snd) (sortBy (comparing fst) entries)
  where entries = [(map lower (snd cut), cut) | text <- titles, cut <- cuts [] (words text)]

checksum :: Int -> String -> Int
checksum total [] = total
checksum total (c : cs) = checksum ((total * 31 + ord c) `rem` 1000003) cs

main :: IO ()
main = print (sum [checksum 0 (permutedIndex (map title [first .. first + 999])) | first <- [1, 1001 .. 6000]])
