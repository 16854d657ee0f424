{-# LANGUAGE RankNTypes, TypeApplications, ScopedTypeVariables, NoMonomorphismRestriction #-}
module M where

import Prelude hiding (id)
import qualified Prelude as P

data Metres
data Feet
newtype Length unit = Length String

type Labelled = Either String

convert :: forall to from. Length from -> Length to
convert (Length n) = Length (P.id n)

checked :: Length Metres -> Labelled (Length Metres)
checked = Right

main = checked (convert @Metres (Length @Feet "3"))

-- eager-shallow: accepted
-- eager-shallow: main = Right (Length "3")
