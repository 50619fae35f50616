//! Writing to standard output, or to a file that appears whole or not at all.

use std::fs::{File, Metadata};
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use clap::Args;

use crate::attributes;
use crate::destination::Destination;
use crate::identity::FileId;
use crate::input::Input;
use crate::report::Usage;
use crate::temporary::Temporary;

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
    /// Keep the input, as is always done; for scripts written for gzip
    #[arg(short, long)]
    keep: bool,
    /// Show no progress and no closing line
    #[arg(short, long)]
    pub quiet: bool,
}

impl OutputFlags {
    /// Refuses one output file for several inputs, since each would replace the last.
    pub fn check_fits(&self, inputs: usize) -> Result<()> {
        if inputs > 1 && self.output.as_ref().is_some_and(|path| path != Path::new("-")) {
            let message = "-o names the output of one file; to join several, use -c";
            return Err(Usage(message.into()).into());
        }
        Ok(())
    }

    /// The output that the flags ask for. `usual` names it from the input's name if they do not.
    pub fn open(
        &self,
        input: &Input,
        usual: impl FnOnce(&Path) -> Result<PathBuf>,
    ) -> Result<Output> {
        let source = input.file.as_ref();
        let (destination, path) = match (&self.output, source) {
            (Some(path), _) if path != Path::new("-") => (Destination::of(path), path.clone()),
            (None, Some((source, _))) if !self.stdout => {
                let path = usual(source)?;
                (Destination::of_derived(&path), path)
            }
            _ if input.is_among_inputs(FileId::of_stdout()) => {
                bail!("standard output is the input: it is never written to")
            }
            _ => return Ok(Output::stdout()),
        };
        if input.is_among_inputs(FileId::of_path(&path)) {
            bail!("{} is the input: it is never replaced", path.display());
        }
        let original = source.map(|source| &source.1).filter(|source| source.is_file());
        Output::to(destination, &path, self.force, original)
    }
}

pub struct Output {
    pub writer: Box<dyn Write>,
    pub is_terminal: bool,
    pending: Option<Pending>,
}

/// A file that has yet to get its name.
struct Pending {
    temporary: Temporary,
    path: PathBuf,
    force: bool,
    original: Option<Metadata>,
}

impl Output {
    /// A new file takes the owner, mode and times of `original`. A process has at most one
    /// unfinished file at a time.
    pub fn create(path: &Path, force: bool, original: Option<&Metadata>) -> Result<Self> {
        Self::to(Destination::of(path), path, force, original)
    }

    pub fn stdout() -> Self {
        Self { writer: stdout(), is_terminal: io::stdout().is_terminal(), pending: None }
    }

    fn to(
        destination: Destination,
        path: &Path,
        force: bool,
        original: Option<&Metadata>,
    ) -> Result<Self> {
        let name = path.display().to_string();
        let context = || format!("cannot write {name}");
        let (file, pending) = match destination {
            Destination::Stdout => return Ok(Self::stdout()),
            Destination::Taken | Destination::Disk if !force => {
                bail!("{name} already exists; use -f to replace it")
            }
            Destination::Descriptor => (File::options().append(true).open(path), None),
            Destination::Stream | Destination::Disk => {
                (File::options().write(true).open(path), None)
            }
            Destination::Free | Destination::Taken => {
                let temporary =
                    Temporary::beside(path, original.is_some()).with_context(context)?;
                let (path, original) = (path.into(), original.cloned());
                (temporary.file.try_clone(), Some(Pending { temporary, path, force, original }))
            }
        };
        let file = file.with_context(context)?;
        Ok(Self { is_terminal: file.is_terminal(), writer: Box::new(Named(name, file)), pending })
    }

    pub fn is_file(&self) -> bool {
        self.pending.is_some()
    }

    /// Makes the output durable, and gives it its name.
    pub fn commit(mut self) -> Result<()> {
        self.writer.flush()?;
        let Some(Pending { temporary, path, force, original }) = self.pending else {
            return Ok(());
        };
        if let Some(original) = original {
            attributes::copy(&original, &temporary.file);
        }
        temporary.rename(&path, force).with_context(|| format!("cannot write {}", path.display()))
    }
}
