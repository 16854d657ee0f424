//! Runs a job on a second thread, and gives it up if it takes too much time or memory.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::mpsc::{self, Sender};
use std::time::Duration;
use std::{io, thread};

use cpu_time::ProcessTime;
use memory_stats::memory_stats;
use serde::{Deserialize, Serialize};

/// The time between two looks at a job. Most jobs end before the first.
const TICK: Duration = Duration::from_millis(10);

/// A job that waits, and so uses no processor, gets this many times its allowance.
const WAITING_FACTOR: u32 = 4;

/// What one job may use.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Allowance {
    /// Of the processor.
    pub time: Duration,
    /// In bytes, of stack and heap together.
    pub memory: usize,
}

impl Allowance {
    /// Far more than any generated program needs.
    pub const PROGRAM: Allowance = Allowance {
        time: Duration::from_secs(if cfg!(debug_assertions) { 20 } else { 5 }),
        memory: 512 << 20,
    };

    pub fn times(self, factor: usize) -> Allowance {
        Allowance {
            time: self.time.saturating_mul(factor.try_into().unwrap_or(u32::MAX)),
            memory: self.memory.saturating_mul(factor),
        }
    }

    /// For a text that may be far longer than a generated program.
    pub fn for_text(self, text: &str) -> Allowance {
        self.times(1 + text.len() / 10_000)
    }

    /// A share of the time. Memory takes time to fill, so it needs no bound of its own.
    pub fn divided_by(self, divisor: u32) -> Allowance {
        Allowance { time: self.time / divisor, ..self }
    }
}

/// How a job outran its allowance.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Runaway {
    Time,
    Stack,
    Heap,
}

type Job = Box<dyn FnOnce() + Send>;

/// A thread cannot be stopped, so one that is given up runs on until the process ends. The next job
/// gets a new thread.
pub struct Watchdog {
    stack_size: usize,
    thread: Option<JobThread>,
}

impl Watchdog {
    /// With a stack larger than the allowance of memory, endless recursion is seen before it kills
    /// the process.
    pub fn new(stack_size: usize) -> Watchdog {
        Watchdog { stack_size, thread: None }
    }

    /// Fails if no thread can be started.
    pub fn run<T: Send + 'static>(
        &mut self,
        allowance: Allowance,
        job: impl FnOnce() -> T + Send + 'static,
    ) -> io::Result<Result<T, Runaway>> {
        let thread = self.thread.take().map_or_else(|| JobThread::start(self.stack_size), Ok)?;
        let (sender, results) = mpsc::sync_channel(1);
        let job = move || drop(sender.send(catch_unwind(AssertUnwindSafe(job))));
        thread.jobs.send(Box::new(job)).expect("the thread outlives its jobs");
        let mut meter = None;
        loop {
            if let Ok(result) = results.recv_timeout(TICK) {
                self.thread = Some(thread);
                return Ok(Ok(result.unwrap_or_else(|panic| resume_unwind(panic))));
            }
            if let Some(runaway) = meter.get_or_insert_with(Meter::start).tick(allowance) {
                thread.abandon();
                return Ok(Err(runaway));
            }
        }
    }
}

/// What the process has used since a job was first looked at.
struct Meter {
    /// Counted in ticks, so that time for which the process was suspended is left out.
    awake: Duration,
    processor: ProcessTime,
    memory: Option<memory_stats::MemoryStats>,
}

impl Meter {
    fn start() -> Meter {
        Meter { awake: Duration::ZERO, processor: ProcessTime::now(), memory: memory_stats() }
    }

    fn tick(&mut self, allowance: Allowance) -> Option<Runaway> {
        self.awake += TICK;
        if let Some((before, now)) = self.memory.zip(memory_stats())
            && now.physical_mem.saturating_sub(before.physical_mem) > allowance.memory
        {
            // A stack was reserved beforehand, whereas a heap must ask for addresses as it grows.
            let reserved = now.virtual_mem.saturating_sub(before.virtual_mem);
            return Some(if reserved < allowance.memory / 8 {
                Runaway::Stack
            } else {
                Runaway::Heap
            });
        }
        // Other threads add to the processor time, but one thread cannot have used more than `awake`.
        let used = self.processor.elapsed().min(self.awake);
        (used.max(self.awake / WAITING_FACTOR) > allowance.time).then_some(Runaway::Time)
    }
}

struct JobThread {
    jobs: Sender<Job>,
    /// The system's number for it, on Linux.
    id: Option<i32>,
}

impl JobThread {
    /// Takes less stack where address space is capped.
    fn start(stack_size: usize) -> io::Result<JobThread> {
        let (jobs, queue) = mpsc::channel::<Job>();
        let (sender, id) = mpsc::channel();
        let started = thread::Builder::new().stack_size(stack_size).spawn(move || {
            let link = std::fs::read_link("/proc/thread-self").ok();
            let _ = sender.send(link.and_then(|link| link.file_name()?.to_str()?.parse().ok()));
            queue.into_iter().for_each(|job| job());
        });
        match started {
            Ok(_) => Ok(JobThread { jobs, id: id.recv().ok().flatten() }),
            Err(_) if stack_size > 64 << 20 => JobThread::start(stack_size / 2),
            Err(cause) => Err(cause),
        }
    }

    /// Gives it the lowest priority, so that it does not slow the jobs that follow.
    fn abandon(self) {
        #[cfg(target_os = "linux")]
        if let Some(id) = self.id.and_then(rustix::process::Pid::from_raw) {
            let _ = rustix::process::setpriority_process(Some(id), 19);
        }
        #[cfg(not(target_os = "linux"))]
        let _ = self.id;
    }
}
