{-# LANGUAGE RankNTypes #-}
-- 3⁷ − 2⁹ in Church numerals, by repeated predecessor.
newtype Church = Church (forall a. (a -> a) -> a -> a)

fold :: Church -> (a -> a) -> a -> a
fold (Church n) = n

church :: Int -> Church
church 0 = Church (\_ z -> z)
church k = Church (\s z -> s (fold (church (k - 1)) s z))

power, minus :: Church -> Church -> Church
power m n = Church (fold n (fold m))
minus m n = fold n predecessor m

predecessor :: Church -> Church
predecessor n = Church (\s z -> fold n (\g h -> h (g s)) (\_ -> z) (\u -> u))

result :: Int
result = fold (power (church 3) (church 7) `minus` power (church 2) (church 9)) (+ 1) 0
