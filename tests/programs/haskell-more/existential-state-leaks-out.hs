{-# LANGUAGE RankNTypes, TypeApplications, ScopedTypeVariables, NoMonomorphismRestriction #-}
module M where

newtype Machine i = Machine (forall r. (forall s. s -> (s -> i -> s) -> r) -> r)

initialState (Machine open) = open (\start _ -> start)

-- eager-shallow: rejected
