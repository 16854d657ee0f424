-- GHC gives `forall {t}. Tag t -> Tag t`, which no use can tell from this.
type Tag t = Char

same (c :: Tag t) = c

-- eager-shallow: same :: Char -> Char
