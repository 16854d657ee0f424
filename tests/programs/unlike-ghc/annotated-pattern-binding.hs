-- GHC 9.10 infers the right side, and so instantiates it. GHC 9.0 accepts this.
(same :: forall a. a -> a) = \x -> x

-- In GHC these two form one group, so that `stub :: ()`.
stub = undefined unit
(unit :: ()) = stub

-- eager-shallow: same :: forall a. a -> a
-- eager-shallow: stub :: forall {a}. a
