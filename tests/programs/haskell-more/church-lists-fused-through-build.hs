{-# LANGUAGE RankNTypes, TypeApplications, ScopedTypeVariables, NoMonomorphismRestriction #-}
module M where

import Prelude hiding (foldr)

type Builder a = forall r. (a -> r -> r) -> r -> r

foldr :: (a -> r -> r) -> r -> [a] -> r
foldr step end = go
  where go []       = end
        go (x : xs) = x `step` go xs

build :: Builder a -> [a]
build g = g (:) []

mapB f xs    = build $ \cons nil -> foldr (cons . f) nil xs
keepB ok xs  = build (\cons -> flip (foldr (\x rest -> if ok x then cons x rest else rest)) xs)
appendB xs ys = build (\cons nil -> foldr cons (foldr cons nil ys) xs)

main = mapB not . keepB id $ appendB [True, False] [True]

-- eager-shallow: accepted
-- eager-shallow: main = [False,False]
