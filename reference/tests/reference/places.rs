//! The cause and the place of a failed run.

use mplc_reference::Reference;
use mplc_spec::{Engine, Flavour};
use mplc_syntax::system_f::visit_mut::{VisitMut, walk_term};
use mplc_syntax::system_f::{Decl, Notation, Program, Term, print_program};
use mplc_syntax::value::{Cause, End, Place};
use mplc_syntax::{Limits, Matching};

use crate::support::{elaborate, main_of, test_programs};

/// `place` is the text that the failure points at, or the name of one of the prelude's variables.
fn assert_fails(text: &str, cause: &Cause, place: &str) {
    for flavour in Flavour::ALL {
        for matching in [Matching::Paper, Matching::Haskell] {
            let core = Program { matching, ..elaborate(text, flavour) };
            let forced = Reference.force(&core, &main_of(&core).unwrap(), 9, &Limits::default());
            let End::Failed(failure) = forced.end else { panic!("{text} gives {forced:?}") };
            let found = match failure.place {
                Place::Program(span) => &text[span.unwrap().range()],
                Place::Prelude(x) => x.name.unwrap().as_str(),
            };
            assert_eq!((&failure.cause, found), (cause, place), "{flavour}, {matching}: {text}");
        }
    }
}

#[test]
fn a_primitive_fails_where_it_was_written() {
    let error = |text: &str| Cause::Error { text: text.to_owned(), is_whole: true };
    assert_fails("main = 1 + undefined 2 3", &Cause::Undefined, "undefined 2 3");
    assert_fails("f x = x + 1\nmain = f undefined", &Cause::Undefined, "undefined");
    assert_fails("main = not $ error \"no\"", &error("no"), "error \"no\"");
    assert_fails("main = map error [\"no\"] :: [()]", &error("no"), "error");
    assert_fails("main = head [] + 1", &error("Prelude.head: empty list"), "head");
    assert_fails("main = quot 1 0", &Cause::DivisionByZero, "quot");
}

#[test]
fn a_match_fails_at_its_equations() {
    for (text, place) in [
        ("f 1 = 1\nf 2 = 2\nmain = f 3", "f 1 = 1"),
        ("f :: forall a. [a] -> a\nf [x] = x :: a\nmain = f [] + 1", "f [x] = x :: a"),
        ("f x | False = x\nf 1 = 1\nmain = f 3", "f x | False = x"),
        ("f 1 = g 2\ng 1 = f 2\nmain = f 1", "g 1 = f 2"),
        ("main = let [x] = [1, 2] in x", "[x]"),
        ("main = 1 + case 1 of 2 -> 3", "case 1 of 2 -> 3"),
        ("f 1 = case 1 of x | False -> x\nmain = f 1", "False -> x"),
        ("main = map (\\True -> 1) [False]", "\\True -> 1"),
    ] {
        assert_fails(text, &Cause::NoMatch, place);
    }
}

#[test]
fn places_are_not_printed() {
    struct Strip(usize);
    impl VisitMut for Strip {
        fn visit_term(&mut self, term: &mut Term) {
            self.0 += usize::from(matches!(term, Term::At(..)));
            *term = term.bare().clone();
            walk_term(self, term);
        }
    }
    let (limits, mut strip) = (Limits::default(), Strip(0));
    limits.with_stack(|| {
        for (path, program) in &test_programs() {
            let elaborated = Reference.elaborate(program, Flavour::EAGER_DEEP, &limits).unwrap();
            let Some(core) = elaborated.core else { continue };
            let mut bare = core.clone();
            let bindings = bare.declarations.iter_mut().flat_map(Decl::bindings_mut);
            bindings.for_each(|binding| strip.visit_binding(binding));
            for raw in [false, true] {
                let print =
                    |core| print_program(core, Notation { raw, ascii: false, width: 80 }, &limits);
                assert_eq!(print(&core), print(&bare), "{}", path.display());
            }
        }
    });
    assert!(strip.0 > 100, "only {} places were recorded", strip.0);
}
