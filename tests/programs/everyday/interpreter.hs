-- A parser and a lazy interpreter for a small language. One binding fails, alike in both engines.
-- all: main = [Just 7,Just 16,Just 1,Nothing]
data Expr
  = Number Int
  | Variable Char
  | Binary (Int -> Int -> Int) Expr Expr
  | Lambda Char Expr
  | Apply Expr Expr

newtype Parser a = Parser (String -> Maybe (a, String))

parse (Parser run) text = run text

yield x = Parser (\text -> Just (x, text))

infixl 1 `andThen`

andThen p f = Parser (\text -> maybe Nothing (\(x, rest) -> parse (f x) rest) (parse p text))

infixr 0 `orElse`

orElse p q = Parser (\text -> maybe (parse q text) Just (parse p text))

between :: Char -> Char -> Parser Char
between low high = Parser next
  where
    next (c : rest) | fromEnum low <= fromEnum c && fromEnum c <= fromEnum high = Just (c, rest)
    next _ = Nothing

after c p = between c c `andThen` \_ -> p

chain :: Parser (a -> a -> a) -> Parser a -> Parser a
chain operator item = item `andThen` more
  where
    more x = (operator `andThen` \f -> item `andThen` \y -> more (f x y)) `orElse` yield x

expression, atom :: Parser Expr
expression = lambda `orElse` level '+' (+) (level '*' (*) (chain (after ' ' (yield Apply)) atom))
  where
    level c f = chain (after c (yield (Binary f)))
    lambda = after '\\' (between 'a' 'z') `andThen` \x -> after '.' expression `andThen` yield . Lambda x
atom =
  (between '0' '9' `andThen` \c -> yield (Number (fromEnum c - fromEnum '0')))
    `orElse` (between 'a' 'z' `andThen` yield . Variable)
    `orElse` (after '(' expression `andThen` \e -> after ')' (yield e))

data Value = Integer Int | Function (Value -> Value)

evaluate :: (Char -> Value) -> Expr -> Value
evaluate scope expr = case expr of
  Number n -> Integer n
  Variable x -> scope x
  Binary f left right -> Integer (f (number (evaluate scope left)) (number (evaluate scope right)))
  Lambda x body -> Function (\v -> evaluate (\y -> if fromEnum x == fromEnum y then v else scope y) body)
  Apply function argument -> case evaluate scope function of
    Function f -> f (evaluate scope argument)
    Integer _ -> error "a number is applied"

number (Integer n) = n
number (Function _) = error "a function is no number"

calculate :: String -> Maybe Int
calculate text = case parse expression text of
  Just (expr, []) -> Just (number (evaluate (\x -> error ("unbound: " ++ [x])) expr))
  _ -> Nothing

unbound = calculate "1+y"

main = map calculate ["1+2*3", "(\\f.f (f 2)) (\\x.x*x)", "(\\x.1) ((\\x.x x) (\\x.x x))", "1+"]
