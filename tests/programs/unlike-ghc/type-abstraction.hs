-- Pat-InfTyVar.
same @a (x :: a) = x

-- eager-shallow: same :: forall a. a -> a
