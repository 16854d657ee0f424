{-# LANGUAGE RankNTypes, ScopedTypeVariables #-}
module M where

twice :: (forall a. a -> [a])
twice x = [copy, copy]
  where copy :: a
        copy = x

-- all: rejected
