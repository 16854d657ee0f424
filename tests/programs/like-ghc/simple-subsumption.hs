-- From 9.2.4, GHC accepts this as Haskell 2010 unless it is told `NoDeepSubsumption`.
stub = undefined :: () -> forall a. ()

-- eager-shallow: rejected
