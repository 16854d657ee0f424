//! Spines, operators, literals, λs and guards.

use crate::{becomes, fails};

#[test]
fn spines_merge_through_parentheses_and_operators() {
    becomes("a = (const id) 1 2", "a = (const id 1 2)");
    becomes("a = (id . id) 1", "a = (. id id 1)");
    becomes("a = (| const id |) 1", "a = ((|(const id)|) 1)");
    becomes("a = (\\x -> x) 1", "a = ((|λx.x|) 1)");
    becomes("a = (not :: Bool -> Bool) True", "a = ((not :: (Bool -> Bool)) True)");
}

#[test]
fn only_the_preludes_infix_dollar_is_application() {
    becomes("a = const 1 $ id Prelude.$ 2", "a = (const 1 (id 2))");
    becomes("a = ((id $), ($ 1), ($) id 1)", "a = (,, ($ id) ($ ? 1) ($ id 1))");
    becomes("f $ x = x\na = id $ 1", "$ f x = x; a = ($ id 1)");
}

#[test]
fn chains_group_by_fixity() {
    becomes("a = 1 - 2 - 3 * 4 : [] ++ []", "a = (: (- (- 1 2) (* 3 4)) (++ [] []))");
    becomes("a = (1 + 2) * 3", "a = (* (+ 1 2) 3)");
    becomes("a = id `seq` 1 `seq` 2 `const` 3", "a = (seq id (seq 1 (const 2 3)))");
    becomes(
        "a = 1 ? 2 ? 3 where { infixr 5 ?; (?) = const }",
        "a = let ? = const in (? 1 (? 2 3))",
    );
    becomes("a (+) = 1 + 2 * 3", "a + = (* (+ 1 2) 3)");
    becomes("infixr 5 :+\ndata T = T :+ T\nf (a :+ b :+ c) = a", "f (:+ a (:+ b c)) = a");
}

#[test]
fn negation_binds_as_subtraction_does() {
    becomes("a = -1 + 2", "a = (+ -1 2)");
    becomes("a = -1 * 2", "a = (negate (* 1 2))");
    becomes("a negate = 1 == -negate", "a negate = (== 1 (negate' negate))");
    fails("a = 1 + -2", &["-: `+` (infixl 6) and prefix `-` (infixl 6) cannot be mixed"]);
}

#[test]
fn operators_of_one_precedence_must_lean_the_same_way() {
    fails("a = 1 == 2 /= 3", &["/=: `==` (infix 4) and `/=` (infix 4) cannot be mixed"]);
    fails("a = id . [] !! 1", &["!!: `.` (infixr 9) and `!!` (infixl 9)"]);
    fails("a = id . id <?> 1", &["<?>: not in scope"]);
}

#[test]
fn a_section_needs_an_operand_that_binds_tighter() {
    becomes("a = (1 * 2 +)", "a = (+ (* 1 2))");
    becomes("a = (1 - 2 +)", "a = (+ (- 1 2))");
    becomes("a = (: 1 : [])", "a = (: ? (: 1 []))");
    becomes("a = (== -1)", "a = (== ? -1)");
    fails("a = (1 + 2 *)", &["*: needs parentheses around `+`"]);
    fails("a = (* 1 + 2 + 3)", &["*: needs parentheses around `+`"]);
    fails("a = (+ 1 - 2)", &["+: needs parentheses around `-`"]);
    fails("a = (* -1)", &["-: cannot be mixed"]);
}

#[test]
fn lists_tuples_and_ranges_are_applications() {
    becomes("a = ([1, 2], (), (,) 'c')", "a = (,, (: 1 (: 2 [])) () (, 'c'))");
    becomes("a enumFrom = ([1 ..], [1 .. 2])", "a enumFrom = (, (enumFrom' 1) (enumFromTo 1 2))");
    becomes("f [x] \"a\" \"\" (-1) = x", "f (: x []) (: 'a' []) ([] @Char) -1 = x");
}

#[test]
fn each_binder_of_a_lambda_gets_its_own_form() {
    becomes(
        "f = \\ @a x _ (y :: a) (Just z) w@_ -> z",
        "f = Λa.λx.λ_.λy:a.match { (Just z) -> match { w@_ -> z } }",
    );
}

#[test]
fn if_is_a_case_on_the_preludes_bool() {
    becomes("f c = if c then 1 else 2", "f c = case c { True -> 1 | False -> 2 }");
}

#[test]
fn guards_that_stay_in_their_equation_are_cases() {
    becomes("f a b | a = 1 | b = 2", "f a b = case a { True -> 1 | _ -> case b { True -> 2 } }");
    becomes("f a | Just x <- a = x | otherwise = 2", "f a = case a { (Just x) -> x | _ -> 2 }");
    becomes("f a | a = 1 | True = 2\nf _ = 3", "f a = case a { True -> 1 | _ -> 2 } | _ = 3");
    becomes("a | otherwise = 1", "a = case otherwise { True -> 1 }");
    becomes(
        "f otherwise | False = 1 | otherwise = 2",
        "f otherwise = case False { True -> 1 | _ -> case otherwise { True -> 2 } }",
    );
}

#[test]
fn guards_fall_through_without_copying() {
    becomes(
        "f a | a = b where b = 1\nf _ = 2",
        "f a [_1] = let b = 1 in if True <- a then b else _1 | _ = 2",
    );
    becomes(
        "f a | a, let b = a, b = 1 | otherwise = 2",
        "f a = case () { _ [_1] -> if True <- a then let b = a in if True <- b then 1 else _1 else _1 \
         | _ -> 2 }",
    );
    becomes(
        "f = \\case { x | x -> 1; _ -> 2 }",
        "f = match { x [_1] -> if True <- x then 1 else _1 | _ -> 2 }",
    );
}

#[test]
fn a_guards_variables_end_with_its_arm() {
    fails("f a | Just x <- x = 1 | otherwise = x", &["x: not in scope", "x: not in scope"]);
}
