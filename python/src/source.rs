//! A Python file object as a Rust reader.

use std::io::{self, Read, Seek, SeekFrom};
use std::sync::Arc;

use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::work;

/// A file object whose `read` gives bytes. Each call lets Ctrl-C through.
pub struct Source(Arc<Py<PyAny>>);

impl Source {
    pub fn new(file: Py<PyAny>) -> Self {
        Self(Arc::new(file))
    }

    fn call<T: Send + 'static>(
        &self,
        call: impl FnOnce(&Bound<'_, PyAny>) -> PyResult<T> + Send + 'static,
    ) -> io::Result<T> {
        let file = self.0.clone();
        work::call_python(move |py| call(file.bind(py)))
    }
}

impl Read for Source {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let size = buffer.len();
        let bytes = self.call(move |file| {
            Ok(file.call_method1("read", (size,))?.cast_into::<PyBytes>()?.as_bytes().to_vec())
        })?;
        let too_many = || io::Error::other("read() gave more bytes than were asked for");
        buffer.get_mut(..bytes.len()).ok_or_else(too_many)?.copy_from_slice(&bytes);
        Ok(bytes.len())
    }
}

impl Seek for Source {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.call(move |file| {
            match to {
                SeekFrom::Start(offset) => file.call_method1("seek", (offset, 0)),
                SeekFrom::Current(offset) => file.call_method1("seek", (offset, 1)),
                SeekFrom::End(offset) => file.call_method1("seek", (offset, 2)),
            }?;
            // The `seek` of an mmap gives nothing before Python 3.13.
            file.call_method0("tell")?.extract()
        })
    }
}
