{-# LANGUAGE RankNTypes, TypeApplications, ScopedTypeVariables, NoMonomorphismRestriction #-}
module M where

newtype Action a = Action ([String] -> ([String], a))

say word = Action (\trace -> (word : trace, ()))

Action first `andThen` Action second = Action (second . fst . first)

mask :: ((forall a. Action a -> Action a) -> Action b) -> Action b
mask body = say "mask" `andThen` body (say "restore" `andThen`)

bracket before body = mask $ \restore ->
  restore before `andThen` restore body

main = case bracket (say "open") (Action (\trace -> (trace, 'r'))) of
  Action run -> run []

-- eager-shallow: accepted
-- eager-shallow: main = (["restore","open","restore","mask"],'r')
