-- Counts the ways to place nine queens.
placements :: Int -> Int -> [[Int]]
placements _ 0 = [[]]
placements size rows = concatMap extend (placements size (rows - 1))
  where extend queens = map (: queens) (filter (\q -> safe q 1 queens) [1 .. size])

safe :: Int -> Int -> [Int] -> Bool
safe _ _ [] = True
safe q distance (other : rest) =
  q /= other && q /= other + distance && q /= other - distance && safe q (distance + 1) rest

result :: Int
result = length (placements 9 9)
