-- GHC cannot show a function.
newtype Test = Test (Char -> Bool) deriving Show

-- eager-shallow: accepted
