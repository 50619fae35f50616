//! §12, "Spelling a label".

use super::super::Refusal;
use super::super::hashing::mix;
use super::super::notation::{LIMIT, NON_CANONICAL};
use super::super::range::RangeDecoder;
use super::recall::Recall;

pub const STOP: u16 = 256;
const FIRST_HEAD: u16 = 257;
pub const LAST_HEAD: u16 = 307;

pub struct Speller {
    /// The labels spelled so far, in the order of `starts`.
    pub labels: Vec<Vec<u8>>,
    history: Vec<u16>,
    starts: Vec<usize>,
    matches: Recall<usize>,
    column: usize,
    pointer: usize,
    pub recent: u64,
    pub word: u64,
    pub position: u64,
    pub matched: u64,
}

fn byte(unit: Option<u16>) -> Result<u8, Refusal> {
    unit.and_then(|unit| u8::try_from(unit).ok()).ok_or(NON_CANONICAL)
}

impl Speller {
    pub fn new() -> Self {
        Speller {
            labels: Vec::new(),
            history: vec![STOP; 32],
            starts: Vec::new(),
            matches: Recall::new(),
            column: 0,
            pointer: 0,
            recent: 0,
            word: 0,
            position: 0,
            matched: 0,
        }
    }

    pub fn predicted(&self) -> u16 {
        self.history[self.pointer]
    }

    pub fn aligned(&self) -> u16 {
        self.history[self.column]
    }

    /// Spells a label with the model's `unit`, and gives its place in `starts`. A label of more
    /// than `max_bytes` is a `limit`.
    pub fn spell(
        &mut self,
        stream: &mut RangeDecoder,
        like: Option<usize>,
        max_bytes: usize,
        mut unit: impl FnMut(&mut RangeDecoder, &Speller) -> Option<u16>,
    ) -> Result<usize, Refusal> {
        self.column = self.starts.last().copied().unwrap_or(0);
        self.pointer = like.map_or(self.column, |like| self.starts[like]);
        self.starts.push(self.history.len());
        (self.recent, self.word, self.position, self.matched) = (u64::MAX, 0, 0, 0);
        let mut label = Vec::new();
        let mut u = unit(stream, self).ok_or(NON_CANONICAL)?;
        if u >= FIRST_HEAD {
            self.push(u);
            label.push(0xfd + ((u - FIRST_HEAD) / 17) as u8);
            let length = (u - FIRST_HEAD) % 17;
            let mut alike = true;
            for i in 0..length {
                let next =
                    if alike { unit(stream, self) } else { stream.uniform(256).map(|b| b as u16) };
                let b = byte(next)?;
                alike &= u16::from(b) == self.predicted() || (i == 0 && length <= 4);
                self.push(b.into());
                label.push(b);
            }
        } else {
            while u != STOP && label.len() <= max_bytes {
                label.push(byte(Some(u))?);
                self.push(u);
                u = unit(stream, self).ok_or(NON_CANONICAL)?;
            }
        }
        if label.len() > max_bytes {
            return Err(LIMIT);
        }
        self.push(STOP);
        self.labels.push(label);
        Ok(self.labels.len() - 1)
    }

    fn push(&mut self, u: u16) {
        let (p, a) = (self.predicted(), self.aligned());
        self.history.push(u);
        self.recent = (self.recent << 16) | u64::from(u);
        self.word = mix(self.word, u.into());
        self.position += 1;
        self.column += usize::from(a != STOP);
        self.pointer += usize::from(p != STOP);
        self.matched = if u == p { (self.matched + 1).min(32) } else { 0 };
        if u == STOP {
            return;
        }
        let key = mix(self.recent % (1 << 48), 0);
        let other = self.matches.get(key);
        self.matches.set(key, self.history.len());
        if let Some(other) = other.filter(|&other| other != self.pointer) {
            let backwards = self.history[..other].iter().rev().zip(self.history.iter().rev());
            let common = backwards.take(32).take_while(|(x, y)| x == y).count() as u64;
            if common > self.matched {
                (self.pointer, self.matched) = (other, common);
            }
        }
    }
}
