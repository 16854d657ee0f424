-- There are no kinds: every type variable stands for a type.
type Unit = forall a. ()

unit = (() :: Unit) @Bool

-- eager-shallow: unit :: ()
