{-# LANGUAGE RankNTypes, TypeApplications, ScopedTypeVariables, NoMonomorphismRestriction #-}
module M where

type Builder a = forall r. (a -> r -> r) -> r -> r

build :: Builder a -> [a]
build g = g (:) []

single :: a -> Builder a
single x cons nil = cons x nil

wrap = build . single

-- eager-shallow: rejected
