{-# LANGUAGE RankNTypes, TypeApplications, ScopedTypeVariables, NoMonomorphismRestriction #-}
module M where

newtype Machine i o =
  Machine (forall r. (forall s. s -> (s -> i -> (s, o)) -> r) -> r)

machine :: s -> (s -> i -> (s, o)) -> Machine i o
machine start step = Machine (\use -> use start step)

feed :: forall i o. Machine i o -> [i] -> [o]
feed (Machine open) inputs = open (\start step -> loop step start inputs)
  where
    loop :: forall s. (s -> i -> (s, o)) -> s -> [i] -> [o]
    loop _ _ [] = []
    loop step state (i : is) = let (next, o) = step state i in o : loop step next is

delay x = machine x (\old new -> (new, old))

main = feed (delay '-') "abc"

-- eager-shallow: accepted
-- eager-shallow: main = "-ab"
