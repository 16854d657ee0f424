//! Timing a whole process, and finding its peak memory.

use std::fs::File;
use std::io::{Error, Result};
use std::os::unix::process::CommandExt;
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use rustix::process::{Pid, Signal, kill_process_group};
use wait4::{ResUse, Wait4};

/// A run that takes longer is killed.
pub const TIMEOUT: Duration = Duration::from_secs(20);

/// A command is run again until it has had this long, or this many runs.
const ENOUGH_TIME: Duration = Duration::from_millis(1200);
const ENOUGH_RUNS: usize = 40;

/// The exit status of mplc when it meets one of its limits.
const LIMIT_REACHED: i32 = 5;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Clock {
    Wall,
    /// User and system time, which other work on the machine disturbs less.
    Processor,
}

#[derive(Clone, Copy)]
pub struct Cost {
    pub seconds: f64,
    pub megabytes: f64,
}

#[derive(Clone, Copy)]
pub enum Measured {
    Done(Cost),
    TimedOut,
    LimitReached,
    /// The tool is not installed, or its language lacks the program.
    Absent,
}

pub struct Meter {
    pub clock: Clock,
    /// Has the standard output of the latest command.
    pub output: PathBuf,
}

impl Meter {
    /// The fastest of several runs: noise only ever adds time.
    pub fn best(&self, command: &mut Command) -> Result<Measured> {
        let start: Instant = Instant::now();
        let mut best: Measured = self.once(command)?;
        for _ in 1..ENOUGH_RUNS {
            let Measured::Done(so_far) = best else { break };
            if start.elapsed() > ENOUGH_TIME {
                break;
            }
            if let Measured::Done(cost) = self.once(command)?
                && cost.seconds < so_far.seconds
            {
                best = Measured::Done(cost);
            }
        }
        Ok(best)
    }

    fn once(&self, command: &mut Command) -> Result<Measured> {
        // In a group of its own, so that a timeout also ends what it has started.
        command.stdin(Stdio::null()).stderr(Stdio::null()).process_group(0);
        command.stdout(File::create(&self.output)?);
        let (watch, watched) = mpsc::channel::<Pid>();
        let watchdog = thread::spawn(move || {
            let Ok(group) = watched.recv() else { return false };
            watched.recv_timeout(TIMEOUT) == Err(RecvTimeoutError::Timeout)
                && kill_process_group(group, Signal::KILL).is_ok()
        });
        let start: Instant = Instant::now();
        let child: Child = match command.spawn() {
            Err(error) if error.kind() == std::io::ErrorKind::NotFound => {
                return Ok(Measured::Absent);
            }
            spawned => spawned?,
        };
        watch.send(Pid::from_child(&child)).map_err(Error::other)?;
        let ResUse { status, rusage } = child.wait4()?;
        let time: Duration = match self.clock {
            Clock::Wall => start.elapsed(),
            Clock::Processor => rusage.utime + rusage.stime,
        };
        drop(watch);
        if watchdog.join().unwrap_or(false) {
            return Ok(Measured::TimedOut);
        }
        let megabytes: f64 = rusage.maxrss as f64 / 1e6;
        match status.code() {
            Some(0) => Ok(Measured::Done(Cost { seconds: time.as_secs_f64(), megabytes })),
            Some(LIMIT_REACHED) => Ok(Measured::LimitReached),
            _ => Err(Error::other(format!("{command:?} failed: {status}"))),
        }
    }
}
