//! Where a word between brackets ends, and what it stands for.

use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;

use super::sitter::FAULT_NODES;
use crate::text::input::encoding::to_str;

pub(super) fn ends_word(byte: u8) -> bool {
    byte.is_ascii_whitespace() || matches!(byte, b'(' | b')')
}

/// How a word is written. A quote is an ordinary character unless the word needs it, which is when
/// it has a blank or a backslash inside, and no bare bracket.
enum Spelling {
    Bare,
    /// In quotes, with this length.
    Quoted(usize),
}

/// The spelling of the word that `text` begins with. `None` if the text ends before it shows.
fn spelling(text: &[u8]) -> Option<Spelling> {
    if !text.starts_with(b"\"") {
        return Some(Spelling::Bare);
    }
    let (mut at, mut needed) = (1, false);
    loop {
        match *text.get(at)? {
            b'"' if needed && ends_word(*text.get(at + 1)?) => {
                return Some(Spelling::Quoted(at + 1));
            }
            b'"' | b'(' | b')' | b'\n' | b'\r' => return Some(Spelling::Bare),
            b'\\' if !matches!(text.get(at + 1), Some(b'\n' | b'\r')) => {
                (at, needed) = (at + 1, true)
            }
            byte => needed |= byte.is_ascii_whitespace(),
        }
        at += 1;
    }
}

fn unescaped(inside: &[u8]) -> String {
    let (mut plain, mut bytes) = (Vec::new(), inside.iter());
    while let Some(byte) = bytes.next() {
        plain.extend(if *byte == b'\\' { bytes.next() } else { Some(byte) });
    }
    to_str(&plain).into()
}

/// Whether `text` shows how the word that it begins with is spelled.
pub(super) fn is_decided(text: &[u8]) -> bool {
    let is_cut_token = match *text {
        [b'"' | b'\'', b'(' | b')'] => true,
        [open @ (b'"' | b'\''), b'(' | b')', close] => open == close,
        _ => false,
    };
    !is_cut_token && spelling(text).is_some()
}

/// The word that `text` begins with, and its length. `before` is the word before it.
pub(super) fn word<'a>(text: &'a [u8], before: &[u8]) -> (Cow<'a, str>, usize) {
    let len = match *text {
        // A parser's token that is a bracket, such as `"("`.
        [open @ (b'"' | b'\''), token @ (b'(' | b')' | b' '), close, ref after @ ..]
            if open == close
                && (FAULT_NODES.contains(&before)
                    || token != b' ' && after.first().is_some_and(|&next| ends_word(next))) =>
        {
            3
        }
        _ => match spelling(text) {
            Some(Spelling::Quoted(len)) => return (unescaped(&text[1..len - 1]).into(), len),
            _ => text.iter().take_while(|&&byte| !ends_word(byte)).count(),
        },
    };
    (to_str(&text[..len]), len)
}
