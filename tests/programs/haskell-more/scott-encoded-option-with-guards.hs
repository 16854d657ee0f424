{-# LANGUAGE RankNTypes, TypeApplications, ScopedTypeVariables, NoMonomorphismRestriction #-}
module M where

newtype Option a = Option (forall r. r -> (a -> r) -> r)

none   = Option const
some x = Option (\_ k -> k x)

toMaybe (Option o) = o Nothing Just

search :: forall a. (a -> Bool) -> [a] -> Option a
search wanted = go
  where
    go :: [a] -> Option a
    go items
      | x : _ <- items, wanted x = some x
      | _ : rest <- items        = go rest
    go _ = none

main = (toMaybe (search id [False, True]), toMaybe (search not [True]))

-- eager-shallow: accepted
-- eager-shallow: main = (Just True,Nothing)
