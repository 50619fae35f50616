//! Writing to standard output, or to a file that appears whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use anyhow::{Context, Result, bail};
use clap::Args;
use tempfile::TempPath;

use crate::input::Input;

/// Runs `write` on standard output. What it wrote before an error is still shown.
pub fn with_stdout(write: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<()> {
    let mut out = stdout();
    let written = write(&mut out);
    let flushed = out.flush();
    written.and(flushed.map_err(Into::into))
}

fn stdout() -> Box<dyn Write> {
    let out = Named("standard output".into(), io::stdout());
    match io::stdout().is_terminal() {
        true => Box::new(Harmless(out, false)),
        false => Box::new(BufWriter::with_capacity(1 << 16, out)),
    }
}

/// Replaces the control characters that could drive a terminal. The flag says that the last byte
/// was the one that begins the C1 controls in UTF-8.
struct Harmless<W>(W, bool);

impl<W: Write> Write for Harmless<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let shown = |&byte: &u8| match (std::mem::replace(&mut self.1, byte == 0xc2), byte) {
            (true, 0x80..0xa0) => 0xbf,
            (_, b'\n' | b'\r' | b'\t') => byte,
            _ if byte.is_ascii_control() => b'?',
            _ => byte,
        };
        let shown: Vec<u8> = bytes.iter().map(shown).collect();
        self.0.write_all(&shown).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

/// Says in each error what could not be written.
struct Named<W>(String, W);

impl<W: Write> Named<W> {
    fn explain(&self, error: io::Error) -> io::Error {
        io::Error::new(error.kind(), format!("cannot write {}: {error}", self.0))
    }
}

impl<W: Write> Write for Named<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.1.write(bytes).map_err(|error| self.explain(error))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.1.flush().map_err(|error| self.explain(error))
    }
}

#[derive(Args)]
pub struct OutputFlags {
    /// The file to write
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// Write to standard output
    #[arg(short = 'c', long, conflicts_with = "output")]
    stdout: bool,
    /// Replace the output file if it exists
    #[arg(short, long)]
    force: bool,
    /// Show no progress and no closing line
    #[arg(short, long)]
    pub quiet: bool,
}

impl OutputFlags {
    /// The output that the flags ask for. `usual` names it from the input's name if they do not.
    pub fn open(
        &self,
        input: &Input,
        usual: impl FnOnce(&Path) -> Result<PathBuf>,
    ) -> Result<Output> {
        let source = input.file.as_ref();
        let path = match (&self.output, source) {
            (Some(path), _) if path != Path::new("-") => path.clone(),
            (None, Some((source, _))) if !self.stdout => usual(source)?,
            _ => {
                return Ok(Output {
                    writer: stdout(),
                    is_terminal: io::stdout().is_terminal(),
                    pending: None,
                });
            }
        };
        if source.is_some_and(|(source, _)| same_file::is_same_file(source, &path).unwrap_or(false))
        {
            bail!("{} is the input: it is never replaced", path.display());
        }
        let permissions =
            source.filter(|source| source.1.is_file()).map(|source| source.1.permissions());
        Output::create(&path, self.force, permissions)
    }
}

/// The temporary file, which a signal's handler removes.
static TEMPORARY: Mutex<Option<TempPath>> = Mutex::new(None);

fn temporary() -> MutexGuard<'static, Option<TempPath>> {
    TEMPORARY.lock().unwrap_or_else(PoisonError::into_inner)
}

pub struct Output {
    pub writer: Box<dyn Write>,
    pub is_terminal: bool,
    pending: Option<Pending>,
}

/// A temporary file, and the name that it is to have.
struct Pending {
    file: File,
    path: PathBuf,
    force: bool,
}

impl Drop for Pending {
    fn drop(&mut self) {
        temporary().take();
    }
}

impl Output {
    /// A process has at most one of these at a time.
    pub fn create(path: &Path, force: bool, permissions: Option<fs::Permissions>) -> Result<Self> {
        let name = path.display().to_string();
        let context = || format!("cannot write {name}");
        if fs::metadata(path).is_ok_and(|found| !found.is_file()) {
            // A device or a pipe is written to, never replaced.
            let file = File::options().write(true).open(path).with_context(context)?;
            let is_terminal = file.is_terminal();
            return Ok(Self { writer: Box::new(Named(name, file)), is_terminal, pending: None });
        } else if !force && path.symlink_metadata().is_ok() {
            bail!("{name} already exists; use -f to replace it");
        }
        let path =
            path.canonicalize().or_else(|_| std::path::absolute(path)).with_context(context)?;
        watch_signals()?;
        let mut builder = tempfile::Builder::new();
        builder.prefix(".treerank-").suffix(".tmp");
        #[cfg(unix)]
        builder.permissions(
            permissions.unwrap_or(std::os::unix::fs::PermissionsExt::from_mode(0o666)),
        );
        #[cfg(not(unix))]
        drop(permissions);
        let mut slot = temporary();
        let (file, named) = builder.tempfile_in(folder(&path)).with_context(context)?.into_parts();
        *slot = Some(named);
        drop(slot);
        let pending = Pending { file, path, force };
        let writer = Box::new(Named(name.clone(), pending.file.try_clone().with_context(context)?));
        Ok(Self { writer, is_terminal: false, pending: Some(pending) })
    }

    pub fn is_file(&self) -> bool {
        self.pending.is_some()
    }

    /// Makes the output durable, and gives it its name.
    pub fn commit(mut self) -> Result<()> {
        self.writer.flush()?;
        let Some(pending) = &self.pending else { return Ok(()) };
        let context = || format!("cannot write {}", pending.path.display());
        pending.file.sync_all().with_context(context)?;
        // The lock is held through the rename, so a signal comes wholly before it or after.
        let mut slot = temporary();
        let named = slot.take().with_context(context)?;
        let rename = if pending.force { TempPath::persist } else { TempPath::persist_noclobber };
        rename(named, &pending.path).map_err(|failure| failure.error).with_context(context)?;
        // Not every file system can sync a folder.
        _ = File::open(folder(&pending.path)).and_then(|folder| folder.sync_all());
        Ok(())
    }
}

fn folder(absolute: &Path) -> &Path {
    absolute.parent().unwrap_or(absolute)
}

/// Has Ctrl-C, a hang-up or a request to terminate remove the temporary file.
fn watch_signals() -> Result<()> {
    ctrlc::set_handler(|| {
        let mut slot = temporary();
        slot.take();
        std::process::exit(130);
    })?;
    // Once this signal is caught, a file-size limit is a failed write, like a full disk.
    #[cfg(unix)]
    signal_hook::flag::register(
        signal_hook::consts::SIGXFSZ,
        std::sync::Arc::new(std::sync::atomic::AtomicBool::new(false)),
    )?;
    Ok(())
}
