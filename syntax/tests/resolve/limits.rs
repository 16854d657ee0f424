//! Flat source that makes a deep or huge tree counts against the limits.

use mplc_syntax::error::{FrontError, FrontErrorKind};
use mplc_syntax::{Limit, Limits, parse, resolve};

fn numbered(count: usize, item: impl Fn(usize) -> String) -> String {
    (1..=count).map(item).collect()
}

/// The limit that the resolver reaches, for a text that parses.
#[track_caller]
fn limit_reached(text: &str, limits: &Limits) -> Option<Limit> {
    Limits::default().with_stack(|| {
        let (module, errors) = parse::parse_module(text, &Limits::default());
        assert_eq!(errors, []);
        match resolve::resolve(module, limits).1.as_slice() {
            [] => None,
            [FrontError { kind: FrontErrorKind::Limit(limit), .. }] => Some(*limit),
            errors => panic!("{errors:?}"),
        }
    })
}

fn flat_forms(n: usize) -> Vec<String> {
    vec![
        format!("a = [0{}]", ", 1".repeat(n)),
        format!("a = 0{}", " + 1".repeat(n)),
        format!("a = {}[]", "1 : ".repeat(n)),
        format!("a = \\{}-> 1", "_ ".repeat(n)),
        format!(
            "a = x1 where {{ {}x{} = 1 }}",
            numbered(n, |i| format!("x{i} = x{}; ", i + 1)),
            n + 1
        ),
        format!("f x {}", "| x = 1 ".repeat(n)),
        format!("f x | x{} = 1", ", x".repeat(n)),
        format!("f [x{}] = x", ", _".repeat(n)),
        format!("f ({}x) = x", "_ : ".repeat(n)),
        format!("f \"{}\" = 1", "c".repeat(n)),
        format!("a :: forall {}. ()\na = ()", numbered(n, |i| format!("t{i} "))),
        format!("data T = K{}", " Int".repeat(n)),
        format!("type T0 = Int\n{}", numbered(n, |i| format!("type T{i} = [T{}]\n", i - 1))),
    ]
}

#[test]
fn flat_forms_count_as_deep_as_they_become() {
    let mut limits = Limits::default();
    limits.nesting = 100;
    for (shallow, deep) in flat_forms(90).iter().zip(flat_forms(101)) {
        assert_eq!(limit_reached(shallow, &limits), None, "{shallow}");
        assert_eq!(limit_reached(&deep, &limits), Some(Limit::Nesting), "{deep}");
    }
}

#[test]
fn a_list_of_a_hundred_thousand_items_resolves() {
    assert_eq!(limit_reached(&flat_forms(100_000)[0], &Limits::default()), None);
}

#[test]
fn a_long_cycle_at_the_top_level_needs_no_depth() {
    let mut limits = Limits::default();
    limits.nesting = 10;
    let text = numbered(20_000, |i| format!("x{i} = x{}\n", i % 20_000 + 1));
    assert_eq!(limit_reached(&text, &limits), None);
}

#[test]
fn synonyms_count_at_their_unfolded_size() {
    let mut limits = Limits::default();
    limits.type_size = 10_000;
    let plain = numbered(70, |i| format!("type T{i} = (T{0}, T{0})\n", i - 1));
    let using = |n: usize| format!("type T0 = Int\n{plain}a :: T{n}\na = a");
    assert_eq!(limit_reached(&using(10), &limits), None);
    assert_eq!(limit_reached(&using(70), &limits), Some(Limit::TypeSize));

    let applied = numbered(40, |i| format!("type P{i} a = P{0} (P{0} a)\n", i - 1));
    let text = format!("type P0 a = (a, a)\n{applied}");
    assert_eq!(limit_reached(&text, &limits), Some(Limit::TypeSize));
}

#[test]
fn the_copies_of_a_pattern_count_too() {
    let text = format!("[x{}] = []", numbered(5_000, |i| format!(", x{i}")));
    assert_eq!(limit_reached(&text, &Limits::default()), Some(Limit::TypeSize));
}
