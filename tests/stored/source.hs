module Stored where

data Tree a = Leaf | Node (Tree a) a (Tree a)
newtype Poly = Poly (forall a. [a] -> [a])
type Rank2 = (forall a. a -> a) -> Bool -> forall b. b -> (Bool, b)

infixr 5 +++

xs +++ ys = foldr (:) ys xs

insert :: Int -> Tree Int -> Tree Int
insert x Leaf = Node Leaf x Leaf
insert x whole@(Node l y r)
  | x < y = Node (insert x l) y r
  | x > y = Node l y (insert x r)
insert _ same = same

flatten Leaf = []
flatten (Node l x r) = flatten l +++ [x] +++ flatten r

both :: Rank2
both f b y = (f b, f y)

alias = both

isEmpty :: (forall a. Maybe a) -> Bool
isEmpty Nothing = True

parity n = if ev n then 'e' else 'o'
  where
    ev 0 = True
    ev m = od (m - 1)
    od 0 = False
    od m = ev (m - 1)

Poly twice = Poly (\xs -> xs ++ xs)

main = (flatten (foldr insert Leaf [2, -1, 3, 2]), alias id True "λ\n", isEmpty Nothing, parity 3, twice [()])
