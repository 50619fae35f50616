//! What stands at an output's path, which decides how it is written.

use std::ffi::OsString;
use std::fs::Metadata;
use std::path::Path;

/// The most links that Linux follows.
const MOST_LINKS: usize = 40;

pub enum Destination {
    /// Nothing. A new file gets the name.
    Free,
    /// A file or a link, which only `-f` replaces. A link's target is never touched.
    Taken,
    /// A name such as `/dev/stdout`.
    Stdout,
    /// Another file that the shell has opened, such as `/dev/fd/3`. It is added to.
    Descriptor,
    /// A pipe or a device, which is written to and never replaced.
    Stream,
    /// A device that holds data, so writing to it takes `-f`.
    Disk,
}

impl Destination {
    /// For a path that the user gave.
    pub fn of(path: &Path) -> Self {
        match (descriptor(path), path.metadata()) {
            (Some(number), _) if number == "1" => Self::Stdout,
            (Some(_), _) => Self::Descriptor,
            (_, Ok(found)) if is_disk(&found) => Self::Disk,
            (_, Ok(found)) if !found.is_file() => Self::Stream,
            _ if path.symlink_metadata().is_ok() => Self::Taken,
            _ => Self::Free,
        }
    }

    /// For a path made from the input's name. Nobody asked to write where a link there leads.
    pub fn of_derived(path: &Path) -> Self {
        if path.is_symlink() { Self::Taken } else { Self::of(path) }
    }
}

/// The number of the open file of this process that `path` names, through any links.
fn descriptor(path: &Path) -> Option<OsString> {
    let own = ["/dev/fd", "/proc/self/fd"].map(|folder| Path::new(folder).canonicalize().ok());
    let mut path = std::path::absolute(path).ok()?;
    for _ in 0..MOST_LINKS {
        let folder = path.parent()?.canonicalize().ok()?;
        if own.iter().flatten().any(|own| *own == folder) {
            return path.file_name().map(Into::into);
        }
        path = folder.join(path.read_link().ok()?);
    }
    None
}

#[cfg(unix)]
fn is_disk(file: &Metadata) -> bool {
    std::os::unix::fs::FileTypeExt::is_block_device(&file.file_type())
}

#[cfg(not(unix))]
fn is_disk(_: &Metadata) -> bool {
    false
}
