{-# LANGUAGE RankNTypes, TypeApplications, ScopedTypeVariables, NoMonomorphismRestriction #-}
module M where

data Strategy = Skip | Apply Bool (forall a. [a] -> [a])

perform strategy text flags
  | Apply enabled f <- strategy
  , enabled
  , let twice = f . f = (twice text, twice flags)
perform _ text flags = (text, flags)

main = (perform (Apply True tail) "abc" [True, True], perform Skip "a" [()])

-- eager-shallow: accepted
-- eager-shallow: main = (("c",[]),("a",[()]))
