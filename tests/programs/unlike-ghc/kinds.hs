-- GHC rejects each binding, and accepts it if `forall a.` is written `forall (a :: *).`
twice (f :: forall a. a -> a) = let tag y = (f y, f True) in (tag (), tag 'c')

type Unit = forall a. ()

unit = (() :: Unit) @Bool

-- eager-shallow: accepted
