-- Backtracking with lists of successes, and a breadth-first search of an endless space.
-- all: main = ([[3,1,4,2],[2,4,1,3]],[[2,3,5],[3,7]],Just "+*+*")
queens :: Int -> [[Int]]
queens size = place size
  where
    place 0 = [[]]
    place k = concatMap extend (place (k - 1))
    extend board = map (: board) (filter (isSafe board) [1 .. size])
    isSafe board column = and (zipWith (misses column) [1 ..] board)
    misses column distance other = column /= other && abs (column - other) /= distance

-- The sublists that add up to the target.
subsets :: Int -> [Int] -> [[Int]]
subsets target items
  | target == 0 = [[]]
  | target < 0 || null items = []
  | otherwise = map (first :) (subsets (target - first) rest) ++ subsets target rest
  where
    first = head items
    rest = tail items

breadthFirst :: (a -> [a]) -> a -> [a]
breadthFirst moves start = concat (iterate (concatMap moves) [start])

find :: (a -> Bool) -> [a] -> Maybe a
find _ [] = Nothing
find p (x : xs) = if p x then Just x else find p xs

-- Every number that adding one and doubling reach from 1, with the way there.
reachable :: [(Int, String)]
reachable = breadthFirst (\(n, way) -> [(n + 1, '+' : way), (n * 2, '*' : way)]) (1, "")

route :: Int -> Maybe String
route goal = maybe Nothing (Just . reverse . snd) (find ((== goal) . fst) reachable)

main = (queens 4, subsets 10 [2, 3, 5, 7], route 10)
