module Main (main) where

data Point = Point Double Double

koch :: Double -> Int -> Point -> Point -> [Point] -> [Point]
koch _ 0 _ finish rest = finish : rest
koch height depth start@(Point x1 y1) finish@(Point x2 y2) rest =
  part start left (part left peak (part peak right (part right finish rest)))
  where
    dx = (x2 - x1) / 3
    dy = (y2 - y1) / 3
    left = Point (x1 + dx) (y1 + dy)
    peak = Point (x1 + 1.5 * dx - height * dy) (y1 + 1.5 * dy + height * dx)
    right = Point (x2 - dx) (y2 - dy)
    part = koch height (depth - 1)

distance :: Point -> Point -> Double
distance (Point x1 y1) (Point x2 y2) = sqrt ((x2 - x1) * (x2 - x1) + (y2 - y1) * (y2 - y1))

pathLength :: Double -> Point -> [Point] -> Double
pathLength total _ [] = total
pathLength total here (next : points) = pathLength (total + distance here next) next points

curveLength :: Double -> Double
curveLength height = pathLength 0 origin (koch height 9 origin (Point 1 0) [])
  where origin = Point 0 0

main :: IO ()
main = print (sum [truncate (curveLength (fromIntegral n / 64) * 1000) :: Int | n <- [1 .. 45 :: Int]])
