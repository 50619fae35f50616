//! Runs jobs on threads, and gives their results in order.

use std::collections::VecDeque;
use std::thread::{self, JoinHandle};

use crate::error::Result;

enum Job<T> {
    Running(JoinHandle<Result<T>>),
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
                .map_or_else(|e| Job::Done(Err(e.into())), Job::Running),
        });
    }

    /// The result of the oldest job.
    pub fn next(&mut self) -> Option<Result<T>> {
        Some(match self.jobs.pop_front()? {
            Job::Running(thread) => {
                thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
            }
            Job::Done(result) => result,
        })
    }
}
