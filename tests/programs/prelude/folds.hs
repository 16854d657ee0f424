-- Folds and scans, with an operator that tells left from right.
module M where

digits :: [Int]
digits = [5, 3, 1]

main :: ([Int], [[Int]], [Bool])
main =
  ( [ foldr (-) 0 digits, foldl (-) 0 digits, foldr1 (-) digits, foldl1 (-) digits, length digits
    , sum digits, product digits, maximum digits, minimum digits, until (> 9) (* 2) 1 ]
  , [scanl (-) 0 digits, scanr (-) 0 digits, scanl1 (-) digits, scanr1 (-) digits, scanr1 (-) []]
  , [and [], or [], any even digits, all odd digits, 3 `elem` digits, 3 `notElem` digits, null digits]
  )

-- all: main = ([3,-9,3,1,3,9,15,5,1,16],[[0,-5,-8,-9],[3,2,1,0],[5,2,1],[3,2,1],[]],[True,False,False,True,True,False,False])
