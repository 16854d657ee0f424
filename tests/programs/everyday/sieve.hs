-- Each prime costs more than the last, so a limit ends the comparison before the prefix does.
-- all: main = ([2,3,5,7,11,13,17,19],[(3,5),(5,7),(11,13)],[2,2,3,7],Just (5,23))
primes :: [Int]
primes = sieve [2 ..]
  where
    sieve (p : xs) = p : sieve (filter (\x -> rem x p /= 0) xs)

isPrime :: Int -> Bool
isPrime n = n > 1 && all (\p -> rem n p /= 0) (takeWhile (\p -> p * p <= n) primes)

factors :: Int -> [Int]
factors n = go n primes
  where
    go m (p : ps)
      | m == 1 = []
      | p * p > m = [m]
      | rem m p == 0 = p : go (quot m p) (p : ps)
      | otherwise = go m ps

twins :: Int -> [(Int, Int)]
twins count = take count (filter (\(p, q) -> q - p == 2) (zip primes (tail primes)))

goldbach :: Int -> Maybe (Int, Int)
goldbach n = case filter (\p -> isPrime (n - p)) (takeWhile (< n) primes) of
  [] -> Nothing
  p : _ -> Just (p, n - p)

main = (take 8 primes, twins 3, factors 84, goldbach 28)
