safe :: Int -> Int -> [Int] -> Bool
safe _ _ [] = True
safe column distance (queen : others) =
  column /= queen && column /= queen + distance && column /= queen - distance
    && safe column (distance + 1) others

placements :: Int -> Int -> [[Int]]
placements _ 0 = [[]]
placements size rows =
  [column : others | others <- placements size (rows - 1), column <- [1 .. size], safe column 1 others]

main :: IO ()
main = print (length (placements 13 13))
