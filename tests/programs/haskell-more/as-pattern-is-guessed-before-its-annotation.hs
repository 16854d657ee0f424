{-# LANGUAGE RankNTypes, ScopedTypeVariables #-}
module M where

both whole@(part :: forall a. a -> a) = (whole 'w', part True)

-- all: rejected
