//! Each lesson's failing program has just that error, and its mended program has none.

mod support;

use std::fs;

use support::mplc;

#[test]
fn every_lesson_fails_and_mends_as_it_says() {
    let folder = tempfile::tempdir().expect("there is a temporary folder");
    let index = mplc(&["explain", "--format", "json"]).json();
    let lessons = index["codes"].as_array().expect("there is a list");
    assert_eq!(lessons.len(), 22);
    for lesson in lessons {
        let text = |field: &str| {
            lesson[field].as_str().unwrap_or_else(|| panic!("no {field} in {lesson}"))
        };
        let path =
            folder.path().join(if text("text").contains("```sysf") { "a.sysf" } else { "a.mplc" });
        let judge = |program: &str| {
            fs::write(&path, program).expect("it is saved");
            let command = if text("mended").contains("main =") { "run" } else { "check" };
            mplc(&[command, path.to_str().expect("the path is UTF-8")])
        };
        let failing = judge(text("failing"));
        let codes: Vec<&str> =
            failing.err.lines().filter_map(|line| line.strip_prefix("error[")?.get(..4)).collect();
        assert_eq!(codes, [text("code")], "{}", failing.err);
        let mended = judge(text("mended"));
        assert_eq!(mended.status, 0, "{}", mended.err);
        assert!(mplc(&["explain", text("code")]).out.contains(text("title")));
    }
}

#[test]
fn an_unknown_code_is_wrong_usage() {
    assert_eq!(mplc(&["explain", "E999"]).status, 2);
}
