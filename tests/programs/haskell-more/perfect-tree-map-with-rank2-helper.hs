{-# LANGUAGE RankNTypes, TypeApplications, ScopedTypeVariables, NoMonomorphismRestriction, LambdaCase #-}
module M where

data Nested a = Flat a | Deeper (Nested [a])

newtype Reshape = Reshape (forall a. [a] -> [a])

reshape :: Reshape -> Nested a -> Nested a
reshape r@(Reshape f) = \case
  Deeper inner -> Deeper (over f (reshape r inner))
  flat         -> flat

over :: (a -> b) -> Nested a -> Nested b
over f (Flat x)       = Flat (f x)
over f (Deeper inner) = Deeper (over (map f) inner)

main = reshape (Reshape reverse) (Deeper (Deeper (Flat ["ab", "cd"])))

-- eager-shallow: accepted
-- eager-shallow: main = Deeper (Deeper (Flat ["dc","ba"]))
