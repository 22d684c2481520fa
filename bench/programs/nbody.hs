module Main (main) where

import Data.List (foldl')

data Vector = Vector !Double !Double !Double

plus, minus :: Vector -> Vector -> Vector
plus (Vector a b c) (Vector x y z) = Vector (a + x) (b + y) (c + z)
minus (Vector a b c) (Vector x y z) = Vector (a - x) (b - y) (c - z)

scale :: Double -> Vector -> Vector
scale k (Vector x y z) = Vector (k * x) (k * y) (k * z)

dot :: Vector -> Vector -> Double
dot (Vector a b c) (Vector x y z) = a * x + b * y + c * z

zero :: Vector
zero = Vector 0 0 0

data Body = Body !Double !Vector !Vector

strictMap :: (a -> b) -> [a] -> [b]
strictMap _ [] = []
strictMap f (x : xs) = let y = f x; ys = strictMap f xs in y `seq` ys `seq` y : ys

softDistance :: Vector -> Double
softDistance offset = sqrt (dot offset offset + 0.0001)

pull :: Vector -> Body -> Vector
pull here (Body mass there _) = scale (mass / (distance * distance * distance)) offset
  where
    offset = minus there here
    distance = softDistance offset

kick :: Double -> [Body] -> Body -> Body
kick dt bodies (Body mass position velocity) = Body mass position (plus velocity (scale dt acceleration))
  where acceleration = foldl' (\total other -> plus total (pull position other)) zero bodies

drift :: Double -> Body -> Body
drift dt (Body mass position velocity) = Body mass (plus position (scale dt velocity)) velocity

step :: Double -> [Body] -> [Body]
step dt bodies = strictMap (drift (dt / 2) . kick dt moved) moved
  where moved = strictMap (drift (dt / 2)) bodies

simulate :: Int -> [Body] -> [Body]
simulate 0 bodies = bodies
simulate steps bodies = simulate (steps - 1) $! step 0.001 bodies

energy :: [Body] -> Double
energy [] = 0
energy (Body mass position velocity : others) =
  0.5 * mass * dot velocity velocity
    - foldl' (+) 0 [mass * m / softDistance (minus position p) | Body m p _ <- others]
    + energy others

planet :: Int -> Body
planet n =
  Body (0.00001 * radius) (Vector (radius * cos radius) (radius * sin radius) (0.01 * radius))
    (Vector (-speed * sin radius) (speed * cos radius) 0)
  where
    radius = fromIntegral n
    speed = 1 / sqrt radius

main :: IO ()
main = case last final of
  Body _ (Vector x _ _) _ ->
    putStrLn (show (truncate (energy final * 1e12) :: Int) ++ " " ++ show (truncate (x * 1e6) :: Int))
  where final = simulate 800000 (Body 1 zero zero : map planet [1 .. 8])
