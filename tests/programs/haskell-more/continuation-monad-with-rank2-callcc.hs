{-# LANGUAGE RankNTypes, TypeApplications, ScopedTypeVariables, NoMonomorphismRestriction #-}
module M where

newtype Cont r a = Cont ((a -> r) -> r)

infixl 1 `andThen`

runCont (Cont c) = c

done :: a -> Cont r a
done x = Cont ($ x)

andThen :: Cont r a -> (a -> Cont r b) -> Cont r b
m `andThen` k = Cont $ \c -> runCont m $ \x -> runCont (k x) c

callCC :: ((forall b. a -> Cont r b) -> Cont r a) -> Cont r a
callCC body = Cont $ \c -> runCont (body $ \x -> Cont $ \_ -> c x) c

firstWord text = callCC $ \exit ->
  (if null' text then exit "none" else done ()) `andThen` \() ->
  (case words text of { [] -> exit "blank"; w : _ -> done w })
  where null' [] = True
        null' _  = False

main = map (\t -> runCont (firstWord t) id) ["", " ", "higher rank"]

-- eager-shallow: accepted
-- eager-shallow: main = ["none","blank","higher"]
