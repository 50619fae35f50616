//! Work that the crate cannot stop midway, done so that Ctrl-C still returns at once.

use std::cell::RefCell;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::time::Duration;
use std::{io, panic, thread};

use pyo3::prelude::*;

use crate::error::Result;
use crate::exit::{attach_and_call_out, call_out};

const BETWEEN_CHECKS: Duration = Duration::from_millis(50);

/// Linear work on fewer nodes or bytes than this ends within moments.
pub const LONG_LINEAR_WORK: usize = 1 << 16;

/// A call that a worker needs made with the GIL.
type Errand = Box<dyn FnOnce(Python<'_>) + Send>;

thread_local! {
    /// On a worker's thread, the way to the thread that waits for it.
    static ERRANDS: RefCell<Option<Sender<Errand>>> = const { RefCell::new(None) };
}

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
    let (errands, mut inbox) = mpsc::channel::<Errand>();
    let (sender, outcome) = mpsc::channel();
    let worker = thread::Builder::new().spawn(move || {
        ERRANDS.set(Some(errands));
        drop(sender.send(work()));
        ERRANDS.take();
    })?;
    loop {
        let inbox = &mut inbox;
        match py.detach(move || inbox.recv_timeout(BETWEEN_CHECKS)) {
            Ok(errand) => call_out(py, || errand(py)),
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => break,
        }
        py.check_signals()?;
    }
    outcome.recv().unwrap_or_else(|_| {
        panic::resume_unwind(worker.join().expect_err("only a panic sends nothing"))
    })
}

/// Tells a worker whether anyone still waits for its result.
pub struct Waiter(Arc<AtomicBool>);

impl Waiter {
    pub fn has_left(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// Like [`run`], for work that can stop early after an interruption.
pub fn stoppable<T: Send + 'static>(
    py: Python<'_>,
    may_be_long: bool,
    work: impl FnOnce(&Waiter) -> Result<T> + Send + 'static,
) -> Result<T> {
    let has_left = Arc::new(AtomicBool::new(false));
    let waiter = Waiter(has_left.clone());
    let result = run(py, may_be_long, move || work(&waiter));
    has_left.store(true, Ordering::Relaxed);
    result
}

/// Calls Python from within some work. A worker leaves the call to the thread that waits for it,
/// since a file object may belong to that thread, and must not be touched once it has gone on.
pub fn call_python<T: Send + 'static>(
    call: impl FnOnce(Python<'_>) -> PyResult<T> + Send + 'static,
) -> io::Result<T> {
    let result = match ERRANDS.with_borrow(Clone::clone) {
        None => attach_and_call_out(|py| py.check_signals().and_then(|()| call(py))),
        Some(errands) => {
            let (sender, reply) = mpsc::channel();
            drop(errands.send(Box::new(move |py| drop(sender.send(call(py))))));
            reply.recv().map_err(|_| io::Error::other("the reading was interrupted"))?
        }
    };
    result.map_err(io::Error::other)
}
