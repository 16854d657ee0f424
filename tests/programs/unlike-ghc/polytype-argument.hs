-- Arg-TyApp takes any σ.
boxed = Just @(forall a. a -> a) id

-- eager-shallow: boxed :: Maybe (forall a. a -> a)
