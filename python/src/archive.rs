//! Writing and reading `.trk` archives.

use std::io::{self, BufRead, Write};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::{mem, thread};

use pyo3::prelude::*;
use pyo3::types::PyBytes;
use treerank::archive::{self, Level, Options};

use crate::arguments::{Caps, Natural};
use crate::error::{Result, explain, invalid};
use crate::source::Source;
use crate::tree::Tree;

fn options(threads: Option<Natural>, limits: Caps) -> Options {
    let cores = || thread::available_parallelism().map_or(1, usize::from);
    Options::new().with_threads(threads.map_or_else(cores, |asked| asked.0)).with_limits(limits.0)
}

/// Whether a file that begins with these bytes is an archive.
#[pyfunction]
pub fn is_archive(start: &[u8]) -> bool {
    archive::is_archive(start)
}

/// What the writer has given out since the last call.
#[derive(Default)]
struct Output {
    bytes: Vec<u8>,
    warnings: Vec<String>,
}

#[derive(Clone, Default)]
struct SharedOutput(Arc<Mutex<Output>>);

impl SharedOutput {
    fn lock(&self) -> MutexGuard<'_, Output> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn take(&self) -> (Vec<u8>, Vec<String>) {
        let Output { bytes, warnings } = mem::take(&mut *self.lock());
        (bytes, warnings)
    }
}

impl Write for SharedOutput {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.lock().bytes.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Takes text, and gives the archive's next bytes and any warnings. It never calls Python, so a file
/// that is left open can still be finished while the interpreter shuts down.
#[pyclass(module = "treerank._native")]
pub struct Encoder {
    writer: Mutex<Option<archive::Writer<SharedOutput>>>,
    output: SharedOutput,
}

impl Encoder {
    fn writer(&mut self) -> &mut Option<archive::Writer<SharedOutput>> {
        self.writer.get_mut().unwrap_or_else(PoisonError::into_inner)
    }
}

const FINISHED: &str = "the archive has been finished";

#[pymethods]
impl Encoder {
    #[new]
    fn new(fast: bool, strict: bool, threads: Option<Natural>, limits: Caps) -> Self {
        let level = if fast { Level::Fast } else { Level::Default };
        let options = options(threads, limits).with_level(level).with_strict(strict);
        let output = SharedOutput::default();
        let (mut writer, told) =
            (archive::Writer::with_options(output.clone(), options), output.clone());
        writer.on_malformed(move |error| {
            told.lock().warnings.push(format!("{}; kept as text", explain(&error)));
        });
        Self { writer: Mutex::new(Some(writer)), output }
    }

    fn write(&mut self, py: Python<'_>, text: &[u8]) -> Result<(Vec<u8>, Vec<String>)> {
        let writer = self.writer().as_mut().ok_or_else(|| invalid(FINISHED))?;
        py.detach(|| writer.write_all(text))?;
        Ok(self.output.take())
    }

    fn finish(&mut self, py: Python<'_>) -> Result<(Vec<u8>, Vec<String>)> {
        let writer = self.writer().take().ok_or_else(|| invalid(FINISHED))?;
        py.detach(|| writer.finish())?;
        Ok(self.output.take())
    }
}

/// Gives the text of an archive, from start to end.
#[pyclass(module = "treerank._native")]
pub struct Decoder(Mutex<archive::Reader<Source>>);

#[pymethods]
impl Decoder {
    #[new]
    fn new(file: Py<PyAny>, threads: Option<Natural>, limits: Caps) -> Self {
        Self(Mutex::new(archive::Reader::with_options(Source(file), options(threads, limits))))
    }

    /// At most `size` bytes, and none only at the end.
    fn read<'py>(&mut self, py: Python<'py>, size: usize) -> Result<Bound<'py, PyBytes>> {
        let reader = self.0.get_mut().unwrap_or_else(PoisonError::into_inner);
        let len = py.detach(|| reader.fill_buf().map(|text| text.len().min(size)))?;
        let text = PyBytes::new(py, if len == 0 { &[] } else { &reader.fill_buf()?[..len] });
        reader.consume(len);
        Ok(text)
    }
}

/// Gives any one tree of an archive.
#[pyclass(module = "treerank._native")]
pub struct Archive(archive::Archive<Source>);

#[pymethods]
impl Archive {
    #[new]
    fn new(py: Python<'_>, file: Py<PyAny>, limits: Caps) -> Result<Self> {
        let options = Options::new().with_limits(limits.0);
        Ok(Self(py.detach(|| archive::Archive::with_options(Source(file), options))?))
    }

    fn tree_count(&self) -> u64 {
        self.0.tree_count()
    }

    fn tree(&mut self, py: Python<'_>, number: u64) -> Result<Tree> {
        Ok(py.detach(|| self.0.tree(number))?.into())
    }
}
