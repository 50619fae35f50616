//! Work that the crate cannot stop midway, done so that Ctrl-C still returns at once.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;
use std::{panic, thread};

use pyo3::prelude::*;

use crate::error::Result;

const BETWEEN_CHECKS: Duration = Duration::from_millis(50);

/// Linear work on fewer nodes or bytes than this ends within moments.
const LONG_LINEAR_WORK: usize = 1 << 16;

/// Does work whose time is linear in `size`, as [`run`] does.
pub fn linear<T: Send + 'static>(
    py: Python<'_>,
    size: usize,
    work: impl FnOnce() -> Result<T> + Send + 'static,
) -> Result<T> {
    run(py, size >= LONG_LINEAR_WORK, work)
}

/// Does `work` without the GIL. If it `may_be_long`, it gets a thread, while this one watches for
/// signals. After an interruption that thread runs to its end, and its result is dropped.
pub fn run<T: Send + 'static>(
    py: Python<'_>,
    may_be_long: bool,
    work: impl FnOnce() -> Result<T> + Send + 'static,
) -> Result<T> {
    if !may_be_long {
        return py.detach(work);
    }
    py.detach(|| {
        let (sender, receiver) = mpsc::channel();
        let worker = thread::Builder::new().spawn(move || drop(sender.send(work())))?;
        loop {
            match receiver.recv_timeout(BETWEEN_CHECKS) {
                Ok(result) => return result,
                Err(RecvTimeoutError::Timeout) => Python::attach(|py| py.check_signals())?,
                Err(RecvTimeoutError::Disconnected) => {
                    panic::resume_unwind(worker.join().expect_err("only a panic sends nothing"))
                }
            }
        }
    })
}
