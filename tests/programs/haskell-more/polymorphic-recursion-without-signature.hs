{-# LANGUAGE RankNTypes, TypeApplications, ScopedTypeVariables, NoMonomorphismRestriction #-}
module M where

data Nested a = Flat a | Deeper (Nested [a])

over f (Flat x)       = Flat (f x)
over f (Deeper inner) = Deeper (over (map f) inner)

-- eager-shallow: rejected
