//! Every `console` block of the README, the manual and `tests/transcripts` is run, and must print
//! what it shows.
//!
//! A line `$ COMMAND` runs in `sh` at the root of the repository, with this build's `mplc` on the
//! path. Standard output and standard error are one stream. A line `...` stands for any lines.

mod support;

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

use libtest_mimic::{Arguments, Failed, Trial};
use mplc_harness::differential::line_diff;
use support::{files_in, root};

struct Exchange {
    line: usize,
    command: String,
    output: Vec<String>,
}

fn main() {
    let pages = [PathBuf::from("README.md")]
        .into_iter()
        .chain(files_in("docs", &["md"]))
        .chain(files_in("tests/transcripts", &["md"]));
    let mut trials = Vec::new();
    for page in pages {
        for exchange in
            exchanges(&fs::read_to_string(root().join(&page)).expect("the page is readable"))
        {
            let name = format!("{}:{}", page.display(), exchange.line);
            trials
                .push(Trial::test(name, move || replay(&exchange)).with_ignored_flag(!cfg!(unix)));
        }
    }
    libtest_mimic::run(&Arguments::from_args(), trials).exit();
}

fn exchanges(page: &str) -> Vec<Exchange> {
    let mut found = Vec::new();
    let mut in_console = false;
    for (index, line) in page.lines().enumerate() {
        if line.starts_with("```") {
            in_console = line == "```console";
        } else if in_console {
            match line.strip_prefix("$ ") {
                Some(command) => found.push(Exchange {
                    line: index + 1,
                    command: command.to_owned(),
                    output: Vec::new(),
                }),
                None => found
                    .last_mut()
                    .expect("a transcript starts with a command")
                    .output
                    .push(line.to_owned()),
            }
        }
    }
    found
}

fn replay(exchange: &Exchange) -> Result<(), Failed> {
    let binaries = Path::new(env!("CARGO_BIN_EXE_mplc")).with_file_name("");
    let inherited = env::var_os("PATH").unwrap_or_default();
    let ran = Command::new("sh")
        .args(["-c", &format!("exec 2>&1; {}", exchange.command)])
        .env("PATH", env::join_paths([binaries].into_iter().chain(env::split_paths(&inherited)))?)
        .current_dir(root())
        .stdin(Stdio::null())
        .output()?;
    let printed = String::from_utf8(ran.stdout)?;
    let shown = exchange.output.join("\n");
    if fits(&lines(&shown), &lines(&printed)) {
        return Ok(());
    }
    Err(format!(
        "$ {}\n{}",
        exchange.command,
        line_diff(["shown", "printed"], [&(shown + "\n"), &printed])
    )
    .into())
}

fn lines(text: &str) -> Vec<&str> {
    text.trim_end().lines().map(str::trim_end).collect()
}

fn fits(shown: &[&str], printed: &[&str]) -> bool {
    match (shown, printed) {
        ([line, rest @ ..], _) if line.trim() == "..." => {
            (0..=printed.len()).any(|skipped| fits(rest, &printed[skipped..]))
        }
        ([line, rest @ ..], [same, printed @ ..]) => line == same && fits(rest, printed),
        _ => shown.is_empty() && printed.is_empty(),
    }
}
