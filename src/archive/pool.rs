//! Runs jobs on threads, and gives their results in order.

use std::collections::VecDeque;
use std::thread::{self, JoinHandle};
use std::{io, mem, panic, process};

use crate::error::Result;

/// A thread, which a forked child does not have. There it must be neither joined nor detached, since its
/// handle may have come to mean another thread.
struct Worker<T> {
    thread: Option<JoinHandle<Result<T>>>,
    process: u32,
}

/// Only Unix forks, and not every other system has ids.
fn this_process() -> u32 {
    if cfg!(unix) { process::id() } else { 0 }
}

impl<T> Worker<T> {
    fn new(thread: JoinHandle<Result<T>>) -> Self {
        Self { thread: Some(thread), process: this_process() }
    }

    fn join(mut self) -> Result<T> {
        let lost =
            || io::Error::other("a block of this archive was under way when the process forked");
        let thread = self.thread.take_if(|_| self.process == this_process()).ok_or_else(lost)?;
        thread.join().unwrap_or_else(|panic| panic::resume_unwind(panic))
    }
}

impl<T> Drop for Worker<T> {
    fn drop(&mut self) {
        mem::forget(self.thread.take_if(|_| self.process != this_process()));
    }
}

enum Job<T> {
    Running(Worker<T>),
    Done(Result<T>),
}

/// A job is a whole block, so each gets a thread of its own.
pub(super) struct Pool<T> {
    jobs: VecDeque<Job<T>>,
    threads: usize,
}

impl<T: Send + 'static> Pool<T> {
    pub fn new(threads: usize) -> Self {
        Self { jobs: VecDeque::new(), threads: threads.max(1) }
    }

    pub fn is_full(&self) -> bool {
        self.jobs.len() >= self.threads
    }

    pub fn start(&mut self, job: impl FnOnce() -> Result<T> + Send + 'static) {
        self.jobs.push_back(match self.threads {
            1 => Job::Done(job()),
            _ => thread::Builder::new()
                .spawn(job)
                .map(Worker::new)
                .map_or_else(|e| Job::Done(Err(e.into())), Job::Running),
        });
    }

    /// The result of the oldest job.
    pub fn next(&mut self) -> Option<Result<T>> {
        Some(match self.jobs.pop_front()? {
            Job::Running(worker) => worker.join(),
            Job::Done(result) => result,
        })
    }
}
