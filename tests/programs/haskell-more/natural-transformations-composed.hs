{-# LANGUAGE RankNTypes, TypeApplications, ScopedTypeVariables, NoMonomorphismRestriction, LambdaCase #-}
module M where

type ListToMaybe = forall a. [a] -> Maybe a
type MaybeToList = forall a. Maybe a -> [a]

safeHead :: ListToMaybe
safeHead = \case
  []    -> Nothing
  x : _ -> Just x

toList :: MaybeToList
toList = maybe [] (: [])

through :: ListToMaybe -> MaybeToList -> forall a. [a] -> [a]
through there back = back . there

firstOnly = through safeHead toList

main = (firstOnly "xyz", through (safeHead . reverse) toList @Bool [True, False])

-- eager-shallow: accepted
-- eager-shallow: main = ("x",[False])
