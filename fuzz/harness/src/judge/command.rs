//! A checker that is run once for each program. It reads and writes files, so no pipe can fill up.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::Path;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};

use tempfile::TempDir;
use wait_timeout::ChildExt;

use super::{Answer, JudgeError, Session, TIMEOUT, read_listing};

/// A checker that writes more than this is running away.
const MAX_OUTPUT: u64 = 256 << 20;

pub struct Checker {
    pub program: String,
    pub arguments: Vec<String>,
    pub folder: TempDir,
}

impl Session for Checker {
    fn check(&mut self, source: &str) -> Result<Answer, JudgeError> {
        let [file, out, err] =
            ["program.mplc", "out", "err"].map(|name| self.folder.path().join(name));
        fs::write(&file, source)?;
        let outputs = [File::create(&out)?, File::create(&err)?];
        let mut child = Command::new(&self.program)
            .args(&self.arguments)
            .arg(&file)
            .stdin(Stdio::null())
            .stdout(outputs[0].try_clone()?)
            .stderr(outputs[1].try_clone()?)
            .spawn()
            .map_err(|cause| JudgeError::Start { program: self.program.clone(), cause })?;
        let status = wait(&mut child, &outputs).inspect_err(|_| {
            // It may have ended by itself just now, and then there is nothing to stop.
            let _ = child.kill().and_then(|()| child.wait());
        })?;
        match status.code() {
            Some(0) => read_listing(read(&out)?.lines()).map(Answer::Accepted),
            Some(1) => {
                Ok(Answer::Rejected(read(&err)?.replace(&*file.to_string_lossy(), "program.mplc")))
            }
            _ => {
                Err(JudgeError::Failed { what: format!("ends with {status}"), output: read(&err)? })
            }
        }
    }
}

/// Wakes now and then to see how much the checker has written.
fn wait(child: &mut Child, outputs: &[File; 2]) -> Result<ExitStatus, JudgeError> {
    let deadline = Instant::now() + TIMEOUT;
    while Instant::now() < deadline {
        if let Some(status) = child.wait_timeout(Duration::from_millis(20))? {
            return Ok(status);
        } else if outputs[0].metadata()?.len() + outputs[1].metadata()?.len() > MAX_OUTPUT {
            let what = format!("prints more than {} MiB", MAX_OUTPUT >> 20);
            return Err(JudgeError::Failed { what, output: String::new() });
        }
    }
    Err(JudgeError::TimedOut)
}

fn read(path: &Path) -> io::Result<String> {
    let mut bytes = Vec::new();
    File::open(path)?.take(MAX_OUTPUT).read_to_end(&mut bytes)?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}
