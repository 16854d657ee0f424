//! Scope, dependency order and pattern bindings.

use crate::{becomes, fails, resolved};

#[test]
fn inner_names_hide_outer_ones_until_their_scope_ends() {
    becomes("f x = (\\x -> x, x)", "f x = (, λx'.x' x)");
    becomes("f x = let x = x in x", "f x = let rec {mutual {x' = x'}} in x'");
    becomes("id = Prelude.id\na = id", "id = id'; a = id");
    becomes("module A.B where\nx = 1\nf x = (x, A.B.x)", "x = 1; f x' = (, x' x)");
    fails("module M where\nf y = M.y", &["M.y: not in scope"]);
}

#[test]
fn only_the_prelude_sees_the_primitives() {
    fails("a = primAdd", &["primAdd: not in scope"]);
}

#[test]
fn a_binding_moves_only_to_precede_its_users() {
    becomes("a = (d, c)\nb = 1\nc = 2\nd = 3", "c = 2; d = 3; a = (, d c); b = 1");
    becomes("a = let { x = y; y = b } in x\nb = 1", "b = 1; a = let y = b in let x = y in x");
}

#[test]
fn the_body_of_a_let_is_no_part_of_its_bindings() {
    becomes("a = let x = 1 in let y = x in x", "a = let x = 1 in let y = x in x");
}

#[test]
fn signatures_split_a_recursive_group() {
    becomes("a = b\nb = a", "rec {mutual {a = b; b = a}}");
    becomes("a :: Int\na = a", "rec {a :: Int = a}");
    becomes(
        "a = (b, c)\nb = (d, b)\nc :: Int\nc = a\nd = c",
        "rec {d = c; mutual {b = (, d b)}; a = (, b c); c :: Int = a}",
    );
}

#[test]
fn top_level_variables_stay_in_source_order() {
    let (program, _) = resolved("z = y\nbad = (\n(y, x) = w\nw = 1\n_ = 2");
    let names = program.top_level.iter().filter_map(|var| var.node.name).map(|it| it.as_str());
    assert_eq!(names.collect::<Vec<&str>>(), ["z", "bad", "y", "x", "w"]);
    assert_eq!(program.top_level.len(), 5);
}

#[test]
fn a_pattern_binding_is_a_hidden_variable_and_projections() {
    becomes("(a, b) = 1", "_1 = 1; a' is a of (, a b) in _1; b'' is b' of (, a'' b') in _1");
    becomes("Just _ = 1", "_1 = 1; _2 = case _1 { (Just _) -> () }");
    becomes("a :: Int\nJust a = 1", "_1 = 1; a :: Int = case _1 { (Just a') -> a' }");
}

#[test]
fn an_annotation_on_a_whole_pattern_is_a_signature() {
    becomes("(a :: forall t. t) = 1", "_1 :: ∀t.t = 1; a :: ∀t'.t' = case _1 { a' -> a' }");
    becomes("(Just a :: Int) = 1", "_1 :: Int = 1; a' is a of (Just a) in _1");
    becomes("(a :: _) = 1", "_1 = 1; a' is a of (a :: <_1>_1) in _1");
    crate::recovers("(a :: t) = 1", &["t: not in scope"], "broken _1; broken a");
}

#[test]
fn only_the_recursive_variables_of_a_pattern_are_monomorphic() {
    becomes(
        "(a, b) = a",
        "rec {mutual {_1 = a; a = case _1 { (, a' b) -> a' }}}; b'' is b' of (, a'' b') in _1",
    );
}

#[test]
fn import_lists_choose_what_is_seen() {
    becomes("import Prelude (id, Maybe(..), Show)\na = Prelude.id (Just [])", "a = (id (Just []))");
    becomes("import qualified Prelude\na = Prelude.id", "a = id");
    becomes("import Prelude hiding (mapM, Functor(..))\na = map", "a = map");
    fails("import Prelude (Maybe(Just))\na = (Nothing, id)", &["Nothing: not in", "id: not in"]);
    fails(
        "import Prelude hiding (id, Just)\na = Prelude.id Just",
        &["Prelude.id: not", "Just: not"],
    );
    fails("import qualified Prelude\na = id", &["id: not in scope"]);
    fails("import Prelude (nope, Maybe(Left))", &["nope: not in scope", "Left: not of `Maybe`"]);
}

#[test]
fn sugar_needs_no_import() {
    becomes("import Prelude ()\nf x = [-x ..]", "f x = (enumFrom (negate x))");
}

#[test]
fn export_lists_name_what_is_in_scope() {
    becomes("module M (a, M.a, id, T(K), Maybe(..), module M) where\ndata T = K\na = K", "a = K");
    fails(
        "module M (b, U, T(Just), T(L), module N) where\ndata T = K",
        &["b: not in", "U: not in", "Just: not of `T`", "L: not in", "N: not imported"],
    );
}
