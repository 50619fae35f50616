//! Surviving the interpreter's exit.
//!
//! Before Python 3.14, a daemon thread that asks for the GIL during the exit is ended by unwinding its
//! stack, which aborts the process if a frame of ours is on it. PyO3 guards its own requests, but not
//! those of Python code that we call. So all such calls go through [`call_out`], and the exit first
//! lets those under way return, and then parks their threads.

use std::cell::Cell;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::thread::{self, ThreadId};
use std::time::{Duration, Instant};

use pyo3::prelude::*;

/// A call that takes longer, such as a read from an idle pipe, is unlikely to return during the exit.
const LONGEST_WAIT: Duration = Duration::from_secs(1);
const BETWEEN_LOOKS: Duration = Duration::from_millis(1);

/// The thread that has begun the exit.
static EXITING: OnceLock<ThreadId> = OnceLock::new();
static ALL_CALLS: AtomicUsize = AtomicUsize::new(0);

thread_local! {
    static OWN_CALLS: Cell<usize> = const { Cell::new(0) };
}

/// A call to Python code that is under way.
struct Call;

impl Call {
    fn begin() -> Self {
        OWN_CALLS.set(OWN_CALLS.get() + 1);
        ALL_CALLS.fetch_add(1, SeqCst);
        Self
    }
}

impl Drop for Call {
    fn drop(&mut self) {
        OWN_CALLS.set(OWN_CALLS.get() - 1);
        ALL_CALLS.fetch_sub(1, SeqCst);
    }
}

fn must_park() -> bool {
    EXITING.get().is_some_and(|exiting| *exiting != thread::current().id())
}

fn park() {
    ALL_CALLS.fetch_sub(OWN_CALLS.take(), SeqCst);
    loop {
        thread::park();
    }
}

/// Does `work`, which may run Python code. Once the exit has begun, other threads never return.
pub fn call_out<T>(py: Python<'_>, work: impl FnOnce() -> T) -> T {
    let _call = Call::begin();
    if must_park() {
        py.detach(park);
    }
    work()
}

/// Like [`call_out`], on a thread that has let go of the GIL.
pub fn attach_and_call_out<T>(work: impl FnOnce(Python<'_>) -> T) -> T {
    let _call = Call::begin();
    if must_park() {
        park();
    }
    Python::attach(work)
}

/// Begins the exit. No code that waits for a daemon thread may run after this.
#[pyfunction]
pub fn before_exit(py: Python<'_>) {
    EXITING.get_or_init(|| thread::current().id());
    py.detach(|| {
        let start = Instant::now();
        while ALL_CALLS.load(SeqCst) > OWN_CALLS.get() && start.elapsed() < LONGEST_WAIT {
            thread::sleep(BETWEEN_LOOKS);
        }
    });
}

/// Forgets the calls of the threads that a forked child does not have.
#[pyfunction]
pub fn after_fork() {
    ALL_CALLS.store(OWN_CALLS.get(), SeqCst);
}
