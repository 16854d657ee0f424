//! `mplc generate --count` and `--bare`, held against `docs/suites.md`.

mod support;

use std::collections::HashSet;
use std::fs;
use std::path::Path;

use serde_json::{Value, json};
use support::{Ran, mplc, root};
use tempfile::TempDir;

const FLAVOURS: [&str; 4] = ["eager-shallow", "eager-deep", "lazy-shallow", "lazy-deep"];

fn generate(folder: &Path, options: &[&str]) -> Ran {
    mplc(
        &[&["generate", "--format=json", &format!("--out={}", folder.display())], options].concat(),
    )
}

fn new_suite(options: &[&str]) -> (TempDir, Value) {
    let folder = TempDir::new().expect("a folder can be made");
    let ran = generate(folder.path(), options);
    assert_eq!(ran.status, 0, "{ran:?}");
    (folder, ran.json())
}

fn text(value: &Value) -> &str {
    value.as_str().expect("it is a string")
}

fn items(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

fn index_of(folder: &Path) -> Value {
    let index = fs::read(folder.join("index.json")).expect("there is an index");
    serde_json::from_slice(&index).expect("it is JSON")
}

fn sources(folder: &Path) -> Vec<String> {
    let read = |test: &Value| fs::read_to_string(folder.join(text(&test["file"])));
    items(&index_of(folder)["programs"]).iter().map(|it| read(it).expect("it is there")).collect()
}

fn assert_expectations_hold(folder: &Path) {
    let index = index_of(folder);
    assert_eq!((&index["format"], &index["version"]), (&json!("mplc-suite"), &json!(1)));
    let tests = items(&index["programs"]);
    let paths = Vec::from_iter(tests.iter().map(|it| folder.join(text(&it["file"]))));
    let paths = Vec::from_iter(paths.iter().map(|it| it.to_str().expect("the path is UTF-8")));
    for flavour in FLAVOURS {
        let checked =
            mplc(&[&["check", "--format=json", "--flavour", flavour], &paths[..]].concat());
        let checked = checked.json();
        assert_eq!(items(&checked["files"]).len(), tests.len());
        for (test, file) in tests.iter().zip(items(&checked["files"])) {
            let typed = |it: &Value| json!({ "name": it["name"], "type": it["type"] });
            let types = Vec::from_iter(items(&file["bindings"]).iter().map(typed));
            let found = match text(&file["status"]) {
                "accepted" => json!({ "verdict": "accepted", "types": types }),
                status => json!({ "verdict": status }),
            };
            assert_eq!(test["flavours"][flavour], found, "{} under {flavour}", test["file"]);
            let is_type_error = |error: &Value| text(&error["code"]).starts_with("E3");
            assert!(items(&file["diagnostics"]).iter().all(is_type_error), "{file:#}");
        }
    }
}

#[test]
fn the_stored_suite_still_holds_and_a_new_one_has_its_fields() {
    let stored = root().join("tests/stored/suite");
    assert_expectations_hold(&stored);
    let (old, new) = (index_of(&stored), index_of(new_suite(&["--count=1"]).0.path()));
    for (old, new) in [(&old, &new), (&old["programs"][0], &new["programs"][0])] {
        for (field, value) in old.as_object().expect("it is an object") {
            assert_eq!(
                std::mem::discriminant(value),
                std::mem::discriminant(&new[field]),
                "{field}"
            );
        }
    }
}

#[test]
fn a_suite_has_so_many_programs_with_the_results_of_check() {
    for language in [&["--bare"][..], &["--kernel"], &[]] {
        let (folder, _) = new_suite(&[&["--count=25", "--seed=3"], language].concat());
        let sources = sources(folder.path());
        assert_eq!(HashSet::<&String>::from_iter(&sources).len(), 25);
        assert_eq!(fs::read_dir(&folder).expect("it is a folder").count(), 26);
        assert_expectations_hold(folder.path());
        let last = format!("--index={}", index_of(folder.path())["programs"][24]["index"]);
        assert_eq!(mplc(&[&["generate", "--seed=3", &last], language].concat()).out, sources[24]);
    }
}

#[test]
fn the_seed_alone_decides_a_suite() {
    let [first, again, other] = ["--seed=1", "--seed=1", "--seed=2"]
        .map(|seed| new_suite(&["--count=8", seed]).0)
        .map(|folder| (sources(folder.path()), index_of(folder.path())));
    assert_eq!(first, again);
    assert_ne!(first.0, other.0);
}

#[test]
fn a_program_at_a_limit_is_left_out() {
    let (folder, summary) = new_suite(&["--count=10", "--max-printed-size=40"]);
    assert!(summary["left_out"].as_u64() > Some(0) && sources(folder.path()).len() == 10);
    assert_expectations_hold(folder.path());

    let never = folder.path().join("never");
    assert_eq!(generate(&never, &["--count=1", "--max-file-size=1"]).status, 5);
    assert!(!never.exists());
}

#[test]
fn a_suite_needs_a_count_and_a_folder_of_its_own() {
    let folder = TempDir::new().expect("a folder can be made");
    let notes = folder.path().join("notes");
    fs::write(&notes, "mine").expect("the folder is writable");
    for (path, words) in [(folder.path(), "is not empty"), (&notes, "cannot write in")] {
        let ran = generate(path, &["--count=1"]);
        assert!(ran.status == 2 && text(&ran.json()["message"]).contains(words), "{ran:?}");
    }
    let new = folder.path().join("new/suite");
    for options in [&[][..], &["--count=0"], &["--count=1", "--index=1"]] {
        assert_eq!(generate(&new, options).status, 2, "{options:?}");
    }
    assert_eq!(mplc(&["generate", "--count=1"]).status, 2);
    assert_eq!(fs::read_dir(&folder).expect("it is a folder").count(), 1);
    assert_eq!(generate(&new, &["--count=1"]).status, 0);
}

#[test]
fn bare_programs_keep_to_their_grammar_and_are_varied() {
    let (folder, summary) = new_suite(&["--bare", "--count=300"]);
    let share = |field: &str| summary[field].as_u64().expect("it is a count") / 3;
    assert!(
        (65..95).contains(&share("accepted_by_some")) && share("flavours_differ") >= 20,
        "{summary}"
    );
    let sources = sources(folder.path());
    for (source, test) in sources.iter().zip(items(&index_of(folder.path())["programs"])) {
        let mut parser = Parser::new(source);
        assert!(
            parser.program().is_some() && parser.tokens.is_empty(),
            "{:?} in\n{source}",
            parser.peek()
        );
        for binding in FLAVOURS.iter().flat_map(|it| items(&test["flavours"][it]["types"])) {
            parser.tokens = Parser::new(text(&binding["type"])).tokens;
            assert!(parser.ty().is_some() && parser.tokens.is_empty(), "{binding}");
        }
    }
    for form in ["\\ @", "let {", "(|", "forall {", "-> forall", "(forall", " :: ", " | "] {
        assert!(sources.iter().filter(|it| it.contains(form)).count() >= 10, "`{form}` is rare");
    }
}

#[test]
fn the_parser_refuses_what_is_not_bare() {
    let parses = |body: &str| Parser::new(&format!("{{ data T = K; f x = {body}; }}")).program();
    assert!(parses("(| \\y -> x |) (K :: T)").is_some());
    for body in
        ["id x", "True", "1", "(x, x)", "x @_", "x @a", "\\(y :: T) -> y", "f x", "(K :: Int)"]
    {
        assert!(parses(body).is_none(), "{body}");
    }
}

/// A reader of the documented grammar and scopes, which shares nothing with mplc's.
struct Parser {
    /// The next one is last.
    tokens: Vec<String>,
    /// The names in scope. Those of types start with `@`.
    scope: Vec<String>,
}

impl Parser {
    fn new(mut text: &str) -> Parser {
        let mut tokens = Vec::new();
        while let Some(first) = text.chars().next() {
            let length = match text.find(|it: char| !it.is_ascii_alphanumeric()) {
                _ if ["->", "::", "(|", "|)"].iter().any(|it| text.starts_with(it)) => 2,
                Some(0) => first.len_utf8(),
                end => end.unwrap_or(text.len()),
            };
            tokens.insert(0, text[..length].to_owned());
            text = text[length..].trim_start();
        }
        Parser { tokens, scope: Vec::new() }
    }

    fn peek(&self) -> &str {
        self.tokens.last().map_or("", String::as_str)
    }

    fn eat(&mut self, token: &str) -> bool {
        self.tokens.pop_if(|next| next == token).is_some()
    }

    fn expect(&mut self, token: &str) -> Option<()> {
        self.eat(token).then_some(())
    }

    fn at_constructor(&self) -> bool {
        self.peek().starts_with(|it: char| it.is_ascii_uppercase())
    }

    fn name(&mut self, space: &str) -> Option<String> {
        let name = self.tokens.pop_if(|it| it.starts_with(|it: char| it.is_ascii_alphabetic()))?;
        Some(format!("{space}{name}"))
    }

    fn bind(&mut self, space: &str) -> Option<()> {
        self.name(space).map(|name| self.scope.push(name))
    }

    fn mention(&mut self, space: &str) -> Option<()> {
        let name = self.name(space)?;
        self.scope.contains(&name).then_some(())
    }

    fn scoped(&mut self, parse: impl FnOnce(&mut Self) -> Option<()>) -> Option<()> {
        let outer = self.scope.len();
        parse(self).map(|()| self.scope.truncate(outer))
    }

    /// Repeats `parse` up to a token that starts no pattern, argument or type.
    fn many(&mut self, parse: impl Fn(&mut Self) -> Option<()>) -> Option<()> {
        while !["", ";", "=", "|", ")", "|)", "->", "::", "."].contains(&self.peek()) {
            parse(self)?;
        }
        Some(())
    }

    fn program(&mut self) -> Option<()> {
        self.expect("{")?;
        while !self.eat("}") {
            if self.eat("data") { self.data() } else { self.binding() }?;
        }
        Some(())
    }

    fn data(&mut self) -> Option<()> {
        self.bind("@")?;
        let mut constructors = Vec::new();
        self.scoped(|this| {
            this.many(|this| this.bind("@"))?;
            while this.eat(if constructors.is_empty() { "=" } else { "|" }) {
                constructors.push(this.name("")?);
                this.many(Self::atype)?;
            }
            this.expect(";")
        })?;
        self.scope.extend(constructors);
        Some(())
    }

    fn binding(&mut self) -> Option<()> {
        let name = self.name("")?;
        if self.eat("::") {
            self.ty().and(self.expect(";")).and(self.expect(&name))?;
        }
        loop {
            self.scoped(|this| this.many(Self::pattern).and(this.expect("=")).and(this.expr()))?;
            self.expect(";")?;
            if !self.eat(&name) {
                self.scope.push(name);
                return Some(());
            }
        }
    }

    fn pattern(&mut self) -> Option<()> {
        if self.eat("@") {
            self.bind("@")
        } else if self.eat("(") {
            self.at_constructor().then(|| self.mention(""))??;
            self.many(|this| if this.eat("@") { this.atype() } else { this.pattern() })?;
            self.expect(")")
        } else if self.at_constructor() {
            self.mention("")
        } else {
            self.bind("")
        }
    }

    fn expr(&mut self) -> Option<()> {
        self.scoped(|this| {
            if this.eat("\\") {
                let space = if this.eat("@") { "@" } else { "" };
                this.bind(space).and(this.expect("->"))?;
                this.expr()
            } else if this.eat("let") {
                this.expect("{")
                    .and(this.binding())
                    .and(this.expect("}"))
                    .and(this.expect("in"))?;
                this.expr()
            } else {
                this.operand()?;
                this.many(|this| if this.eat("@") { this.atype() } else { this.operand() })
            }
        })
    }

    fn operand(&mut self) -> Option<()> {
        if self.eat("(|") {
            self.expr().and(self.expect("|)"))
        } else if self.eat("(") {
            self.expr()?;
            if self.eat("::") {
                self.ty()?;
            }
            self.expect(")")
        } else {
            self.mention("")
        }
    }

    fn ty(&mut self) -> Option<()> {
        if self.eat("forall") {
            let binder = |this: &mut Self| match this.eat("{") {
                true => this.bind("@").and(this.expect("}")),
                false => this.bind("@"),
            };
            return self.scoped(|this| this.many(binder).and(this.expect(".")).and(this.ty()));
        }
        if self.at_constructor() { self.many(Self::atype) } else { self.atype() }?;
        if self.eat("->") { self.ty() } else { Some(()) }
    }

    fn atype(&mut self) -> Option<()> {
        if self.eat("(") { self.ty().and(self.expect(")")) } else { self.mention("@") }
    }
}
