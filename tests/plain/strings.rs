//! §9, "Strings": all that the full and the fast model share.

use super::hashing::mix;
use super::memo;
use super::notation::require;
use super::range::RangeDecoder;

const DIGITS: &[u8; 10] = b"0123456789";
const LETTERS: &[u8; 10] = b"aeiounrstl";

/// The bytes of the first symbols 10 to 14, where the byte before is a digit and where it is not.
const ROWS_AFTER_DIGIT: [&[u8; 16]; 5] = rows(b"aeiounrstl\x7c\x3a\x3d\x2c\x26\x2f");
const ROWS_OTHERWISE: [&[u8; 16]; 5] = rows(b"0123456789\x7c\x3a\x3d\x2c\x26\x2f");

const fn rows(row_10: &[u8; 16]) -> [&[u8; 16]; 5] {
    [
        row_10,
        b"bcdfghjkmpqvwxyz",
        b"\x00\x01\x02\x03\x0a\x20\x5f\x27\x2e\x2d\x5b\x5d\x28\x29\x3b\x22",
        b"ABCDEFGHIJKLMNOP",
        b"QRSTUVWXYZ\x09\x0d\x2b\x2a\x23\x25",
    ]
}

/// A byte's first symbol, and its second if the first is from 10 to 14.
fn symbols(byte: u8, common: &[u8; 10], rows: [&[u8; 16]; 5]) -> (u64, Option<u64>) {
    let find = |row: &[u8]| row.iter().position(|&b| b == byte).map(|place| place as u64);
    if let Some(first) = find(common) {
        return (first, None);
    }
    let mut in_rows = (10..).zip(rows).map(|(first, row)| (first, find(row)));
    in_rows.find(|(_, second)| second.is_some()).unwrap_or((15, None))
}

/// The variables of `string`, as they stand before a byte.
#[derive(Clone, Copy)]
pub struct Cues {
    pub kind: usize,
    pub recent: u64,
    pub above: u64,
    pub predicted: u64,
    pub matched: u64,
    pub word: u64,
    pub form: u64,
    pub done: u64,
}

impl Cues {
    pub fn class(&self) -> u64 {
        if self.matched >= 6 { 7 } else { u64::from((self.matched + 1).ilog2()) }
    }

    /// Whether the byte before is an ASCII digit.
    pub fn digit(&self) -> bool {
        (self.recent as u8).is_ascii_digit()
    }
}

/// The three things in which the models' strings differ (§9.1).
pub trait Predictor {
    /// What `history` starts with, after its 32 zero bytes.
    const FIRST_STRINGS: &[&[u8]];

    fn new(text_len: usize) -> Self;

    /// The test whether a long match goes on.
    fn match_goes_on(&mut self, stream: &mut RangeDecoder, cues: &Cues) -> Option<bool>;

    /// `step` of `byte`, which gives a symbol below 16.
    fn step(
        &mut self,
        stream: &mut RangeDecoder,
        cues: &Cues,
        set: usize,
        path: u64,
        hint: u64,
    ) -> Option<u64>;
}

pub struct Strings<P> {
    predictor: P,
    history: Vec<u8>,
    max_history: usize,
    matches: Vec<usize>,
    start: [usize; 3],
}

impl<P: Predictor> Strings<P> {
    pub fn new(text_len: usize) -> Self {
        let mut history = vec![0; 32];
        for &string in P::FIRST_STRINGS {
            history.extend(string);
            history.push(0);
        }
        Strings {
            predictor: P::new(text_len),
            history,
            max_history: text_len.saturating_mul(8).saturating_add(256),
            matches: vec![0; memo::places(text_len, 16)],
            start: [31; 3],
        }
    }

    /// The last `bytes` bytes of history, as a big-endian number.
    fn recent(&self, bytes: usize) -> u64 {
        let last = &self.history[self.history.len() - bytes..];
        last.iter().fold(0, |number, &byte| (number << 8) | u64::from(byte))
    }

    /// A template if `kind` is 0, a leaf's name if it is 1, and another name if it is 2.
    pub fn string(&mut self, stream: &mut RangeDecoder, kind: usize) -> Option<Vec<u8>> {
        let (mut column, mut pointer) = (self.start[kind], self.start[kind]);
        self.start[kind] = self.history.len();
        let (mut matched, mut word, mut form, mut done) = (0u64, 0u64, 0u64, 0u64);
        loop {
            let [above, predicted] = [column, pointer].map(|at| u64::from(self.history[at]));
            let recent = self.recent(8);
            let cues = Cues { kind, recent, above, predicted, matched, word, form, done };
            let goes_on = matched >= 6 && self.predictor.match_goes_on(stream, &cues)?;
            let b = if goes_on { predicted as u8 } else { self.byte(stream, &cues)? };
            self.history.push(b);
            require(self.history.len() <= self.max_history)?;
            if b == 0 {
                return Some(self.history[self.start[kind]..][..done as usize].to_vec());
            }
            done += 1;
            let t = match b {
                b'0'..=b'9' => 1,
                b'a'..=b'z' => 2,
                b'A'..=b'Z' => 3,
                _ => 0,
            };
            word = if t != 0 { mix(word, u64::from(b)) } else { 0 };
            form = ((form << 2) | t) % 256;
            column += usize::from(above != 0);
            pointer += usize::from(predicted != 0);
            matched = if u64::from(b) == predicted { (matched + 1).min(32) } else { 0 };

            let at = (mix(self.recent(5), 0) % self.matches.len() as u64) as usize;
            let other = std::mem::replace(&mut self.matches[at], self.history.len());
            if matched < 6 && other != pointer && other >= 32 {
                let pairs = self.history[..other].iter().rev().zip(self.history.iter().rev());
                let common = pairs.take(32).take_while(|(a, b)| a == b).count() as u64;
                if common > matched.max(3) {
                    (pointer, matched) = (other, common);
                }
            }
        }
    }

    fn byte(&mut self, stream: &mut RangeDecoder, cues: &Cues) -> Option<u8> {
        let (set, predicted, digit) = (3 * cues.kind, cues.predicted as u8, cues.digit());
        let (common, rows) =
            if digit { (DIGITS, ROWS_AFTER_DIGIT) } else { (LETTERS, ROWS_OTHERWISE) };
        let mut step = |set, path, hint| self.predictor.step(stream, cues, set, path, hint);

        let (p1, p2) = symbols(predicted, common, rows);
        let first = step(set + usize::from(digit), 0, p1)?;
        if first < 10 {
            return Some(common[first as usize]);
        }
        if first < 15 {
            let second = step(set + 2, first, p2.filter(|_| p1 == first).unwrap_or(16))?;
            return Some(rows[first as usize - 10][second as usize]);
        }
        let high = step(set + 2, 15, u64::from(predicted >> 4))?;
        let low = step(set + 2, 16 + high, u64::from(predicted % 16))?;
        Some(((high << 4) | low) as u8)
    }
}
