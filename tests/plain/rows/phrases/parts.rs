//! §16, "Spelling in parts".

use super::super::super::Refusal;
use super::super::super::notation::{LIMIT, NON_CANONICAL, require};
use super::details::Details;
use super::dictionary::FIRST_PIECE;
use super::labels::Labels;

const LONGEST: usize = 1 << 31;

pub struct Spelling<'a> {
    labels: &'a Labels<'a>,
    recent: &'a [usize],
    source: Option<usize>,
    max_bytes: usize,
    text: Vec<u8>,
    shift: i64,
}

/// An alphabet's digits, and how many are taken at once.
fn alphabet(number: usize) -> (Vec<u8>, usize) {
    let (ranges, at_once): (&[[u8; 2]], _) = match number {
        0 => (&[*b"09"], 12),
        1 => (&[*b"09", *b"af"], 10),
        2 => (&[*b"09", *b"AF"], 10),
        3 => (&[*b"09", *b"az"], 7),
        4 => (&[*b"09", *b"AZ"], 7),
        5 => (&[*b"AZ", *b"az", *b"09", *b"++", *b"//"], 6),
        6 => (&[*b"AZ", *b"az", *b"09", *b"--", *b"__"], 6),
        _ => (&[[0, 255]], 5),
    };
    (ranges.iter().flat_map(|&[first, last]| first..=last).collect(), at_once)
}

impl<'a> Spelling<'a> {
    /// A text of more than `max_bytes` is a `limit`.
    pub fn new(
        labels: &'a Labels<'a>,
        recent: &'a [usize],
        source: Option<usize>,
        max_bytes: usize,
    ) -> Self {
        Spelling { labels, recent, source, max_bytes, text: Vec::new(), shift: 0 }
    }

    pub fn spell(mut self, details: &mut Details) -> Result<Vec<u8>, Refusal> {
        while !self.part(details)? {
            details.d[6] = self.text.last().map_or(0, |&last| u64::from(last) + 1);
            details.d[7] = self.text.len().min(63) as u64;
            details.d[8] = 0;
        }
        Ok(self.text)
    }

    /// Appends one part, and says whether it ends the label.
    fn part(&mut self, details: &mut Details) -> Result<bool, Refusal> {
        let p = details.part().ok_or(NON_CANONICAL)?;
        match p {
            0..=255 => self.append(&[p as u8]).map(|()| false),
            256 => Ok(true),
            257..=280 => {
                let i = p - 257;
                let (other, begin, to_end) = (i / 12 == 1, i % 12 / 4, i % 4 / 2 == 1);
                self.copy(details, other, begin, to_end).map(|()| i % 2 == 1)
            }
            281 | 282 => self.echo(details).map(|()| p == 282),
            283..FIRST_PIECE => self.run(details, (p - 283) / 2).map(|()| (p - 283) % 2 == 1),
            _ => {
                let piece = &details.dictionary.pieces[p - FIRST_PIECE];
                self.append(piece.bytes).map(|()| piece.ends)
            }
        }
    }

    fn check_room(&self, count: usize) -> Result<(), Refusal> {
        require(count <= self.max_bytes - self.text.len()).ok_or(LIMIT)
    }

    fn append(&mut self, bytes: &[u8]) -> Result<(), Refusal> {
        self.check_room(bytes.len())?;
        self.text.extend(bytes);
        Ok(())
    }

    fn copy(
        &mut self,
        details: &mut Details,
        other: bool,
        begin: usize,
        to_end: bool,
    ) -> Result<(), Refusal> {
        if other {
            let place = details.back(self.recent.len()).ok_or(NON_CANONICAL)?;
            (self.source, self.shift) = (Some(self.recent[place]), 0);
        }
        let t = self.labels.text(self.source.ok_or(NON_CANONICAL)?);
        let n = t.len();
        let start = match (begin, to_end) {
            (0, _) => Some(0),
            (1, _) => usize::try_from(self.text.len() as i64 + self.shift).ok(),
            (_, true) => details.length(n).map(|length| n - length),
            (_, false) => details.within(0, n as u64).map(|start| start as usize),
        };
        let start = start.filter(|&start| start < n).ok_or(NON_CANONICAL)?;
        let count =
            if to_end { n - start } else { details.length(n - start).ok_or(NON_CANONICAL)? };
        self.append(&t[start..start + count])?;
        self.shift = (start + count) as i64 - self.text.len() as i64;
        Ok(())
    }

    fn echo(&mut self, details: &mut Details) -> Result<(), Refusal> {
        let from = details.back(self.text.len()).ok_or(NON_CANONICAL)?;
        let count = details.length(LONGEST).ok_or(NON_CANONICAL)?;
        self.check_room(count)?;
        for i in 0..count {
            self.text.push(self.text[from + i]);
        }
        Ok(())
    }

    fn run(&mut self, details: &mut Details, number: usize) -> Result<(), Refusal> {
        let (digits, at_once) = alphabet(number);
        let radix = digits.len() as u64;
        let mut left = details.length(LONGEST).ok_or(NON_CANONICAL)?;
        self.check_room(left)?;
        while left > 0 {
            let count = left.min(at_once);
            let mut x = details.stream.uniform(radix.pow(count as u32)).ok_or(NON_CANONICAL)?;
            left -= count;
            for _ in 0..count {
                self.text.push(digits[(x % radix) as usize]);
                x /= radix;
            }
        }
        Ok(())
    }
}
