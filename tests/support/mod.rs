//! Running the command, for the end-to-end tests.
#![allow(dead_code, reason = "each test program uses its own part of this")]

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{fs, thread};

#[derive(Debug)]
pub struct Ran {
    pub status: i32,
    pub out: String,
    pub err: String,
}

impl Ran {
    pub fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.out).unwrap_or_else(|cause| panic!("{cause} in {self:?}"))
    }
}

pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

pub fn command() -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_mplc"));
    command.current_dir(root());
    command
}

pub fn mplc(arguments: &[&str]) -> Ran {
    mplc_reading("", arguments)
}

pub fn mplc_reading(input: impl AsRef<[u8]>, arguments: &[&str]) -> Ran {
    let mut child = command()
        .args(arguments)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .expect("mplc starts");
    let (mut stdin, input) = (child.stdin.take().expect("the input is piped"), input.as_ref());
    let output = thread::scope(|scope| {
        // The command may well end without reading it all.
        scope.spawn(move || stdin.write_all(input));
        child.wait_with_output().expect("mplc ends")
    });
    let text = |bytes: Vec<u8>| String::from_utf8(bytes).expect("mplc writes UTF-8");
    let (out, err) = (text(output.stdout), text(output.stderr));
    Ran {
        status: output.status.code().unwrap_or_else(|| panic!("mplc was killed: {err}")),
        out,
        err,
    }
}

/// The files below a folder of the repository with one of these extensions, in order.
pub fn files_in(folder: impl AsRef<Path>, extensions: &[&str]) -> Vec<PathBuf> {
    let mut files = Vec::new();
    for entry in fs::read_dir(root().join(&folder)).expect("the folder exists") {
        let path = folder.as_ref().join(entry.expect("the folder is readable").file_name());
        if root().join(&path).is_dir() {
            files.extend(files_in(&path, extensions));
        } else if path
            .extension()
            .is_some_and(|found| extensions.iter().any(|wanted| found == *wanted))
        {
            files.push(path);
        }
    }
    files.sort();
    files
}
