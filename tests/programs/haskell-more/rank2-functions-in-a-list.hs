{-# LANGUAGE RankNTypes, TypeApplications, ScopedTypeVariables, NoMonomorphismRestriction #-}
module M where

both :: (forall a. [a] -> [a]) -> (String, [Bool])
both f = (f "ab", f [True, False])

strategies = [both, both]

-- eager-shallow: rejected
