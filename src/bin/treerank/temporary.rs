//! A hidden file that gets its name when it is whole, and is removed after an error or a signal.

use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use tempfile::TempPath;

use crate::signals;

/// The name of the one such file that there is.
static NAME: Mutex<Option<TempPath>> = Mutex::new(None);

fn name() -> MutexGuard<'static, Option<TempPath>> {
    NAME.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Removes the file. The lock is never given back, so no other is made before the process ends.
fn remove_for_good() {
    let mut name = name();
    name.take();
    std::mem::forget(name);
}

/// Has a signal remove the file. A thread that is older than the first call would take the signal
/// itself, so a command that starts one before it makes its file must call this first.
pub fn watch_signals() -> io::Result<()> {
    signals::before_dying(remove_for_good)
}

pub struct Temporary {
    pub file: File,
    folder: PathBuf,
}

impl Temporary {
    /// A file in the folder of `path`. Only its owner can read one that `is_private`.
    pub fn beside(path: &Path, is_private: bool) -> io::Result<Self> {
        let mut folder = std::path::absolute(path)?;
        folder.pop();
        watch_signals()?;
        let mut builder = tempfile::Builder::new();
        builder.prefix(".treerank-").suffix(".tmp");
        if !is_private {
            #[cfg(unix)]
            builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
        }
        let mut name = name();
        let (file, own) = builder.tempfile_in(&folder)?.into_parts();
        *name = Some(own);
        Ok(Self { file, folder })
    }

    /// Makes the file durable, and names it. A link at `path` is replaced, and not followed.
    pub fn rename(self, path: &Path, may_replace: bool) -> io::Result<()> {
        self.file.sync_all()?;
        let rename = if may_replace { TempPath::persist } else { TempPath::persist_noclobber };
        // The lock is held through the rename, so a signal comes wholly before it or after.
        let mut name = name();
        let renamed = name.take().map(|own| rename(own, path).map_err(|failure| failure.error));
        drop(name);
        renamed.unwrap_or(Err(io::ErrorKind::NotFound.into()))?;
        // Not every file system can sync a folder.
        _ = File::open(&self.folder).and_then(|folder| folder.sync_all());
        Ok(())
    }
}

impl Drop for Temporary {
    fn drop(&mut self) {
        name().take();
    }
}
