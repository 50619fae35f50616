//! A Python file object as a Rust reader.

use std::io::{self, Read, Seek, SeekFrom};

use pyo3::exceptions::PyOSError;
use pyo3::prelude::*;
use pyo3::types::PyBytes;

/// A file object whose `read` gives bytes. Each call lets Ctrl-C through.
pub struct Source(pub Py<PyAny>);

impl Source {
    fn call<T>(&self, call: impl FnOnce(&Bound<'_, PyAny>) -> PyResult<T>) -> io::Result<T> {
        Python::attach(|py| py.check_signals().and_then(|()| call(self.0.bind(py))))
            .map_err(io::Error::other)
    }
}

impl Read for Source {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.call(|file| {
            let bytes = file.call_method1("read", (buffer.len(),))?.cast_into::<PyBytes>()?;
            let bytes = bytes.as_bytes();
            let too_many = || PyOSError::new_err("read() gave more bytes than were asked for");
            buffer.get_mut(..bytes.len()).ok_or_else(too_many)?.copy_from_slice(bytes);
            Ok(bytes.len())
        })
    }
}

impl Seek for Source {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.call(|file| {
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
