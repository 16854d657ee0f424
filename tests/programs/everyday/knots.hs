-- Results that are fed back into the computation that makes them.
-- all: main = (Fork (Leaf 2) (Fork (Leaf 2) (Leaf 2)),"abcab",[1,0,1,0],55)
data Tree = Leaf Int | Fork Tree Tree

-- Replaces every leaf by the least, in one pass.
repMin :: Tree -> Tree
repMin tree = result
  where
    (result, least) = go tree
    go (Leaf n) = (Leaf least, n)
    go (Fork left right) =
      let (left', m) = go left
          (right', n) = go right
       in (Fork left' right', min m n)

data Ring a = Ring a (Ring a)

ring :: [a] -> Ring a
ring items = let start = foldr Ring start items in start

walk :: Int -> Ring a -> [a]
walk n (Ring x next) = if n == 0 then [] else x : walk (n - 1) next

letters = ring "abc"

ticks = 1 : tocks
tocks = 0 : ticks

fix :: (a -> a) -> a
fix f = let x = f x in x

-- Each entry of the table looks up the ones before it.
fib :: Int -> Int
fib n = table !! n
  where
    table = map entry [0 .. n]
    entry i = if i < 2 then i else table !! (i - 1) + table !! (i - 2)

main =
  ( repMin (Fork (Leaf 5) (Fork (Leaf 2) (Leaf 9))),
    walk 5 letters,
    take 4 (fix (\rest -> take 2 ticks ++ rest)),
    fib 10
  )
