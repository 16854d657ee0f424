-- GHC gives `same` the type of the field, even in its own definition.
data Box = Box (forall a. a -> a) Bool

Box same truth = Box id (same @Bool True)

-- eager-shallow: rejected
