//! Cleaning up before a signal ends the program.

use std::io;
use std::sync::Once;

/// Has `clean_up` run before Ctrl-C, a hang-up or a request to terminate takes effect. Only the
/// first call counts.
pub fn before_dying(clean_up: fn()) -> io::Result<()> {
    static WATCHING: Once = Once::new();
    let mut started = Ok(());
    WATCHING.call_once(|| started = system::watch(clean_up));
    started
}

#[cfg(unix)]
mod system {
    use std::io;

    use nix::sys::signal::Signal::{self, SIGHUP, SIGINT, SIGTERM, SIGXCPU, SIGXFSZ};
    use nix::sys::signal::{SigSet, raise};

    /// A shell reports a death by a signal as this plus its number.
    const KILLED: i32 = 128;

    /// The signals are blocked, here and in all later threads, and one thread waits for them. Their
    /// actions stay as they were, so the process still dies by the signal, and a shell's loop stops.
    pub fn watch(clean_up: fn()) -> io::Result<()> {
        let fatal = [SIGINT, SIGTERM, SIGHUP, SIGXCPU];
        let watched: SigSet = fatal.into_iter().filter(|&signal| !may_be_ignored(signal)).collect();
        // While this one is blocked, a file-size limit is a failed write, like a full disk.
        (watched | SIGXFSZ).thread_block()?;
        let wait = move || {
            let Ok(signal) = watched.wait() else { return };
            clean_up();
            _ = SigSet::from(signal).thread_unblock().and_then(|()| raise(signal));
            // The first process of a container outlives that.
            std::process::exit(KILLED + signal as i32);
        };
        let started = std::thread::Builder::new().spawn(wait);
        started.map(drop).inspect_err(|_| _ = watched.thread_unblock())
    }

    /// Linux hands over a blocked signal even if it is ignored, as a hang-up is under `nohup`.
    #[cfg(any(target_os = "linux", target_os = "android"))]
    fn may_be_ignored(signal: Signal) -> bool {
        let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
        let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
        let mask = mask.and_then(|mask| u128::from_str_radix(mask.trim(), 16).ok());
        mask.is_none_or(|mask| mask >> (signal as i32 - 1) & 1 == 1)
    }

    /// macOS and the BSDs drop an ignored signal as it is sent.
    #[cfg(not(any(target_os = "linux", target_os = "android")))]
    fn may_be_ignored(_: Signal) -> bool {
        false
    }
}

#[cfg(not(unix))]
mod system {
    use std::io;

    const INTERRUPTED: i32 = 130;

    pub fn watch(clean_up: fn()) -> io::Result<()> {
        let handler = move || {
            clean_up();
            std::process::exit(INTERRUPTED);
        };
        ctrlc::set_handler(handler).map_err(io::Error::other)
    }
}
