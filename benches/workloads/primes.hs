-- The 1,500th prime, from a lazy list that filters itself.
sieve :: [Int] -> [Int]
sieve [] = []
sieve (p : rest) = p : sieve (filter (\n -> n `rem` p /= 0) rest)

result :: Int
result = sieve [2 ..] !! 1499
