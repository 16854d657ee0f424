-- In GHC 9.10 each equation may bind more or fewer of the type variables.
pick :: Bool -> forall a. a -> a
pick True = id
pick False @b = \(x :: b) -> x

-- eager-shallow: rejected
