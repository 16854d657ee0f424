-- In GHC the `a` of the pattern is a new variable, which stands for `Bool`.
test :: forall a. a -> Maybe Bool -> Bool
test _ (Just @a b) = b

-- eager-shallow: rejected
