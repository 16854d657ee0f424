-- GHC takes `Bool` for the representation of the result.
stub = undefined @Bool

-- eager-shallow: stub :: Bool
