-- An operation on evaluated operands may be done early, but only if it has a value.
module M where

unusedQuotient :: Int -> Int -> Int
unusedQuotient m n = m `seq` n `seq` const m (m `quot` n)

unusedOperand :: Int -> Int
unusedOperand m = const 2 (m + 1)

difference :: Int -> Int -> Int
difference m n = m `seq` n `seq` id (m - n)

shadowed :: Int -> Int
shadowed m = m `seq` let (+) = (*) in id (m + 5)

main :: [Int]
main = [unusedQuotient 1 0, unusedOperand undefined, difference 7 4, shadowed 4]

-- all: main = [1,2,3,20]
