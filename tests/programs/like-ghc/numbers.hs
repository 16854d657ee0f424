{- Every number is an `Int` for GHC too, {- wherever it stands. -} -}
module Numbers (double, (--|), {- where -} Shape (..)) -- where
  where

{-# INLINE double #-}
double x = x + x
n = 1
opposite x = -x
product' x y = - x * y + 1
from x = [x ..]
between x = [(x) .. -1]
sign (-1) = 'n'
sign zero@0 = 'z'
a --| b = 1!b where x ! y = x + y + a
(0, second) = (0, 'c')
stub = undefined @Bool
failure = error @Char
size = length @Char

-- The layout is as written, even after a number or a tab.
aligned 10 = let a = 20; b = case a of 30 -> 1
                                       _ -> 2
                 c = b
             in c
tabbed	0 = d where	d = 1
			e = d

-- No `if` is a function, and no sugar sees a name of the file's.
choose :: Bool -> (forall a. a -> a) -> (Int, Char)
choose c = if c then \f -> (f 1, f 'a') else \f -> (2, f 'b')
shadowing negate fromInteger enumFrom (==) 0 = [-1 ..]

data Shape = Point | Circle Int deriving (Eq, Ord, Show, Read)
data Side = Port | Starboard deriving (Enum, Bounded)

-- eager-shallow: double :: Int -> Int
-- eager-shallow: opposite :: Int -> Int
