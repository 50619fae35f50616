//! Reading text from a stream.

use std::io::{self, Read};
use std::vec::Vec;

use super::buffer::{Input, Next};
use crate::error::{ErrorKind, Result};
use crate::limits::Limits;

/// Feeds an [`Input`] from a stream for as long as a reader asks for more.
pub(crate) struct Pump<R> {
    source: R,
    chunk: Vec<u8>,
    pub input: Input,
    pub stopped: bool,
}

impl<R: Read> Pump<R> {
    pub fn new(source: R, limits: Limits) -> Self {
        Self { source, chunk: std::vec![0; 1 << 16], input: Input::new(limits), stopped: false }
    }

    /// The next item of `read`. Nothing follows a failure to read, or a limit that is passed.
    pub fn next<T>(
        &mut self,
        mut read: impl FnMut(&mut Input) -> Result<Next<T>>,
    ) -> Option<Result<T>> {
        while !self.stopped {
            let error = match read(&mut self.input) {
                Ok(Next::Item(item)) => return Some(Ok(item)),
                Ok(Next::End) => break,
                Ok(Next::More) => match self.source.read(&mut self.chunk) {
                    Ok(len) => {
                        self.input.push(&self.chunk[..len]);
                        continue;
                    }
                    Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                    Err(error) => error.into(),
                },
                Err(error) if matches!(error.kind(), ErrorKind::LimitExceeded { .. }) => error,
                Err(error) => return Some(Err(error)),
            };
            self.stopped = true;
            return Some(Err(error));
        }
        None
    }
}
