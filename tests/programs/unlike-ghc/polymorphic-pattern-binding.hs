-- GHC 9.10 infers the right side, and so instantiates it. GHC 9.0 accepts this.
(same :: forall a. a -> a) = \x -> x

-- eager-shallow: same :: forall a. a -> a
