//! The forms that are one line of numbers or hexadecimal digits.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::{Display, Write};
use core::str::FromStr;

use super::input::Line;
use crate::error::{Error, ErrorKind, Result};
use crate::limits::{Limit, Limits};
use crate::tree::Permutation;

impl Line {
    /// The items of a list, parted by blanks, commas or semicolons, perhaps in one pair of brackets
    /// and each in double quotes.
    pub(crate) fn words(&self) -> Result<impl Iterator<Item = &str> + Clone> {
        let text = self.text.trim();
        let inside = |[open, close]: [char; 2]| text.strip_prefix(open)?.strip_suffix(close);
        let pairs = [['[', ']'], ['(', ')'], ['{', '}'], ['<', '>'], ['⟨', '⟩']];
        let text = pairs.into_iter().find_map(inside).unwrap_or(text);
        let fields = text.trim_end_matches([',', ';', ' ', '\t']).split([',', ';']);
        if let Some(empty) = fields.clone().find(|f| f.trim().is_empty() && f.len() < text.len()) {
            return Err(self.blame(&empty[..0], Error::syntax("an item of the list is missing")));
        }
        Ok(fields.flat_map(str::split_whitespace).map(|word| word.trim_matches('"')))
    }

    /// `word`, a part of this line, as a number.
    pub(crate) fn number<T: FromStr>(&self, word: &str) -> Result<T> {
        word.parse().map_err(|_| {
            let digits = word.bytes().all(|byte| byte.is_ascii_digit());
            let cause = if digits { "this number is too large" } else { "expected a whole number" };
            self.blame(word, Error::syntax(cause))
        })
    }

    /// What `item` makes of each word.
    fn items<T>(&self, limits: &Limits, item: impl Fn(&str) -> Result<T>) -> Result<Vec<T>> {
        let words = self.words()?;
        limits.check(Limit::Nodes, words.clone().count() as u64)?;
        words.map(item).collect()
    }

    /// Gives an error about a value the place of the last word with that value.
    fn blame_value(&self, error: Error) -> Error {
        if let ErrorKind::OutOfRange { value, .. } | ErrorKind::RepeatedLabel { label: value } =
            *error.kind()
            && let Ok(words) = self.words()
            && let Some(word) = words.filter(|word| word.parse() == Ok(value)).last()
        {
            return self.blame(&word[..0], error);
        }
        error
    }

    /// A permutation, counted from 0 if it has a 0 and otherwise from 1.
    pub(crate) fn permutation(&self, limits: &Limits) -> Result<Permutation> {
        let items: Vec<u32> = self.items(limits, |word| self.number(word))?;
        let first = u32::from(!items.contains(&0));
        Permutation::counted_from(first, items).map_err(|error| self.blame_value(error))
    }

    /// Bytes in hexadecimal, perhaps after `0x` or `\x`, perhaps with blanks between them.
    pub(crate) fn hex(&self) -> Result<Vec<u8>> {
        let mut bytes = Vec::with_capacity(self.text.len() / 2);
        for (index, word) in self.text.split_whitespace().enumerate() {
            let bare = ["0x", "0X", "\\x"].iter().find_map(|prefix| word.strip_prefix(prefix));
            if bare.is_some() && index > 0 {
                return Err(self.blame(word, Error::syntax("a second 0x: put one tree on a line")));
            }
            let digits = bare.unwrap_or(word);
            if let Some(bad) = digits.matches(|c: char| !c.is_ascii_hexdigit()).next() {
                return Err(self.blame(bad, Error::syntax("expected a hexadecimal digit")));
            }
            let (pairs, []) = digits.as_bytes().as_chunks() else {
                return Err(self.blame(word, Error::syntax("an odd number of hexadecimal digits")));
            };
            let value = |digit: u8| (digit & 15) + 9 * (digit >> 6);
            bytes.extend(pairs.iter().map(|&[high, low]| value(high) << 4 | value(low)));
        }
        Ok(bytes)
    }
}

/// The items with a space between each two.
pub(super) fn spaced(items: impl IntoIterator<Item = impl Display>) -> String {
    let mut out = String::new();
    for item in items {
        write!(out, "{item} ").expect("a String takes any text");
    }
    out.pop();
    out
}

pub(crate) fn write_permutation(order: &Permutation, first: u32) -> String {
    spaced(order.as_slice().iter().map(|item| item + first))
}

pub(crate) fn write_parents(parents: impl Iterator<Item = Option<u32>>) -> String {
    spaced(parents.map(|parent| parent.map_or(-1, i64::from)))
}

pub(crate) fn write_hex(bytes: &[u8]) -> String {
    let digits = bytes.iter().flat_map(|byte| [byte >> 4, byte & 15]);
    "0x".chars().chain(digits.map(|digit| b"0123456789abcdef"[usize::from(digit)].into())).collect()
}
