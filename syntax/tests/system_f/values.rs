//! Values are shown as GHC's derived instances show them.

use mplc_syntax::data::Con;
use mplc_syntax::print::print_value;
use mplc_syntax::value::Value::{self, Char, Function, Int, List};
use mplc_syntax::{Limit, Limits};

use crate::read;

const DATA: &str = "\
data Box a = Box [a] | Empty | (:!) a
data E = N Int | E :+ E | E :* E | Int `Over` Int
infixl 6 :+
infixl 7 :*
";

fn built<const N: usize>(wanted: &str, fields: [Value; N]) -> Value {
    let program = read(DATA);
    let mut known = program.data.constructors.iter().map(|constructor| constructor.con);
    let con =
        known.find(|con| matches!(con, Con::Declared { name, .. } if name.as_str() == wanted));
    Value::Data(con.unwrap(), fields.into())
}

fn show_within(value: &Value, ty: &str, limits: &Limits) -> Result<String, Limit> {
    let program = read(&format!("{DATA}x :: {ty}\nx = undefined"));
    print_value(value, &program.declarations[0].bindings()[0].ty, &program.data, limits)
}

fn show(value: Value, ty: &str) -> String {
    show_within(&value, ty, &Limits::default()).unwrap()
}

#[test]
fn only_arguments_take_parentheses() {
    let parts = vec![Int(-1), List(vec![built(":!", [Int(-2)]), built("Empty", [])]), Function];
    assert_eq!(
        show(Value::Data(Con::Tuple(3), parts), "(Int, [Box Int], Int → Int)"),
        "(-1,[(:!) (-2),Empty],<function>)"
    );
}

#[test]
fn infix_constructors_go_by_precedence_alone() {
    let n = |number: i64| built("N", [Int(number)]);
    let sum = || built(":+", [n(1), n(2)]);
    assert_eq!(
        show(built(":+", [sum(), built(":*", [n(3), sum()])]), "E"),
        "(N 1 :+ N 2) :+ N 3 :* (N 1 :+ N 2)"
    );
    assert_eq!(show(built("Over", [Int(-1), Int(2)]), "E"), "(-1) `Over` 2");
}

#[test]
fn the_type_tells_an_empty_string() {
    let empty = || built("Box", [List(vec![])]);
    assert_eq!(show(empty(), "Box Char"), "Box \"\"");
    assert_eq!(show(empty(), "∀a. Box a"), "Box []");
    assert_eq!(show(built("Box", [List(vec![empty()])]), "Box (Box Char)"), "Box [Box \"\"]");
    assert_eq!(show(List(vec![Char('é'), Char('1'), Char('"')]), "[Char]"), r#""\233\&1\"""#);
}

#[test]
fn a_long_value_meets_the_limit() {
    let mut limits = Limits::default();
    limits.printed_size = 100;
    assert_eq!(show_within(&List(vec![Int(1); 100]), "[Int]", &limits), Err(Limit::PrintedSize));
}
