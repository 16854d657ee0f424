-- No function forces more than Haskell's does.
module M where

bottom :: String
bottom = undefined

main :: ([String], [Bool], [(Char, Char)], [Int])
main =
  ( [ take 0 bottom, take 1 ('a' : bottom), take 1 ("a" ++ bottom), fst (splitAt 0 bottom)
    , take 1 (fst (span (const True) ('a' : bottom))), take 1 (scanl const 'z' bottom)
    , take 1 (head (lines ('a' : bottom))), head (words ("a " ++ bottom)), zipWith const "" bottom
    , zipWith3 (\a _ _ -> a) "" bottom bottom, take 3 (cycle "ab"), take 2 (repeat 'r')
    , take 1 (fst (unzip (('a', 'b') : undefined))), replicate 0 undefined ]
  , [ False && undefined, True || undefined, or (True : undefined), and (False : undefined)
    , uncurry (\_ _ -> True) undefined, foldr (\_ _ -> True) False ('a' : bottom)
    , null ('a' : bottom), maybe True undefined Nothing, foldl (\_ b -> b) undefined [True] ]
  , zip "" bottom
  , take 3 (iterate (* 2) 1) ++ take 2 [5 ..] ++ [length [undefined :: Int], undefined ^ 0]
  )

-- all: main = (["","a","a","","a","z","a","a","","","aba","rr","a",""],[False,True,True,False,True,True,False,True,True],[],[1,2,4,5,6,1,1])
