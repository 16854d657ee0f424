{-# LANGUAGE RankNTypes, TypeApplications, ScopedTypeVariables, NoMonomorphismRestriction #-}
module M where

infixr 5 <:

(<:) :: Char -> forall a. a -> (Char, a)
(<:) c x = (c, x)

tagged = ('t' <:)

main = (tagged True, tagged "s")

-- eager-shallow: accepted
-- eager-shallow: main = (('t',True),('t',"s"))
