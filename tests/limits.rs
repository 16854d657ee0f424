//! Hostile input meets a named limit, in every command and both engines. The limits are lowered, so
//! that a debug build gets there quickly; the stack shrinks with them, so an overflow would still show.

mod support;

use support::{Ran, mplc_reading};

const LOW: [&str; 4] = [
    "--max-nesting=5000",
    "--max-type-size=300000",
    "--max-steps=300000",
    "--max-printed-size=1000000",
];

const TYPING: [&[&str]; 10] = [
    &["check", "-"],
    &["check", "--engine=reference", "-"],
    &["elaborate", "-"],
    &["elaborate", "--engine=reference", "-"],
    &["run", "-"],
    &["run", "--engine=reference", "-"],
    &["compare", "-"],
    &["diff", "-"],
    &["derive", "-", "main"],
    &["stability", "-"],
];

const RUNNING: [&[&str]; 4] =
    [&["run", "-"], &["run", "--engine=reference", "-"], &["compare", "-"], &["diff", "-"]];

fn run(source: &str, command: &[&str]) -> Ran {
    mplc_reading(source, &[command, &LOW].concat())
}

fn assert_limit(source: &str, commands: &[&[&str]], flags: &[&str]) {
    for command in commands {
        let Ran { status, out, err } = run(source, command);
        let names_a_flag = flags.iter().any(|flag| out.contains(flag) || err.contains(flag));
        assert!(status == 5 && names_a_flag, "{command:?} gave {status}: {err}");
    }
}

/// Each shape nests in its own way.
fn shapes(depth: usize) -> [String; 8] {
    let nest = |open: &str, core: &str, close: &str| {
        format!("{}{core}{}", open.repeat(depth), close.repeat(depth))
    };
    [
        format!("main = {}", nest("(", "()", ")")),
        format!("f :: {}\nf = undefined\nmain = seq f ()", nest("() -> ", "()", "")),
        format!("main = length [{}]", nest("0, ", "0", "")),
        format!("main = {}", nest("not (", "True", ")")),
        format!("main = {}", nest("\\x -> ", "()", "")),
        format!("main = {}", nest("let x = () in ", "x", "")),
        format!("main = {}", nest("1 + ", "1", "")),
        format!("f {} = ()\nmain = ()", nest("(Just ", "_", ")")),
    ]
}

#[test]
fn nesting_past_the_limit_is_named() {
    for source in shapes(20_000) {
        assert_limit(&source, &TYPING, &["--max-nesting"]);
    }
}

#[test]
fn a_nesting_limit_beyond_all_memory_does_no_harm() {
    let ran = mplc_reading("x = ()", &["check", "--max-nesting=9999999999999999", "-"]);
    assert_eq!((ran.status, ran.out.as_str()), (0, "x :: ()\n"), "{ran:?}");
}

#[test]
fn many_names_with_one_large_signature_meet_a_limit() {
    let names: Vec<String> = (0..30_000).map(|n| format!("f{n}")).collect();
    let ty = vec![format!("({})", ["Int"; 50].join(", ")); 2000].join(" -> ");
    let definitions: String = names.iter().map(|name| format!("{name} = undefined\n")).collect();
    let source = format!("{} :: {ty}\n{definitions}", names.join(", "));
    assert_limit(&source, &TYPING[..1], &["--max-type-size"]);
}

#[test]
fn nesting_near_the_limit_overflows_no_stack() {
    for source in [1600, 4900].into_iter().flat_map(shapes) {
        for command in &TYPING[..8] {
            let ran = run(&source, command);
            assert!(
                matches!(ran.status, 0 | 3 | 5),
                "{command:?} on {:.30} gave {}: {}",
                source,
                ran.status,
                ran.err
            );
        }
    }
}

#[test]
fn types_that_square_at_each_line_meet_a_limit() {
    let doubling: String = (1..=40).map(|n| format!("f{n} x = f{0} (f{0} x)\n", n - 1)).collect();
    assert_limit(
        &format!("f0 x = (x, x)\n{doubling}main = f40"),
        &TYPING,
        &["--max-type-size", "--max-nesting"],
    );
}

#[test]
fn a_type_too_large_to_print_is_cut_short() {
    let pairs: String = (1..=100).map(|n| format!("let x{n} = (x{0}, x{0}) in ", n - 1)).collect();
    let ran = run(&format!("big x0 = {pairs}x100\nsmall = ()"), &["check", "-"]);
    assert!(ran.status == 5 && ran.err.contains("--max-printed-size"), "{ran:?}");
    assert!(
        ran.out.len() < 2000
            && ran.out.ends_with("-- cut short: too large to print\nsmall :: ()\n"),
        "{ran:?}"
    );
}

#[test]
fn loops_meet_a_limit_and_are_not_called_divergent() {
    let negative = "data D = D (D -> ())\nopen (D f) = f\nw d = open d d\nmain = w (D w)";
    for source in [negative, "main = main", "main = 1 + main"] {
        assert_limit(source, &RUNNING, &["--max-steps", "--max-nesting"]);
    }
    // `diff` compares a prefix of these.
    for source in ["main = repeat ()", "main = [1 ..]"] {
        assert_limit(source, &RUNNING[..3], &["--max-steps", "--max-nesting"]);
    }
}

#[test]
fn a_large_file_is_refused() {
    let ran = mplc_reading("main = ()", &["check", "--max-file-size=8", "-"]);
    assert!(ran.status == 5 && ran.err.contains("--max-file-size"), "{ran:?}");
    assert_eq!(mplc_reading("main = ()", &["check", "--max-file-size=9", "-"]).status, 0);
}

#[test]
fn very_many_errors_on_one_line_are_counted_and_not_all_shown() {
    let line: String = (0..3000).map(|index| format!("x{index} = not 'c'; ")).collect();
    let ran = mplc_reading(line, &["check", "-"]);
    assert!(ran.status == 1 && ran.err.contains("more errors are not shown"), "{:.500}", ran.err);
}

/// Other systems do not enforce `ulimit -v`.
#[cfg(target_os = "linux")]
mod capped_address_space {
    use std::process::Command;

    use super::{Ran, TYPING, shapes};

    const KILOBYTES: [u32; 4] = [2_000_000, 1_000_000, 500_000, 200_000];

    fn run(kilobytes: u32, source: &str, arguments: &[&str]) -> Ran {
        let input = tempfile::NamedTempFile::new().expect("a file can be made");
        std::fs::write(&input, source).expect("the file can be written");
        let output = Command::new("sh")
            .args(["-c", &format!(r#"ulimit -v {kilobytes} && exec "$0" "$@""#)])
            .arg(env!("CARGO_BIN_EXE_mplc"))
            .args(arguments)
            .stdin(input.reopen().expect("the file opens"))
            .output()
            .expect("the shell starts");
        let text = |bytes| String::from_utf8(bytes).expect("mplc writes UTF-8");
        let (out, err) = (text(output.stdout), text(output.stderr));
        let status = output.status.code();
        Ran {
            status: status.unwrap_or_else(|| panic!("{arguments:?} was killed: {err}")),
            out,
            err,
        }
    }

    #[test]
    fn a_small_program_gets_its_usual_answers() {
        let others: [&[&str]; 3] = [
            &["repl"],
            &["diff", "--random=3", "--threads=8"],
            &["stability", "--property=4", "--trials=2"],
        ];
        for command in TYPING.into_iter().chain(others) {
            let usual = super::mplc_reading("main = 1", command);
            for kilobytes in KILOBYTES {
                let ran = run(kilobytes, "main = 1", command);
                assert_eq!((ran.status, &ran.out, &*ran.err), (0, &usual.out, ""), "{command:?}");
            }
        }
    }

    #[test]
    fn nesting_that_does_not_fit_names_the_stack() {
        let [deep, ..] = shapes(200_000);
        for kilobytes in KILOBYTES {
            for command in TYPING {
                let Ran { status, err, .. } = run(kilobytes, &deep, command);
                assert!(
                    status == 5 && err.contains("stack") && !err.contains("--max-nesting"),
                    "{command:?} gave {status}: {err}"
                );
            }
        }
        let report = run(200_000, &deep, &["check", "--format=json", "-"]).json();
        assert!(
            report["files"][0]["message"].as_str().is_some_and(|text| text.contains("stack")),
            "{report}"
        );
    }

    #[test]
    fn nesting_that_fits_is_accepted_and_a_lower_flag_is_still_named() {
        let [deep, ..] = shapes(1000);
        assert_eq!(run(200_000, &deep, &["check", "-"]).out, "main :: ()\n");
        let ran = run(200_000, &deep, &["check", "--max-nesting=100", "-"]);
        assert!(ran.status == 5 && ran.err.contains("--max-nesting"), "{ran:?}");
    }
}
