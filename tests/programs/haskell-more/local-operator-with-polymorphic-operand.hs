{-# LANGUAGE RankNTypes, TypeApplications, ScopedTypeVariables, NoMonomorphismRestriction #-}
module M where

summary names flags = reverse `onBoth` tail `onBoth` (names, flags)
  where
    infixr 5 `onBoth`
    onBoth :: (forall a. [a] -> [a]) -> ([x], [y]) -> ([x], [y])
    f `onBoth` (xs, ys) = (f xs, f ys)

main = summary "abc" [True, False, False]

-- eager-shallow: accepted
-- eager-shallow: main = ("cb",[False,False])
