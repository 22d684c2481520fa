module Main (main) where

type Matrix a = [[a]]

type Grid = Matrix String

chunks :: Int -> [a] -> [[a]]
chunks _ [] = []
chunks n xs = take n xs : chunks n (drop n xs)

rows, columns, boxes :: Matrix a -> Matrix a
rows grid = grid
columns [row] = [[x] | x <- row]
columns (row : others) = zipWith (:) row (columns others)
boxes grid = map concat (concatMap columns (chunks 3 (map (chunks 3) grid)))

single :: [a] -> Bool
single [_] = True
single _ = False

settled :: [String] -> String
settled row = [digit | [digit] <- row]

pruneRow :: [String] -> [String]
pruneRow row = [if single cell then cell else filter (`notElem` taken) cell | cell <- row]
  where taken = settled row

pruneBy :: (Grid -> Grid) -> Grid -> Grid
pruneBy view = view . map pruneRow . view

prune :: Grid -> Grid
prune grid = if pruned == grid then grid else prune pruned
  where pruned = pruneBy boxes (pruneBy columns (pruneBy rows grid))

distinct :: String -> Bool
distinct [] = True
distinct (x : xs) = x `notElem` xs && distinct xs

blocked :: Grid -> Bool
blocked grid = any (any null) grid || not (all (\view -> all (distinct . settled) (view grid)) [rows, columns, boxes])

guesses :: Grid -> [Grid]
guesses grid = case span (all other) grid of
  (above, row : below) -> case span other row of
    (left, cell : right) -> [above ++ [left ++ [digit] : right] ++ below | digit <- cell]
  where
    fewest = minimum [length cell | row <- grid, cell <- row, not (single cell)]
    other cell = length cell /= fewest

solutions :: Grid -> [String]
solutions candidates
  | blocked grid = []
  | all (all single) grid = [concat (concat grid)]
  | otherwise = concatMap solutions (guesses grid)
  where grid = prune candidates

solve :: String -> String
solve puzzle = head (solutions (chunks 9 [if c == '.' then "123456789" else [c] | c <- puzzle]))

puzzles :: [String]
puzzles =
  [ "8..........36......7..9.2...5...7.......457.....1...3...1....68..85...1..9....4.."
  , "1....7.9..3..2...8..96..5....53..9...1..8...26....4...3......1..4......7..7...3.."
  , "..53.....8......2..7..1.5..4....53...1..7...6..32...8..6.5....9..4....3......97.."
  , "4.....8.5.3..........7......2.....6.....8.4......1.......6.3.7.5..2.....1.4......"
  ]

main :: IO ()
main = putStrLn (unwords [take 9 (solve puzzle) | puzzle <- puzzles])
