-- GHC wants `import Prelude hiding (not)`.
not b = b

main = not True

-- eager-shallow: main = True
