//! Why a text is not JSON, in the words of whoever wrote it.

use crate::error::{Error, Position};

pub(super) const CUT: &str = "the JSON ends too soon";
pub(super) const NO_VALUE: &str = "expected a JSON value";
pub(super) const NO_KEY: &str = "expected a key in double quotes";
pub(super) const NO_COMMA_IN_LIST: &str = "expected a comma or ]";
pub(super) const TRAILING_COMMA: &str = "JSON has no trailing commas";
const NOT_FINITE: &str = "JSON has no NaN or Infinity; write null or a string";

/// So many bytes tell what stands where no value is expected.
#[cfg(feature = "std")]
pub(super) const TELLING_LEN: usize = 3;

/// A fault at the byte `at` of a text. Its line and column are counted only if it is reported.
#[derive(Clone, Copy, Debug)]
pub(super) struct Fault {
    pub at: usize,
    pub cause: &'static str,
}

impl Fault {
    /// The text goes on at `at` with something else than was `expected`. What people often take for
    /// JSON is named.
    #[cold]
    pub fn unexpected(text: &[u8], at: usize, expected: &'static str) -> Self {
        let cause = match &text[at..] {
            [] => CUT,
            [0, ..] => "JSON has no zero bytes; if the text is UTF-32, save it as UTF-8",
            [b'/', b'/' | b'*', ..] | [b'#', ..] => "JSON has no comments",
            [b'`', b'`', b'`', ..] => "a Markdown fence is no JSON; remove it",
            [0xc2, 0xa0, ..] => "a no-break space is no blank in JSON",
            [b'\'', ..] => "JSON has no single quotes; write double quotes",
            rest if ["“", "”", "‘", "’"].iter().any(|q| rest.starts_with(q.as_bytes())) => {
                "JSON has no curly quotes; write straight double quotes"
            }
            rest if expected == NO_VALUE => misspelled_value(rest).unwrap_or(expected),
            _ => expected,
        };
        Self { at, cause }
    }

    /// A whole document ends before `at`, but the text does not.
    #[cold]
    pub fn after_document(text: &[u8], at: usize) -> Self {
        match text.get(at) {
            Some(b',') => Self { at, cause: "a comma follows a document that is in no array" },
            _ => Self::unexpected(text, at, "other text follows the JSON document"),
        }
    }

    /// As an error in `text`, which begins at `start`.
    #[cold]
    pub fn in_text(self, text: &[u8], start: Position) -> Error {
        Error::syntax(self.cause).at(start.after(&text[..self.at]))
    }
}

/// The cause, if `text` begins with a constant of Python, JavaScript or C.
fn misspelled_value(text: &[u8]) -> Option<&'static str> {
    let unsigned = text.strip_prefix(b"-").or(text.strip_prefix(b"+")).unwrap_or(text);
    let letters = unsigned.iter().take_while(|byte| byte.is_ascii_alphabetic()).count();
    let is_among = |words: &[&str]| {
        words.iter().any(|w| w.as_bytes().eq_ignore_ascii_case(&unsigned[..letters]))
    };
    if is_among(&["nan", "inf", "infinity"]) {
        return Some(NOT_FINITE);
    }
    is_among(&["true", "false", "null", "none", "undefined"])
        .then_some("JSON's only constants are true, false and null, in lower case")
}
