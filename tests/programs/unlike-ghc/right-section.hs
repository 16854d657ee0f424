-- GHC 9.10 wants the operator to have a type `a -> b -> c`. GHC 9.0 accepts this.
pick :: Char -> forall a. a -> a
pick _ x = x

picked = (`pick` True)

-- eager-shallow: picked :: Char -> Bool
