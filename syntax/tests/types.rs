//! Printing and comparing types: names, parentheses, layout, and graphs that are huge as trees.

use mplc_syntax::data::TyCon;
use mplc_syntax::print::{Printed, TypePrinter, print_type, print_types};
use mplc_syntax::system_f::{same_type, same_type_ignoring_specificity};
use mplc_syntax::types::Specificity::{Inferred, Specified};
use mplc_syntax::types::Unknown;
use mplc_syntax::{Limits, Name, TyVar, Type};

/// A variable, nameless if `name` is empty.
fn binder(id: u32, name: &str) -> TyVar {
    TyVar { name: (!name.is_empty()).then(|| Name::new(name)), ..TyVar::anonymous(id) }
}

fn var(id: u32, name: &str) -> Type {
    Type::Var(binder(id, name))
}

fn forall(id: u32, name: &str, body: Type) -> Type {
    Type::forall(Specified, binder(id, name), body)
}

fn pair(left: Type, right: Type) -> Type {
    Type::con(TyCon::Tuple(2), [left, right])
}

fn maybe(id: u32, argument: Type) -> Type {
    Type::con(TyCon::Declared { id, name: Name::new("Maybe") }, [argument])
}

fn text(ty: &Type) -> String {
    print_type(ty, 1000).text
}

fn same(left: &Type, right: &Type) -> bool {
    same_type(left, right, &Limits::default()).unwrap()
}

fn print_type_within(ty: &Type, width: usize, most_bytes: usize) -> Printed {
    TypePrinter::new(most_bytes).within(0, width).print(ty)
}

#[test]
fn binders_merge_and_nameless_ones_avoid_written_names() {
    let list = Type::con(TyCon::List, [var(1, "")]);
    let body = forall(2, "a", Type::arrow(var(1, ""), pair(var(2, "a"), list)));
    assert_eq!(text(&Type::forall(Inferred, binder(1, ""), body)), "forall {b} a. b -> (a, [b])");
}

#[test]
fn only_needed_parentheses_are_written() {
    let id = forall(1, "a", Type::arrow(var(1, "a"), var(1, "a")));
    let ty = Type::arrow(id.clone(), Type::arrow(maybe(1, maybe(1, Type::unit())), id));
    assert_eq!(text(&ty), "(forall a. a -> a) -> Maybe (Maybe ()) -> forall a. a -> a");
}

#[test]
fn a_binder_is_renamed_only_if_it_would_capture() {
    let nested = |body: Type| forall(1, "a", Type::arrow(var(1, "a"), forall(2, "a", body)));
    assert_eq!(text(&nested(var(2, "a"))), "forall a. a -> forall a. a");
    assert_eq!(text(&nested(pair(var(1, "a"), var(2, "a")))), "forall a. a -> forall a1. (a, a1)");
    let crowded = pair(var(1, "a"), pair(var(2, "a"), var(3, "a1")));
    assert_eq!(text(&forall(2, "a", crowded)), "forall a2. (a, (a2, a1))");
}

#[test]
fn the_types_of_one_message_agree_on_names() {
    let unknown = |number: u32| Type::Unknown(Unknown(number));
    let left = pair(var(1, "a"), pair(unknown(70), var(5, "_1")));
    let right = pair(pair(var(2, "a"), var(1, "a")), pair(unknown(3), unknown(70)));
    let printed = print_types(&[&left, &right], 1000);
    assert_eq!(printed[0].text, "(a, (_2, _1))");
    assert_eq!(printed[1].text, "((a1, a), (_3, _2))");
}

#[test]
fn a_hidden_type_is_qualified() {
    assert_eq!(text(&maybe(1, maybe(90, Type::unit()))), "Prelude.Maybe (Maybe ())");
}

#[test]
fn a_wide_type_breaks_before_its_arrows() {
    let (a, b) = (var(1, "apple"), var(2, "berry"));
    let result = Type::arrow(maybe(1, a.clone()), maybe(1, b.clone()));
    let ty = forall(1, "apple", forall(2, "berry", Type::arrow(Type::arrow(a, b), result)));
    let within = |width: usize| print_type_within(&ty, width, 1000).text;
    assert_eq!(within(50), "forall apple berry.\n(apple -> berry) -> Maybe apple -> Maybe berry");
    assert_eq!(within(20), "forall apple berry.\n(apple -> berry)\n-> Maybe apple\n-> Maybe berry");
}

#[test]
fn equality_is_up_to_renaming_only() {
    let first = |x: u32, y: u32, used: u32| forall(x, "a", forall(y, "b", var(used, "")));
    assert!(same(&first(1, 2, 1), &first(2, 1, 2)));
    assert!(!same(&first(1, 2, 1), &first(1, 2, 2)));
    assert!(same(&first(1, 1, 1), &first(1, 2, 2)));
    assert!(!same(&first(1, 1, 1), &first(1, 2, 1)));
    assert!(!same(&first(1, 2, 3), &first(3, 2, 3)));
    let specified = forall(1, "a", var(1, "a"));
    let inferred = Type::forall(Inferred, binder(1, "a"), var(1, "a"));
    assert!(!same(&specified, &inferred));
    assert_eq!(same_type_ignoring_specificity(&specified, &inferred, &Limits::default()), Ok(true));
}

fn doubled(leaf: Type, times: usize) -> Type {
    (0..times).fold(leaf, |ty, _| pair(ty.clone(), ty))
}

#[test]
fn sharing_is_not_unfolded() {
    Limits::default().with_stack(|| {
        let huge = |id: u32| forall(id, "a", doubled(var(id, "a"), 1000));
        assert!(same(&huge(1), &huge(2)));
        for printed in [print_type(&huge(1), 5000), print_type_within(&huge(1), 60, 5000)] {
            assert!(printed.is_cut && printed.text.ends_with("..."));
            assert_eq!(printed.text.len(), 5003);
        }
    });
}

#[test]
fn a_shared_type_is_compared_again_under_other_binders() {
    let shared = doubled(var(1, "a"), 8);
    let under = |id: u32| pair(forall(1, "a", shared.clone()), forall(id, "a", shared.clone()));
    assert!(!same(&under(1), &under(2)));
}

#[test]
fn deep_types_print_in_linear_size() {
    Limits::default().with_stack(|| {
        let depth = 100_000;
        let deep = (1..depth)
            .fold(var(0, "a"), |ty, id| forall(id, "a", Type::arrow(ty, var(id + 1, "a"))));
        assert!(same(&deep, &deep));
        let printed = print_type_within(&deep, 80, 300 * depth as usize);
        assert!(!printed.is_cut);
    });
}

#[test]
fn a_type_that_is_cut_leaves_the_names_of_the_next_alone() {
    let long = forall(1, "", forall(2, "", doubled(pair(var(1, ""), var(3, "b")), 20)));
    let short = pair(var(3, "b"), var(4, "b"));
    let printed = print_types(&[&long, &short], 16);
    assert_eq!((&*printed[0].text, &*printed[1].text), ("forall a c. ((((...", "(b, b1)"));
}
