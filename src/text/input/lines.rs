//! The lines of a stream.

use core::fmt;
use std::io::Read;
use std::string::String;

use super::buffer::Input;
use super::pump::Pump;
use crate::error::Result;
use crate::limits::Limits;

/// The lines of a stream that are not blank, each with its number from 1 and without trailing blanks.
///
/// It reads the encodings and line ends that [`TreeReader`](crate::TreeReader) does. A line has at
/// most [`Limit::BlockBytes`](crate::Limit::BlockBytes). Nothing follows an error.
///
/// ```
/// use treerank::text::LineReader;
///
/// let lines = LineReader::new("\u{feff}ash \r\relm\r\n".as_bytes());
/// assert_eq!(lines.collect::<Result<Vec<_>, _>>()?, [(1, "ash".into()), (3, "elm".into())]);
/// # Ok::<(), treerank::Error>(())
/// ```
pub struct LineReader<R>(Pump<R>);

impl<R: Read> LineReader<R> {
    /// A reader with the default limits.
    pub fn new(source: R) -> Self {
        Self::with_limits(source, Limits::new())
    }

    /// A reader with other limits.
    pub fn with_limits(source: R, limits: Limits) -> Self {
        Self(Pump::new(source, limits))
    }
}

impl<R: Read> Iterator for LineReader<R> {
    type Item = Result<(u64, String)>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            match self.0.next(Input::any_line)? {
                Ok(line) if line.text.is_empty() => {}
                line => return Some(line.map(|line| (line.position.line, line.text))),
            }
        }
    }
}

impl<R> fmt::Debug for LineReader<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("LineReader").finish_non_exhaustive()
    }
}
