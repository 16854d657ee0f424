{-# LANGUAGE RankNTypes, TypeApplications, ScopedTypeVariables, NoMonomorphismRestriction #-}
module M where

both :: (forall a. [a] -> [a]) -> (String, [Bool])
both f = (f "ab", f [True, False])

neither :: (forall a. [a] -> [a]) -> (String, [Bool])
neither _ = ([], [])

pick (Just ()) = both
pick Nothing   = neither

main = pick (Just ()) reverse

-- eager-shallow: accepted
-- eager-shallow: main = ("ba",[False,True])
