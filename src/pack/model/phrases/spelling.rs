//! Spelling a label in parts (SPEC.md §16, "Spelling in parts"), for an encoder and a decoder alike.

use alloc::vec::Vec;

use super::facts::{FARTHEST, detail};
use super::numbers::{self, DISTANCE, DigitBuffer, LENGTH, PART_TREE, Scale, text_of};
use super::parts::{ALPHABETS, Alphabet, Begin, DIGIT_VALUES, Part, Planned};
use super::stored::Model;
use crate::error::Result;
use crate::pack::model::context_tree::Channel;
use crate::pack::model::log::{Log, no_row};

/// What is known and kept while one label is spelled.
pub(super) struct Speller<'a, 'log, C> {
    pub channel: &'a mut C,
    pub model: &'a Model,
    pub log: &'a Log<'log>,
    /// The labels that a copy can name.
    pub recent: &'a [u32],
    pub facts: [u32; detail::ALL],
    /// The most bytes that the text may have, and whether that is because they are an integer's digits.
    pub room: usize,
    pub is_digits: bool,
    /// The text so far.
    pub text: &'a mut Vec<u8>,
    /// The label that copies come from, and the column in its text less the length of the text so far.
    pub source: Option<u32>,
    pub shift: usize,
}

impl<C: Channel> Speller<'_, '_, C> {
    #[inline(always)]
    fn number(&mut self, scale: Scale, bound: usize, given: u32) -> Result<usize> {
        let (trees, facts) = (&self.model.trees, &mut self.facts);
        scale.code(self.channel, trees, facts, bound as u64, given.into()).map(|n| n as usize)
    }

    /// Fails unless the text may grow by `more` bytes.
    #[inline(always)]
    fn check_room(&self, more: usize) -> Result<()> {
        let len = self.text.len().saturating_add(more);
        if len <= self.room {
            return Ok(());
        }
        if self.is_digits { Err(no_row()) } else { self.log.budget.check_label(len) }
    }

    /// Codes a length from 1 to `most`, for which there is room.
    #[inline(always)]
    fn length(&mut self, most: usize, given: Planned) -> Result<usize> {
        let len = 1 + self.number(LENGTH, most, given.len.wrapping_sub(1))?;
        self.check_room(len).map(|()| len)
    }

    /// Codes which bytes of which label a copy takes, and appends them.
    #[inline]
    fn copy(&mut self, is_other: bool, begin: Begin, to_end: bool, given: Planned) -> Result<()> {
        if is_other {
            let distance = self.number(DISTANCE, self.recent.len(), given.distance)?;
            (self.source, self.shift) = (Some(self.recent[self.recent.len() - 1 - distance]), 0);
        }
        let mut digits = DigitBuffer::default();
        let source = text_of(self.log.label(self.source.ok_or_else(no_row)?), &mut digits);
        let start = match begin {
            Begin::Start => 0,
            Begin::Column => self.text.len().wrapping_add(self.shift),
            Begin::Anywhere if to_end => source.len() - self.length(source.len(), given)?,
            Begin::Anywhere => {
                numbers::within(self.channel, 0, source.len() as u64, given.offset.into())? as usize
            }
        };
        let rest = source.get(start..).filter(|rest| !rest.is_empty()).ok_or_else(no_row)?;
        let len = if to_end { rest.len() } else { self.length(rest.len(), given)? };
        self.check_room(len)?;
        self.text.extend_from_slice(&rest[..len]);
        self.shift = (start + len).wrapping_sub(self.text.len());
        Ok(())
    }

    fn echo(&mut self, given: Planned) -> Result<()> {
        let start = self.text.len() - self.number(DISTANCE, self.text.len(), given.distance)?;
        let end = self.text.len() + self.length(LENGTH.end as usize, given)?;
        // Each round appends whole periods, so an echo may be longer than its distance.
        while self.text.len() < end {
            let len = (self.text.len() - (start - 1)).min(end - self.text.len());
            self.text.extend_from_within(start - 1..start - 1 + len);
        }
        Ok(())
    }

    /// Codes a run. The alphabet is a constant, so that its divisions are cheap.
    #[inline]
    fn run<const ALPHABET: usize>(&mut self, given: Planned, given_text: &[u8]) -> Result<()> {
        let Alphabet { digits, at_once } = ALPHABETS[ALPHABET];
        let radix = digits.len() as u64;
        let end = self.text.len() + self.length(LENGTH.end as usize, given)?;
        while self.text.len() < end {
            let (start, len) = (self.text.len(), at_once.min(end - self.text.len()));
            let value_of = |&digit: &u8| u64::from(DIGIT_VALUES[ALPHABET][usize::from(digit)]);
            let given_digits = given_text.get(start..start + len).unwrap_or_default();
            let given = given_digits.iter().rev().fold(0, |high, low| high * radix + value_of(low));
            let mut number = self.channel.pick(radix.pow(len as u32), given);
            if self.channel.failed() {
                return Err(no_row());
            }
            self.text.extend((0..len).map(|_| {
                let digit = digits[(number % radix) as usize];
                number /= radix;
                digit
            }));
        }
        Ok(())
    }

    /// Codes what follows the symbol of a copy or a run, and returns whether the label ends.
    #[inline(never)]
    fn part(&mut self, part: Part, given: Planned, given_text: &[u8]) -> Result<bool> {
        let runs = [
            Self::run::<0>,
            Self::run::<1>,
            Self::run::<2>,
            Self::run::<3>,
            Self::run::<4>,
            Self::run::<5>,
            Self::run::<6>,
            Self::run::<7>,
        ];
        let ends = match part {
            Part::Copy { is_other, begin, to_end, ends } => {
                self.copy(is_other, begin, to_end, given).map(|()| ends)
            }
            Part::Echo { ends } => self.echo(given).map(|()| ends),
            Part::Run { alphabet, ends } => {
                runs[alphabet as usize](self, given, given_text).map(|()| ends)
            }
        }?;
        self.facts[detail::LAST_BYTE] = self.text.last().map_or(0, |&byte| u32::from(byte) + 1);
        self.facts[detail::BOUND] = 0;
        Ok(ends)
    }

    /// Codes the text of a label. An encoder has it in `given_text`, and its parts in `plan`.
    #[inline(always)]
    pub fn spell(&mut self, given_text: &[u8], plan: &[Planned]) -> Result<()> {
        let mut plan = plan.iter();
        self.text.clear();
        loop {
            let given = if C::ENCODES { plan.next().copied() } else { None }.unwrap_or_default();
            let symbol =
                self.channel.decide(&self.model.trees, PART_TREE, &self.facts, given.symbol);
            let symbol = symbol.ok_or_else(no_row)?;
            self.facts[detail::LAST_SYMBOL] = symbol + 1;
            let ends = match self.model.pieces.append(symbol, self.text) {
                Some(piece) => {
                    self.facts[detail::LAST_BYTE] = u32::from(piece.last) + 1;
                    piece.ends
                }
                None => self.part(Part::of(symbol), given, given_text)?,
            };
            self.check_room(0)?;
            if ends {
                return Ok(());
            }
            self.facts[detail::POSITION] = self.text.len().min(FARTHEST as usize) as u32;
        }
    }
}
