{-# LANGUAGE RankNTypes, TypeApplications, ScopedTypeVariables, NoMonomorphismRestriction #-}
module M where

(twice :: forall a. (a -> a) -> a -> a) = \f -> f . f

main = (twice not True, twice tail "abc")

-- eager-shallow: accepted
-- eager-shallow: main = (True,"c")
