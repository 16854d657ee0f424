{-# LANGUAGE RankNTypes, TypeApplications, ScopedTypeVariables, NoMonomorphismRestriction #-}
module M where

(same, swap) = (id, \(x, y) -> (y, x))

empty : _ = [[]]

main = (same 'a', same True, swap ('b', ()), 'c' : empty, True : empty)

-- eager-shallow: accepted
-- eager-shallow: main = ('a',True,((),'b'),"c",[True])
