//! §16, "Labels and their text".

use std::borrow::Cow;
use std::ops::RangeInclusive;

use super::super::super::notation::require;

const INTEGERS: RangeInclusive<i128> = i64::MIN as i128..=u64::MAX as i128;

pub struct Labels<'a> {
    words: &'a [&'a [u8]],
    new: Vec<Vec<u8>>,
}

impl<'a> Labels<'a> {
    pub fn new(words: &'a [&'a [u8]]) -> Self {
        Labels { words, new: Vec::new() }
    }

    pub fn add(&mut self, bytes: Vec<u8>) -> usize {
        self.new.push(bytes);
        self.words.len() + self.new.len() - 1
    }

    pub fn add_integer(&mut self, n: i128) -> Option<usize> {
        require(INTEGERS.contains(&n))?;
        let (first, magnitude) = if n < 0 { (0xfe, -1 - n) } else { (0xfd, n) };
        let rest = magnitude.to_be_bytes().into_iter().skip_while(|&byte| byte == 0);
        Some(self.add([first].into_iter().chain(rest).collect()))
    }

    pub fn bytes(&self, label: usize) -> &[u8] {
        match label.checked_sub(self.words.len()) {
            Some(place) => &self.new[place],
            None => self.words[label],
        }
    }

    /// The label's value, if it is an integer.
    pub fn integer(&self, label: usize) -> Option<i128> {
        let (&first, rest) = self.bytes(label).split_first()?;
        require(matches!(first, 0xfd | 0xfe) && rest.len() <= 8 && rest.first() != Some(&0))?;
        let magnitude = rest.iter().fold(0, |high, &byte| (high << 8) | i128::from(byte));
        let n = if first == 0xfd { magnitude } else { -1 - magnitude };
        INTEGERS.contains(&n).then_some(n)
    }

    pub fn text(&self, label: usize) -> Cow<'_, [u8]> {
        match self.integer(label) {
            Some(n) => n.to_string().into_bytes().into(),
            None => self.bytes(label).into(),
        }
    }
}
