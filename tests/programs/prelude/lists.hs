-- Each function on lists, once.
module M where

main :: ([String], [(String, String)], String, [Maybe Char], ([(Char, Int)], (String, [Int], [Bool])))
main =
  ( [ tail "abc", init "abc", reverse "abc", take 2 "abc", drop 2 "abc", take (-1) "a", drop 9 "a"
    , replicate 2 'r', concat ["a", "b"], concatMap (\c -> [c, c]) "ab", filter small "azb"
    , takeWhile small "abzc", dropWhile small "abzc", zipWith const "abc" "de" ]
  , [splitAt 1 "abc", span small "abzc", break small "zab", unzip (zip "ab" "cde")]
  , [head "abc", last "abc", "abc" !! 1, toEnum 100, either fst snd (Right ((), 'e')), maybe 'n' id Nothing]
  , map (\key -> lookup key [(1, 'a'), (2, 'b'), (1, 'c')]) [1, 3]
  , (zip "ab" [1 ..], unzip3 (zip3 "ab" [1 .. 9] [True, False]))
  )
  where small c = fromEnum c < fromEnum 'n'

-- all: main = (["bc","ab","cba","ab","c","","","rr","ab","aabb","ab","ab","zc","ab"],[("a","bc"),("ab","zc"),("z","ab"),("ab","cd")],"acbden",[Just 'a',Nothing],([('a',1),('b',2)],("ab",[1,2],[True,False])))
