{-# LANGUAGE RankNTypes, TypeApplications, ScopedTypeVariables, NoMonomorphismRestriction #-}
module M where

mask :: ((forall a. [a] -> [a]) -> b) -> b
mask body = body id

report = mask worker
  where worker restore = restore "log"

-- eager-shallow: rejected
