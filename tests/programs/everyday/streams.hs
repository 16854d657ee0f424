-- Infinite lists, each defined from itself or from another.
-- all: main = ([0,1,1,2,3,5,8,13],[1,2,3,4,5,6,8,9,10,12],[1,4,6,4,1],[0,1,3,6,10],"abab")
data Stream a = a :> Stream a

infixr 5 :>

from :: Int -> Stream Int
from n = n :> from (n + 1)

sums :: Int -> Stream Int -> Stream Int
sums total (x :> xs) = (total + x) :> sums (total + x) xs

prefix :: Int -> Stream a -> [a]
prefix n stream
  | n <= 0 = []
  | otherwise = case stream of
      x :> xs -> x : prefix (n - 1) xs

triangles = sums 0 (from 0)

fibs = 0 : 1 : zipWith (+) fibs (tail fibs)

merge :: [Int] -> [Int] -> [Int]
merge (x : xs) (y : ys)
  | x < y = x : merge xs (y : ys)
  | y < x = y : merge (x : xs) ys
  | otherwise = x : merge xs ys

hamming = 1 : merge (map (* 2) hamming) (merge (map (* 3) hamming) (map (* 5) hamming))

pascal = iterate next [1]
  where
    next row = zipWith (+) (0 : row) (row ++ [0])

main = (take 8 fibs, take 10 hamming, pascal !! 4, prefix 5 triangles, take 4 (cycle "ab"))
