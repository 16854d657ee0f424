//! Every file in `tests/programs` meets its expectations in both engines, and passes `mplc diff`.
//!
//! An expectation is a comment line `-- FLAVOURS: FACT`. FLAVOURS lists flavours, or `all`, `eager`,
//! `lazy`, `shallow`, `deep`. FACT is `accepted`, `rejected`, `error CODE at LINE` (the only error),
//! `NAME :: TYPE` (up to renaming) or `main = RESULT`.

mod support;

use std::fs;
use std::path::Path;

use libtest_mimic::{Arguments, Failed, Trial};
use mplc_spec::Flavour;
use mplc_syntax::surface::visit_mut::{VisitMut, walk_type};
use mplc_syntax::surface::{Type, TypeKind};
use mplc_syntax::{Limits, Name, parse};
use support::{Ran, files_in, mplc, root};

fn main() {
    let trials = files_in("tests/programs", &["mplc", "hs"])
        .into_iter()
        .map(|path| Trial::test(path.display().to_string(), move || test(&path)));
    libtest_mimic::run(&Arguments::from_args(), trials.collect()).exit();
}

fn test(path: &Path) -> Result<(), Failed> {
    let text = String::from_utf8_lossy(&fs::read(root().join(path))?).into_owned();
    let file = path.to_str().ok_or("the path is not UTF-8")?;
    for flavour in Flavour::ALL {
        let facts: Vec<_> = text.lines().filter_map(|line| fact_for(flavour, line)).collect();
        for engine in ["reference", "optimized"].into_iter().filter(|_| !facts.is_empty()) {
            let options = ["--format=json", "--flavour", flavour.name(), "--engine", engine, file];
            let call = |command| mplc(&[&[command], &options[..]].concat());
            let checked = call("check");
            for fact in &facts {
                if !holds(fact, &checked, || call("run"))? {
                    let Ran { out, err, .. } = checked;
                    return Err(
                        format!("{engine}, {flavour}: expected `{fact}`\n{out}{err}").into()
                    );
                }
            }
        }
    }
    match mplc(&["diff", file]) {
        Ran { status: 0, .. } => Ok(()),
        Ran { out, err, .. } => Err(format!("{out}{err}").into()),
    }
}

fn fact_for(flavour: Flavour, line: &str) -> Option<&str> {
    let (selectors, fact) = line.strip_prefix("-- ")?.split_once(": ")?;
    let names: Vec<_> = flavour.name().split('-').chain([flavour.name(), "all"]).collect();
    selectors.split(", ").any(|word| names.contains(&word)).then_some(fact)
}

fn holds(fact: &str, checked: &Ran, run: impl Fn() -> Ran) -> Result<bool, Failed> {
    let report = &checked.json()["files"][0];
    let unspaced = |text: &str| text.replace(' ', "");
    Ok(if fact == "accepted" || fact == "rejected" {
        checked.status == i32::from(fact == "rejected") && report["status"] == fact
    } else if let Some((code, line)) =
        fact.strip_prefix("error ").and_then(|rest| rest.split_once(" at "))
    {
        let line: u64 = line.parse()?;
        let errors = report["diagnostics"].as_array().map(Vec::as_slice);
        matches!(errors, Some([only]) if only["code"] == code && only["labels"][0]["start"]["line"] == line)
    } else if let Some(expected) = fact.strip_prefix("main = ") {
        let ran = run();
        let (field, status) =
            if ran.json()["status"] == "value" { ("value", 0) } else { ("status", 3) };
        ran.status == status && ran.json()[field].as_str().map(unspaced) == Some(unspaced(expected))
    } else if let Some((name, expected)) = fact.split_once(" :: ") {
        let mut bindings = report["bindings"].as_array().into_iter().flatten();
        let found = bindings
            .find(|binding| binding["name"] == name.trim_matches(['(', ')']))
            .and_then(|binding| binding["type"].as_str());
        checked.status == 0 && found.map(nameless).transpose()? == Some(nameless(expected)?)
    } else {
        return Err(format!("`{fact}` is no fact").into());
    })
}

/// The type with each bound variable named by its depth.
fn nameless(text: &str) -> Result<Type, Failed> {
    struct Binders(Vec<Name>);

    impl VisitMut for Binders {
        fn visit_type(&mut self, ty: &mut Type) {
            let outer = self.0.len();
            match &mut ty.node {
                TypeKind::Forall(binders, _) => {
                    for (_, binder) in binders {
                        let depth = Name::new(&self.0.len().to_string());
                        self.0.push(std::mem::replace(&mut binder.node, depth));
                    }
                }
                TypeKind::Var(name) => {
                    let depth = self.0.iter().rposition(|bound| bound == name);
                    *name = depth.map_or(*name, |depth| Name::new(&depth.to_string()));
                }
                _ => {}
            }
            walk_type(self, ty);
            self.0.truncate(outer);
        }
    }

    let mut ty = parse::parse_type(text, &Limits::default())?;
    Binders(Vec::new()).visit_type(&mut ty);
    Ok(ty)
}
