//! The look of printed programs.

use mplc_syntax::print::print_module;

use crate::{assert_round_trips, parsed};

const AT_WIDTH_42: &str = r#"module M (lookupAll, Tree(..)) where
data Tree a
  = Leaf
  | Node (Tree a) a (Tree a)
lookupAll ::
  forall key value.
  (key -> Maybe value)
  -> [key]
  -> Maybe [value]
lookupAll find keys = case keys of
  [] -> Just []
  key : rest
    | Just value <- find key ->
      prepend value (lookupAll find rest)
    | otherwise -> Nothing
  where
    prepend = \value -> \case
      Nothing -> Nothing
      Just values -> Just (value : values)
    unused = ()
short = let a = 1 in a + b where b = 2
long =
  let first = "a rather long string"
      second = reverse first
  in if null first
     then second
     else first ++ second ++ first
table =
  [ (1, "the first of the entries")
  , (2, "the second")
  ]
"#;

#[test]
fn long_declarations_break_as_haskell_is_laid_out() {
    assert_eq!(print_module(&parsed(AT_WIDTH_42), 42), AT_WIDTH_42);
    assert_round_trips(&parsed(AT_WIDTH_42));
}
