-- Decl-Ann guesses `a` for the pattern before it brings `b` into scope for the body.
newtype Test a = Test (a -> Bool)

k :: (forall a. Test a) -> forall b. b -> Bool
k (Test p) = p

-- eager-shallow: rejected
