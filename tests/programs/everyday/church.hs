-- Numbers, truth values and lists as their own folds.
-- all: main = ([5,6,8,2],(True,False),[1,2,3],6)
newtype Nat = Nat (forall a. (a -> a) -> a -> a)

newtype Truth = Truth (forall a. a -> a -> a)

newtype List e = List (forall r. (e -> r -> r) -> r -> r)

times :: Nat -> (a -> a) -> a -> a
times (Nat n) f x = n f x

zero :: Nat
zero = Nat (\_ x -> x)

next :: Nat -> Nat
next n = Nat (\f x -> f (times n f x))

add, multiply, power :: Nat -> Nat -> Nat
add m n = times m next n
multiply m n = times m (add n) zero
power m n = times n (multiply m) (next zero)

previous :: Nat -> Nat
previous n = fst (times n (\(_, m) -> (m, next m)) (zero, zero))

isZero :: Nat -> Truth
isZero n = times n (const (Truth (\_ no -> no))) (Truth (\yes _ -> yes))

toInt n = times n (+ 1) 0

toBool (Truth choose) = choose True False

fromList :: [e] -> List e
fromList items = List (\cons nil -> foldr cons nil items)

fold :: List e -> (e -> r -> r) -> r -> r
fold (List run) cons nil = run cons nil

two = next (next zero)
three = next two

main =
  ( map toInt [add two three, multiply two three, power two three, previous three],
    (toBool (isZero zero), toBool (isZero two)),
    fold (fromList [1, 2, 3]) (:) [],
    fold (fromList [1, 2, 3]) (+) 0
  )
