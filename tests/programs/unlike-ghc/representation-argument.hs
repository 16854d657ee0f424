-- GHC takes `Bool` for a representation.
apply = ($) @Bool

-- eager-shallow: apply :: forall {b}. (Bool -> b) -> Bool -> b
