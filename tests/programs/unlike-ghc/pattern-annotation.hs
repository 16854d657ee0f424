-- GHC instantiates the argument to fit the annotation.
use :: (forall a. a -> a) -> Bool
use (f :: Bool -> Bool) = f True

-- eager-shallow: rejected
