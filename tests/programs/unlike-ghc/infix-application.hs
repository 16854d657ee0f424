-- GHC accepts `tag 'a' 'b' @Bool`.
tag :: Char -> Char -> forall a. a -> a
tag _ _ x = x

tagged = ('a' `tag` 'b') @Bool

-- eager-shallow: tagged :: Bool -> Bool
