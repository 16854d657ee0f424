//! Timing a whole process, and finding its peak memory.

use std::fs::File;
use std::io::{Error, Result};
use std::os::unix::process::CommandExt;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use rustix::process::{Pid, Signal, kill_process_group};
use wait4::{ResUse, Wait4};

/// A run that takes longer is killed.
pub const TIMEOUT: Duration = Duration::from_secs(20);

/// Commands take turns, so that a slow spell of the machine does not fall on one alone.
const ROUNDS: usize = 3;

/// In its turn a command is run again until it has had this long, or this many runs.
const ENOUGH_TIME: Duration = Duration::from_millis(500);
const ENOUGH_RUNS: usize = 30;

/// The exit statuses of mplc when a file has errors, and when it meets one of its limits.
const REJECTED: i32 = 1;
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
    Rejected(Cost),
    TimedOut,
    LimitReached(Cost),
    /// The tool is not installed, or its language lacks the program.
    Absent,
}

impl Measured {
    fn seconds(self) -> Option<f64> {
        match self {
            Measured::Done(cost) | Measured::Rejected(cost) | Measured::LimitReached(cost) => {
                Some(cost.seconds)
            }
            Measured::TimedOut | Measured::Absent => None,
        }
    }
}

pub struct Meter {
    pub clock: Clock,
    /// Has the standard output of the latest command.
    pub output: PathBuf,
}

impl Meter {
    /// The fastest run of each command: noise only ever adds time. `None` is absent.
    pub fn race<const N: usize>(
        &self,
        mut commands: [Option<Command>; N],
    ) -> Result<[Measured; N]> {
        let mut best = [Measured::Absent; N];
        for round in 0..ROUNDS {
            for (command, best) in commands.iter_mut().zip(&mut best) {
                if let Some(command) = command
                    && (round == 0 || best.seconds().is_some())
                {
                    self.turn(command, best)?;
                }
            }
        }
        Ok(best)
    }

    fn turn(&self, command: &mut Command, best: &mut Measured) -> Result<()> {
        let start = Instant::now();
        for _ in 0..ENOUGH_RUNS {
            let latest = self.once(command)?;
            if best.seconds().is_none_or(|best| latest.seconds().is_some_and(|it| it < best)) {
                *best = latest;
            }
            if start.elapsed() > ENOUGH_TIME {
                break;
            }
        }
        Ok(())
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
        let start = Instant::now();
        let child = command.spawn()?;
        watch.send(Pid::from_child(&child)).map_err(Error::other)?;
        let ResUse { status, rusage } = child.wait4()?;
        let time = match self.clock {
            Clock::Wall => start.elapsed(),
            Clock::Processor => rusage.utime + rusage.stime,
        };
        drop(watch);
        if watchdog.join().unwrap_or(false) {
            return Ok(Measured::TimedOut);
        }
        let cost = Cost { seconds: time.as_secs_f64(), megabytes: rusage.maxrss as f64 / 1e6 };
        match status.code() {
            Some(0) => Ok(Measured::Done(cost)),
            Some(REJECTED) => Ok(Measured::Rejected(cost)),
            Some(LIMIT_REACHED) => Ok(Measured::LimitReached(cost)),
            _ => Err(Error::other(format!("{command:?} failed: {status}"))),
        }
    }
}
