-- Quantified types are equal only if their binders have the same specificity.
inferred :: (forall {a}. a -> a) -> Bool
inferred f = f True

specified :: (forall a. a -> a) -> Bool
specified = inferred

-- eager-shallow: rejected
