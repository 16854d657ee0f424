//! The prelude is a well-typed program like any other, and the manual lists all of it.

use mplc_optimized::Optimized;
use mplc_reference::Reference;
use mplc_spec::engine::Verdict;
use mplc_spec::{Engine, Flavour};
use mplc_syntax::{Limits, prelude};

#[test]
fn both_engines_accept_the_prelude_in_every_flavour() {
    let limits = Limits::default();
    for engine in [&Reference as &dyn Engine, &Optimized] {
        for flavour in Flavour::ALL {
            let typing = limits.with_stack(|| engine.check(prelude::program(), flavour, &limits));
            let verdicts = typing.expect("no limit is reached").verdicts;
            assert_eq!(verdicts.len(), prelude::signatures().len());
            for (var, verdict) in verdicts {
                let name = engine.name();
                assert!(
                    matches!(verdict, Verdict::Accepted(_)),
                    "{name}, {flavour}: {var:?} {verdict:?}"
                );
            }
        }
    }
}

#[test]
fn the_manual_lists_every_name() {
    let page = include_str!("../docs/language.md").replace("\\|", "|");
    let (_, section) = page.split_once("\n## The prelude").expect("the section exists");
    let listed: Vec<&str> =
        section.split('`').skip(1).step_by(2).flat_map(str::split_whitespace).collect();
    for name in prelude::program().top_level.iter().filter_map(|var| var.node.name) {
        assert!(listed.contains(&name.as_str()), "`{name}` is not listed");
    }
}
