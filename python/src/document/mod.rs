//! A document as a flat list of tokens, which stands between Python's objects and serde.
//!
//! So packing and unpacking need no GIL, other threads cannot change what is being packed, and only
//! serde's own calls recurse.

mod from_python;
mod serde;
mod to_python;

pub use self::serde::Append;

#[derive(Clone, Copy)]
enum Token {
    None,
    Bool(bool),
    Integer(i64),
    Float(f64),
    /// A string: the next so many bytes of the text.
    Str(usize),
    /// A number as JSON spells it, likewise.
    Decimal(usize),
    /// The next so many of the bytes.
    Bytes(usize),
    /// Its items follow, up to an `End`.
    List,
    /// Its keys and values follow in turn, up to an `End`.
    Dict,
    End,
}

#[derive(Default)]
pub struct Document {
    tokens: Vec<Token>,
    text: String,
    bytes: Vec<u8>,
}

impl Document {
    /// A measure of the work that it takes.
    pub fn size(&self) -> usize {
        self.tokens.len() + self.text.len() + self.bytes.len()
    }

    fn push_text(&mut self, token: fn(usize) -> Token, text: &str) {
        self.tokens.push(token(text.len()));
        self.text.push_str(text);
    }

    fn push_bytes(&mut self, bytes: &[u8]) {
        self.tokens.push(Token::Bytes(bytes.len()));
        self.bytes.extend(bytes);
    }

    fn cursor(&self) -> Cursor<'_> {
        Cursor { tokens: &self.tokens, text: &self.text, bytes: &self.bytes }
    }
}

/// Signals are checked once in so many tokens.
const TOKENS_BETWEEN_CHECKS: usize = 1 << 16;

/// What is left of a document.
struct Cursor<'a> {
    tokens: &'a [Token],
    text: &'a str,
    bytes: &'a [u8],
}

impl<'a> Cursor<'a> {
    fn token(&mut self) -> Token {
        *self.tokens.split_off_first().expect("a document is one whole value")
    }

    /// Takes the next token if it is an `End`.
    fn take_end(&mut self) -> bool {
        matches!(self.tokens, [Token::End, ..]) && self.tokens.split_off_first().is_some()
    }

    fn text(&mut self, len: usize) -> &'a str {
        let taken;
        (taken, self.text) = self.text.split_at(len);
        taken
    }

    fn bytes(&mut self, len: usize) -> &'a [u8] {
        let taken;
        (taken, self.bytes) = self.bytes.split_at(len);
        taken
    }
}
