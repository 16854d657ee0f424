{-# LANGUAGE RankNTypes, TypeApplications, ScopedTypeVariables, NoMonomorphismRestriction #-}
module M where

stamp, restamp :: Char -> forall a. a -> (Char, a)
stamp c x = (c, x)
restamp _ x = ('?', x)

choose loud = if loud then stamp else restamp

main = choose True 'c' ()

-- eager-shallow: accepted
-- eager-shallow: main = ('c',())
