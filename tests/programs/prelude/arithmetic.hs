-- Division rounds as Haskell's does, for every pair of signs.
module M where

signs :: [(Int, Int)]
signs = [(7, 2), (-7, 2), (7, -2), (-7, -2), (6, -3), (0, 5)]

main :: ([(Int, Int)], [(Int, Int)], [Int], [Bool], [Ordering])
main =
  ( map (uncurry divMod) signs
  , map (uncurry quotRem) signs
  , [ 2 + 3 * 4 ^ 2 - 1, 2 ^ 3 ^ 2, 0 ^ 0, -7 `mod` 3, gcd 12 (-18), gcd 0 0, lcm 4 (-6), lcm 0 3
    , subtract 1 5, abs (-3), signum (-3), succ 1, pred 1, min 1 2, max 1 2, fromEnum 'a' ]
  , [1 < 2, 2 <= 2, 1 > 2, 1 >= 2, 1 == 1, 1 /= 1, even (-4), odd (-3)]
  , map (compare 2) [1 .. 3]
  )

-- all: main = ([(3,1),(-4,1),(-4,-1),(3,-1),(-2,0),(0,0)],[(3,1),(-3,-1),(-3,1),(3,-1),(-2,0),(0,0)],[49,512,1,-1,6,0,12,0,4,3,-1,2,0,1,2,97],[True,True,False,False,True,False,True,True],[GT,EQ,LT])
