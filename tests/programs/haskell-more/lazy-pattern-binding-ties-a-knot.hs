{-# LANGUAGE RankNTypes, TypeApplications, ScopedTypeVariables, NoMonomorphismRestriction #-}
module M where

data Tree a = Leaf a | Tree a :^: Tree a

infixr 5 :^:

-- Every leaf becomes the last one, in one pass.
flood tree = flooded
  where
    (flooded, final) = go tree
    go (Leaf x)  = (Leaf final, x)
    go (l :^: r) = let (l', _) = go l
                       (r', x) = go r
                   in (l' :^: r', x)

main = flood (Leaf 'a' :^: Leaf 'b' :^: Leaf 'c')

-- eager-shallow: accepted
-- eager-shallow: main = Leaf 'c' :^: (Leaf 'c' :^: Leaf 'c')
