-- Merge sort of 20,000 pseudo-random numbers.
merge :: [Int] -> [Int] -> [Int]
merge [] ys = ys
merge xs [] = xs
merge (x : xs) (y : ys)
  | x <= y = x : merge xs (y : ys)
  | otherwise = y : merge (x : xs) ys

sort :: [Int] -> [Int]
sort xs = together (map (: []) xs)
  where
    together [] = []
    together [run] = run
    together runs = together (pairs runs)
    pairs (a : b : runs) = merge a b : pairs runs
    pairs runs = runs

result :: Int
result = sum (zipWith (*) [1 ..] (sort (take 20000 (iterate next 1))))
  where next seed = (seed * 75 + 74) `rem` 65537
