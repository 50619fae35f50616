//! The grammar of one document (RFC 8259), a token at a time.

use alloc::string::String;
use alloc::vec::Vec;

use super::fault::{Fault, NO_COMMA_IN_LIST, NO_KEY, NO_VALUE, TRAILING_COMMA};
use super::scalars::{constant_end, number_end};
use super::strings::read_string;
use crate::error::{Position, Result};

/// A piece of a document. Strings have their escapes undone, and numbers are as they are spelled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Token<'a> {
    OpenMap,
    OpenList,
    /// The end of the innermost map or list.
    Close,
    Key(&'a str),
    String(&'a str),
    Number(&'a str),
    True,
    False,
    Null,
}

/// What the grammar allows next.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Expected {
    Document,
    /// The first entry of a map or a list, or its end.
    FirstEntry,
    /// A comma and an entry, or the end of the map, the list or the document.
    NextEntry,
    /// A colon and a value.
    ValueOfKey,
}

/// The tokens of a text that must be one document.
pub(crate) struct Tokens<'a> {
    text: &'a str,
    at: usize,
    expected: Expected,
    /// The closing bracket of each open map and list, the innermost last.
    closers: Vec<u8>,
    scratch: String,
}

impl<'a> Tokens<'a> {
    pub fn new(text: &'a str) -> Self {
        let (closers, scratch) = (Vec::new(), String::new());
        Self { text, at: 0, expected: Expected::Document, closers, scratch }
    }

    /// `None` comes only after one whole document, and blanks up to the text's end.
    #[inline]
    pub fn next(&mut self) -> Result<Option<Token<'_>>> {
        let text = self.text.as_bytes();
        let next = match self.is_whole() {
            false => self.token().map(Some),
            true if self.peek().is_none() => Ok(None),
            true => Err(Fault::after_document(text, self.at)),
        };
        next.map_err(|fault| fault.in_text(text, Position::START))
    }

    /// Checks the rest of the document, whatever may follow it, and returns where it ends.
    #[cfg(feature = "std")]
    pub(super) fn end(mut self) -> Result<usize, Fault> {
        while !self.is_whole() {
            self.token()?;
        }
        Ok(self.at)
    }

    fn is_whole(&self) -> bool {
        self.closers.is_empty() && self.expected == Expected::NextEntry
    }

    /// The next token of a document that is not yet whole.
    #[inline(always)]
    fn token(&mut self) -> Result<Token<'_>, Fault> {
        let (next, closer) = (self.peek(), self.closers.last().copied());
        let in_map = closer == Some(b'}');
        match self.expected {
            Expected::Document => return self.value(),
            Expected::ValueOfKey if next == Some(b':') => {
                self.at += 1;
                return self.value();
            }
            Expected::ValueOfKey => return Err(self.unexpected("expected a colon after the key")),
            _ if next == closer => {
                self.closers.pop();
                self.at += 1;
                self.expected = Expected::NextEntry;
                return Ok(Token::Close);
            }
            Expected::FirstEntry => {}
            Expected::NextEntry if next == Some(b',') => {
                let comma = self.at;
                self.at += 1;
                if self.peek() == closer {
                    return Err(Fault { at: comma, cause: TRAILING_COMMA });
                }
            }
            Expected::NextEntry if in_map => return Err(self.unexpected("expected a comma or }")),
            Expected::NextEntry => return Err(self.unexpected(NO_COMMA_IN_LIST)),
        }
        if in_map { self.key() } else { self.value() }
    }

    #[inline]
    fn key(&mut self) -> Result<Token<'_>, Fault> {
        if self.text.as_bytes().get(self.at) != Some(&b'"') {
            return Err(self.unexpected(NO_KEY));
        }
        self.expected = Expected::ValueOfKey;
        read_string(self.text, &mut self.at, &mut self.scratch).map(Token::Key)
    }

    #[inline]
    fn value(&mut self) -> Result<Token<'_>, Fault> {
        self.expected = Expected::NextEntry;
        match self.peek() {
            Some(b'"') => {
                read_string(self.text, &mut self.at, &mut self.scratch).map(Token::String)
            }
            Some(b'{') => Ok(self.open(b'}', Token::OpenMap)),
            Some(b'[') => Ok(self.open(b']', Token::OpenList)),
            Some(b'-' | b'0'..=b'9') => {
                let start = self.at;
                self.at = number_end(self.text.as_bytes(), start)?;
                Ok(Token::Number(&self.text[start..self.at]))
            }
            Some(b't') => self.constant(b"true", Token::True),
            Some(b'f') => self.constant(b"false", Token::False),
            Some(b'n') => self.constant(b"null", Token::Null),
            _ => Err(self.unexpected(NO_VALUE)),
        }
    }

    fn open(&mut self, closer: u8, token: Token<'a>) -> Token<'a> {
        self.closers.push(closer);
        self.at += 1;
        self.expected = Expected::FirstEntry;
        token
    }

    #[inline]
    fn constant(&mut self, spelling: &[u8], token: Token<'a>) -> Result<Token<'a>, Fault> {
        self.at = constant_end(self.text.as_bytes(), self.at, spelling)?;
        Ok(token)
    }

    /// Passes blanks, and returns the byte after them.
    #[inline]
    fn peek(&mut self) -> Option<u8> {
        loop {
            match *self.text.as_bytes().get(self.at)? {
                b' ' | b'\t' | b'\n' | b'\r' => self.at += 1,
                byte => return Some(byte),
            }
        }
    }

    fn unexpected(&self, expected: &'static str) -> Fault {
        Fault::unexpected(self.text.as_bytes(), self.at, expected)
    }
}
