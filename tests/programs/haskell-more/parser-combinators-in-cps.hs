{-# LANGUAGE RankNTypes, TypeApplications, ScopedTypeVariables, NoMonomorphismRestriction #-}
module M where

newtype Parser a = Parser (forall r. String -> (a -> String -> r) -> r -> r)

infixl 3 <|>
infixl 4 <+>

succeed x = Parser $ \input ok _ -> ok x input

item = Parser $ \input ok failure -> case input of
  c : rest -> ok c rest
  ""       -> failure

p <+> q = Parser $ \input ok failure ->
  run p input (\f rest -> run q rest (ok . f) failure) failure

p <|> q = Parser $ \input ok -> run p input ok . run q input ok

run (Parser p) = p

several p = atLeastOne p <|> succeed []
atLeastOne p = succeed (:) <+> p <+> several p

main = run (several item) "ok" (\result _ -> Just result) Nothing

-- eager-shallow: accepted
-- eager-shallow: main = Just "ok"
