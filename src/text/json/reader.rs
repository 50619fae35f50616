//! The JSON documents of a stream.

use core::fmt;
use std::io::Read;
use std::string::String;

use super::stream::Stream;
use crate::error::{Position, Result};
use crate::limits::Limits;
use crate::text::input::pump::Pump;

/// The JSON documents of a stream, one at a time.
///
/// They may stand one a line, take many lines each, be joined with nothing between, or follow the
/// separators of RFC 7464. The text may be UTF-8 or UTF-16, with any line ends. The reader holds one
/// document at a time, of at most [`Limit::BlockBytes`](crate::Limit::BlockBytes), and needs no
/// `BufReader`.
///
/// A bad document is one error, with its line and column. The others follow it, unless the reader
/// [has stopped](Self::has_stopped). Section 11.1 of the specification has the rules.
///
/// ```
/// use treerank::text::json::JsonReader;
///
/// let text = "[{\"ph\": 6.50},\n {\"ph\": NaN},\n {\"ph\": 7}]";
/// let mut reader = JsonReader::new(text.as_bytes()).with_split(true);
/// assert_eq!(reader.next().unwrap()?.as_str(), r#"{"ph": 6.50}"#);
/// let error = reader.next().unwrap().unwrap_err();
/// assert!(error.to_string().starts_with("line 2, column 9: JSON has no NaN"));
/// assert!(!reader.has_stopped());
/// assert_eq!(reader.next().unwrap()?.position().line, 3);
/// # Ok::<(), treerank::Error>(())
/// ```
pub struct JsonReader<R> {
    pump: Pump<R>,
    stream: Stream,
}

impl<R: Read> JsonReader<R> {
    /// A reader with the default limits, to which an array is one document.
    pub fn new(source: R) -> Self {
        Self::with_limits(source, Limits::new())
    }

    /// A reader with other limits.
    pub fn with_limits(source: R, limits: Limits) -> Self {
        Self { pump: Pump::new(source, limits), stream: Stream::default() }
    }

    /// Sets whether each item of an array at the top is a document. Such an array is never held
    /// whole, so it may have any size.
    #[must_use]
    pub fn with_split(mut self, split: bool) -> Self {
        self.stream.split = split;
        self
    }

    /// Whether the last error has ended the reading: the stream failed, a limit was passed, or it is
    /// uncertain where the next document begins. Whoever skips bad documents must not skip that error.
    pub fn has_stopped(&self) -> bool {
        self.pump.stopped
    }
}

impl<R: Read> Iterator for JsonReader<R> {
    type Item = Result<JsonDocument>;

    fn next(&mut self) -> Option<Self::Item> {
        let next = self.pump.next(|input| self.stream.next(input));
        self.pump.stopped |= self.stream.is_lost;
        Some(next?.map(|(text, position)| JsonDocument { text, position }))
    }
}

impl<R> fmt::Debug for JsonReader<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("JsonReader").field("split", &self.stream.split).finish_non_exhaustive()
    }
}

/// One valid JSON document, as its stream spelled it.
#[derive(Clone, Debug)]
pub struct JsonDocument {
    text: String,
    position: Position,
}

impl JsonDocument {
    /// Its text, with the blanks within it but none around it.
    pub fn as_str(&self) -> &str {
        &self.text
    }

    /// Where it begins.
    pub fn position(&self) -> Position {
        self.position
    }
}
