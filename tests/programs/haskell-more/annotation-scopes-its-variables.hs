{-# LANGUAGE RankNTypes, TypeApplications, ScopedTypeVariables, NoMonomorphismRestriction #-}
module M where

pairUp = (\x -> let copy :: a
                    copy = x
                in (copy, x)) :: forall a. a -> (a, a)

retag (Left (e :: err)) = Left @err @Bool e
retag (Right ())        = Right True

main = (pairUp 'p', retag (Left 'e'))

-- eager-shallow: accepted
-- eager-shallow: main = (('p','p'),Left 'e')
