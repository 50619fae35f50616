//! Writing and reading `.trk` archives.

use std::io::{self, BufRead, Read, Write};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::{mem, thread};

use pyo3::prelude::*;
use treerank::archive::{self, Level, Options};

use crate::arguments::{Caps, Natural};
use crate::error::{Result, explain, invalid};
use crate::source::Source;
use crate::tree::Tree;
use crate::work;

fn options(threads: Option<Natural>, limits: Caps) -> Options {
    let cores = || thread::available_parallelism().map_or(1, usize::from);
    Options::new().with_threads(threads.map_or_else(cores, |asked| asked.0)).with_limits(limits.0)
}

/// Whether a file that begins with these bytes is an archive.
#[pyfunction]
pub fn is_archive(start: &[u8]) -> bool {
    archive::is_archive(start)
}

/// Holds an object out of the cycle collector's sight, which then cannot finalize it before its holder.
#[pyclass(frozen, module = "treerank._native")]
pub struct Anchor {
    _held: Py<PyAny>,
}

#[pymethods]
impl Anchor {
    #[new]
    fn new(held: Py<PyAny>) -> Self {
        Self { _held: held }
    }
}

/// What the writer has given out since the last call.
#[derive(Default)]
struct Output {
    bytes: Vec<u8>,
    warnings: Vec<String>,
}

/// A value that a worker may go on using after an interruption.
#[derive(Default)]
struct Shared<T>(Arc<Mutex<T>>);

impl<T> Shared<T> {
    fn new(value: T) -> Self {
        Self(Arc::new(Mutex::new(value)))
    }

    fn share(&self) -> Self {
        Self(self.0.clone())
    }

    fn lock(&self) -> MutexGuard<'_, T> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Write for Shared<Output> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.lock().bytes.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Text is gathered up to this, so that it is worth a thread.
const GATHERED_BYTES: usize = 1 << 18;

/// Takes text, and gives the archive's next bytes and any warnings. It never calls Python, so a file
/// that is left open can still be finished while the interpreter shuts down.
#[pyclass(module = "treerank._native")]
pub struct Encoder {
    writer: Shared<Option<archive::Writer<Shared<Output>>>>,
    text: Vec<u8>,
    output: Shared<Output>,
}

impl Encoder {
    fn code(&mut self, py: Python<'_>, is_last: bool) -> Result<(Vec<u8>, Vec<String>)> {
        let (shared, text) = (self.writer.share(), mem::take(&mut self.text));
        work::run(py, true, move || {
            let mut slot = shared.lock();
            let mut writer = slot.take().ok_or_else(|| invalid("the archive has ended"))?;
            writer.write_all(&text)?;
            match is_last {
                true => drop(writer.finish()?),
                false => *slot = Some(writer),
            }
            Ok(())
        })?;
        let Output { bytes, warnings } = mem::take(&mut *self.output.lock());
        Ok((bytes, warnings))
    }
}

#[pymethods]
impl Encoder {
    #[new]
    fn new(fast: bool, strict: bool, threads: Option<Natural>, limits: Caps) -> Self {
        let level = if fast { Level::Fast } else { Level::Default };
        let options = options(threads, limits).with_level(level).with_strict(strict);
        let output = Shared::<Output>::default();
        let mut writer = archive::Writer::with_options(output.share(), options);
        let told = output.share();
        writer.on_malformed(move |error| {
            told.lock().warnings.push(format!("{}; kept as text", explain(&error)));
        });
        Self { writer: Shared::new(Some(writer)), text: Vec::new(), output }
    }

    fn write(&mut self, py: Python<'_>, text: &[u8]) -> Result<(Vec<u8>, Vec<String>)> {
        self.text.extend(text);
        if self.text.len() < GATHERED_BYTES { Ok(Default::default()) } else { self.code(py, false) }
    }

    fn finish(&mut self, py: Python<'_>) -> Result<(Vec<u8>, Vec<String>)> {
        self.code(py, true)
    }
}

/// Gives the text of an archive, from start to end.
#[pyclass(module = "treerank._native")]
pub struct Decoder {
    reader: Shared<archive::Reader<Source>>,
    /// The bytes that the reader can give without decoding any more.
    ready: usize,
}

#[pymethods]
impl Decoder {
    #[new]
    fn new(file: Py<PyAny>, threads: Option<Natural>, limits: Caps) -> Self {
        let reader = archive::Reader::with_options(Source::new(file), options(threads, limits));
        Self { reader: Shared::new(reader), ready: 0 }
    }

    /// At most `size` bytes, and none only at the end.
    fn read(&mut self, py: Python<'_>, size: usize) -> Result<Vec<u8>> {
        if self.ready == 0 {
            let reader = self.reader.share();
            self.ready = work::run(py, true, move || Ok(reader.lock().fill_buf()?.len()))?;
        }
        let mut text = vec![0; size.min(self.ready)];
        self.reader.lock().read_exact(&mut text)?;
        self.ready -= text.len();
        Ok(text)
    }
}

/// Gives any one tree of an archive.
#[pyclass(module = "treerank._native")]
pub struct Archive {
    archive: Shared<archive::Archive<Source>>,
    tree_count: u64,
}

#[pymethods]
impl Archive {
    #[new]
    fn new(py: Python<'_>, file: Py<PyAny>, limits: Caps) -> Result<Self> {
        let options = Options::new().with_limits(limits.0);
        let archive = py.detach(|| archive::Archive::with_options(Source::new(file), options))?;
        Ok(Self { tree_count: archive.tree_count(), archive: Shared::new(archive) })
    }

    fn tree_count(&self) -> u64 {
        self.tree_count
    }

    fn tree(&mut self, py: Python<'_>, number: u64) -> Result<Tree> {
        // With `&mut`, a file object that calls back here gets an error, and no deadlock.
        let archive = self.archive.share();
        work::run(py, true, move || Ok(archive.lock().tree(number)?.into()))
    }
}
