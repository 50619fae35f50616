//! The signs that a bracket was meant as a word, or as a part of one.
//!
//! The notation has no escape outside quotes, since `(SYM \)` is a node over a backslash. So such a
//! bracket opens or closes a node like any other, and all that can be done is to say so.

const ESCAPED: &str = "a backslash does not make a bracket a word, so this one opens or closes a \
    node: write it as -LRB- or -RRB-, or in quotes as \"\\(\" or \"\\)\"";
const BARE: &str = "this bracket opens or closes a node, but it may be meant as a word: write it \
    as -LRB- or -RRB-, or in quotes as \"\\(\" or \"\\)\"";

/// A token of a tree, as far as it bears on the next.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Token {
    #[default]
    Open,
    /// The word right after a `(`.
    Name,
    /// Any other word.
    Leaf,
    /// The `)` of `()`.
    EmptyClose,
    /// A `)` where the word of `(-RRB- ))` stands: after a name and a blank.
    EarlyClose,
    Close,
    /// A range or the name of a field.
    Note,
}

/// A cause of doubt, and the byte of the tree at which it shows.
pub(super) type Sign = (&'static str, usize);

/// The first sign of each kind in one tree.
#[derive(Default)]
pub(super) struct Strays {
    pub last: Token,
    /// Enough alone: `\(`, or a bracket inside a word, as in `friend(s)`.
    sure: Option<Sign>,
    /// These also stand in sound trees: `()`, `(X ))` and `\)`.
    bare_open: Option<Sign>,
    bare_close: Option<Sign>,
    escaped_close: Option<Sign>,
}

impl Strays {
    /// Notes the `(` at the end of `before`, which is the tree so far.
    pub fn open(&mut self, before: &[u8]) {
        match (before.last(), self.last) {
            (Some(b'\\'), _) => _ = self.sure.get_or_insert((ESCAPED, before.len())),
            (Some(byte), Token::Leaf) if !byte.is_ascii_whitespace() && *byte != b'"' => {
                self.sure.get_or_insert((BARE, before.len()));
            }
            _ => {}
        }
        self.last = Token::Open;
    }

    /// Notes the `)` at the end of `before`.
    pub fn close(&mut self, before: &[u8]) {
        let at = before.len();
        let after_blank = before.last().is_some_and(u8::is_ascii_whitespace);
        if before.ends_with(b"\\") {
            self.escaped_close.get_or_insert((ESCAPED, at));
        }
        self.last = match self.last {
            Token::Open => {
                self.bare_open.get_or_insert((BARE, before.trim_ascii_end().len() - 1));
                Token::EmptyClose
            }
            Token::Name | Token::EmptyClose if after_blank => Token::EarlyClose,
            Token::EarlyClose => {
                self.bare_close.get_or_insert((BARE, before.trim_ascii_end().len() - 1));
                Token::Close
            }
            _ => Token::Close,
        };
    }

    /// Notes the leaf at the end of `before`.
    pub fn leaf(&mut self, before: &[u8]) {
        if before.ends_with(b")") {
            self.sure.get_or_insert((BARE, before.len() - 1));
        }
        self.last = Token::Leaf;
    }

    /// The sign to tell of a tree whose brackets pair up.
    pub fn of_whole_tree(&self) -> Option<Sign> {
        self.sure.or(self.bare_close.and(self.bare_open))
    }

    /// The likely cause of a `(` that is never closed.
    pub fn of_open_tree(&self) -> Option<Sign> {
        self.sure.or(self.bare_open)
    }

    /// The likely cause of a `)` too many after this tree.
    pub fn of_extra_close(&self) -> Option<Sign> {
        self.escaped_close.or(self.bare_close)
    }
}
