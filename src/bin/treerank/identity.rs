//! Telling whether two names are of one file. Nothing is opened, since opening a named pipe waits
//! for its other end.

use std::path::Path;

/// Only a file that holds data has one: reading and writing one terminal or socket harms nothing.
#[derive(PartialEq, Eq, Hash)]
pub struct FileId(system::Id);

impl FileId {
    /// The file that a path leads to, through any links.
    pub fn of_path(path: &Path) -> Option<Self> {
        system::of_path(path).map(Self)
    }

    pub fn of_stdin() -> Option<Self> {
        system::of_stream(std::io::stdin()).map(Self)
    }

    pub fn of_stdout() -> Option<Self> {
        system::of_stream(std::io::stdout()).map(Self)
    }
}

#[cfg(unix)]
mod system {
    use std::fs::{File, Metadata};
    use std::os::fd::AsFd;
    use std::os::unix::fs::{FileTypeExt, MetadataExt};
    use std::path::Path;

    /// The device and the inode.
    pub type Id = (u64, u64);

    fn of(file: Metadata) -> Option<Id> {
        let kind = file.file_type();
        (kind.is_file() || kind.is_block_device() || kind.is_fifo())
            .then(|| (file.dev(), file.ino()))
    }

    pub fn of_path(path: &Path) -> Option<Id> {
        of(path.metadata().ok()?)
    }

    pub fn of_stream(stream: impl AsFd) -> Option<Id> {
        of(File::from(stream.as_fd().try_clone_to_owned().ok()?).metadata().ok()?)
    }
}

#[cfg(not(unix))]
mod system {
    use std::path::{Path, PathBuf};

    pub type Id = PathBuf;

    pub fn of_path(path: &Path) -> Option<Id> {
        path.canonicalize().ok().filter(|path| path.is_file())
    }

    /// Windows itself refuses to replace a file that a shell has opened.
    pub fn of_stream<S>(_: S) -> Option<Id> {
        None
    }
}
