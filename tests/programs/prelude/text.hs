-- Lines and words, at their edges.
module M where

main :: ([[String]], [String])
main =
  ( [lines "", lines "\n", lines "a\n\nb", lines "a\n", words "", words " a\tb\n c "]
  , [unlines [], unlines ["a", ""], unwords [], unwords ["a", "", "b"]]
  )

-- all: main = ([[],[""],["a","","b"],["a"],[],["a","b","c"]],["","a\n\n","","a  b"])
