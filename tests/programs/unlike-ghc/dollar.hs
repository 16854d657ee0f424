-- GHC 9.10 checks the λ as an argument of `($)`. GHC 9.0 accepts this.
both = (\(f :: forall a. a -> a) -> (f 'a', f True)) $ id

-- eager-shallow: both :: (Char, Bool)
