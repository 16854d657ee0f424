{-# LANGUAGE RankNTypes, TypeApplications, ScopedTypeVariables, NoMonomorphismRestriction #-}
module M where

data Lens s a = Lens (s -> a) (a -> s -> s)

data Pairs = Pairs (forall a b. Lens (a, b) a) (forall a b. Lens (a, b) b)

infixr 8 %
infixl 1 &

(%) :: Lens s a -> Lens a b -> Lens s b
Lens get put % Lens get' put' = Lens (get' . get) (\b s -> put (put' b (get s)) s)

x & f = f x

set (Lens _ put) = put

pairs = Pairs (Lens fst (\a (_, b) -> (a, b))) (Lens snd (\b (a, _) -> (a, b)))

Pairs first second = pairs

main = ('a', (True, "c")) & set (second % first) False & set first 'z'

-- eager-shallow: accepted
-- eager-shallow: main = ('z',(False,"c"))
