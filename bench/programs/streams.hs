module Main (main) where

modulus :: Int
modulus = 1000003

merge :: [Int] -> [Int] -> [Int]
merge xs@(x : xt) ys@(y : yt)
  | x < y = x : merge xt ys
  | y < x = y : merge xs yt
  | otherwise = x : merge xt yt

smooth :: [Int] -> [Int]
smooth (factor : factors) = numbers
  where numbers = 1 : foldl (\others f -> merge (map (* f) numbers) others) (map (* factor) numbers) factors

primes :: [Int]
primes = 2 : filter isPrime [3, 5 ..]

isPrime :: Int -> Bool
isPrime n = hasNoFactor n primes

hasNoFactor :: Int -> [Int] -> Bool
hasNoFactor n (p : ps) = p * p > n || n `rem` p /= 0 && hasNoFactor n ps

addSeries, multiplySeries :: [Int] -> [Int] -> [Int]
addSeries = zipWith (\a b -> (a + b) `rem` modulus)
multiplySeries (a : at) bs@(b : bt) =
  a * b `rem` modulus : addSeries (map (\x -> a * x `rem` modulus) bt) (multiplySeries at bs)

catalan :: [Int]
catalan = 1 : multiplySeries catalan catalan

delay :: [Bool] -> [Bool]
delay signal = False : signal

xor :: [Bool] -> [Bool] -> [Bool]
xor = zipWith (/=)

counter :: Int -> [Bool] -> [Bool]
counter 0 carry = carry
counter stages carry = counter (stages - 1) (zipWith (&&) bit carry)
  where bit = delay (xor bit carry)

noise :: [Bool] -> [Bool]
noise start = bits
  where bits = start ++ xor bits (drop 3 bits)

checksum :: Int -> [Int] -> Int
checksum total [] = total
checksum total (x : xs) = checksum ((total * 31 + x `rem` modulus) `rem` modulus) xs

digest :: Int -> [Int] -> Int
digest n stream = checksum 0 (take n stream)

main :: IO ()
main = putStrLn $ unwords $ map show
  [ digest 500000 (smooth [2, 3, 5, 7, 11, 13, 17])
  , digest 50000 primes
  , digest 1500 catalan
  , digest 400000 [if overflow then 1 else 0 | overflow <- counter 8 (noise (True : replicate 19 False))]
  ]
