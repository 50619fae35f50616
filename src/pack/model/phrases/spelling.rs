//! Spelling a label in parts (SPEC.md §16, "Spelling in parts"), for an encoder and a decoder alike.

use alloc::vec::Vec;

use super::numbers::{self, DISTANCE, DigitBuffer, LENGTH, PART_TREE, Scale, text_of};
use super::parts::{ALPHABETS, Alphabet, Begin, DIGIT_VALUES, Part, Planned};
use super::place::{DETAIL_FACTS, FARTHEST, detail};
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
    pub facts: [u32; DETAIL_FACTS],
    /// Whether the text is an integer's digits, which are few.
    pub is_digits: bool,
    /// The text so far.
    pub text: &'a mut Vec<u8>,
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
        match self.is_digits {
            true if len > size_of::<DigitBuffer>() => Err(no_row()),
            false if len > self.log.budget.room() => self.log.budget.check_label(len),
            _ => Ok(()),
        }
    }

    /// Codes a length from 1 to `most`, for which there is room.
    #[inline(always)]
    fn length(&mut self, most: usize, given: Planned) -> Result<usize> {
        let len = 1 + self.number(LENGTH, most, given.len.wrapping_sub(1))?;
        self.check_room(len).map(|()| len)
    }

    /// Codes which bytes of `source` a copy takes, appends them, and returns their end there.
    #[inline]
    fn copy(
        &mut self,
        source: &[u8],
        (begin, to_end): (Begin, bool),
        column: usize,
        given: Planned,
    ) -> Result<usize> {
        let start = match begin {
            Begin::Start => 0,
            Begin::Column => column,
            Begin::Anywhere if to_end => source.len() - self.length(source.len(), given)?,
            Begin::Anywhere => {
                numbers::within(self.channel, 0, source.len() as u64, given.offset.into())? as usize
            }
        };
        let rest = source.get(start..).filter(|rest| !rest.is_empty()).ok_or_else(no_row)?;
        let len = if to_end { rest.len() } else { self.length(rest.len(), given)? };
        self.check_room(len)?;
        self.text.extend_from_slice(&rest[..len]);
        Ok(start + len)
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

    /// Notes the text so far, and what is left of the source at its column.
    #[inline(always)]
    fn update_facts(&mut self, source_left: &[u8]) {
        let as_fact = |byte: Option<&u8>| byte.map_or(0, |&byte| u32::from(byte) + 1);
        let len = self.text.len();
        self.facts[detail::LAST_BYTE] = as_fact(self.text.last());
        self.facts[detail::BYTE_BEFORE] = as_fact(self.text.get(len.wrapping_sub(2)));
        self.facts[detail::POSITION] = len.min(FARTHEST as usize) as u32;
        self.facts[detail::SOURCE_BYTE] = as_fact(source_left.first());
        self.facts[detail::SOURCE_LEFT] = source_left.len().min(FARTHEST as usize) as u32;
        self.facts[detail::BOUND] = 0;
    }

    /// Codes the text of a label that may resemble the label `like`. An encoder has the text in
    /// `given_text`, and its parts in `plan`.
    #[inline(always)]
    pub fn spell(&mut self, like: Option<u32>, given_text: &[u8], plan: &[Planned]) -> Result<()> {
        let (log, mut plan) = (self.log, plan.iter());
        let mut digits = DigitBuffer::default();
        let mut source = like.map_or(&[][..], |like| text_of(log.label(like), &mut digits));
        // The column of the source is the text's length plus this.
        let mut shift = 0usize;
        self.text.clear();
        loop {
            let given = if C::ENCODES { plan.next().copied() } else { None }.unwrap_or_default();
            let mut column = self.text.len().wrapping_add(shift);
            self.update_facts(source.get(column..).unwrap_or_default());
            let symbol =
                self.channel.decide(&self.model.trees, PART_TREE, &self.facts, given.symbol);
            let symbol = symbol.ok_or_else(no_row)?;
            self.facts[detail::SYMBOL_BEFORE] = self.facts[detail::LAST_SYMBOL];
            self.facts[detail::LAST_SYMBOL] = symbol + 1;
            let ends = match Part::of(symbol) {
                Part::Piece(piece) => self.model.pieces.append(piece, self.text),
                Part::Byte(byte) => {
                    self.text.push(byte);
                    false
                }
                Part::Stop => true,
                Part::Copy { is_other, begin, to_end, ends } => {
                    if is_other {
                        let distance = self.number(DISTANCE, self.recent.len(), given.distance)?;
                        let label = self.recent[self.recent.len() - 1 - distance];
                        (source, column) =
                            (text_of(log.label(label), &mut digits), self.text.len());
                    }
                    let end = self.copy(source, (begin, to_end), column, given)?;
                    shift = end.wrapping_sub(self.text.len());
                    ends
                }
                Part::Echo { ends } => self.echo(given).map(|()| ends)?,
                Part::Run { alphabet, ends } => {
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
                    runs[alphabet as usize](self, given, given_text).map(|()| ends)?
                }
            };
            self.check_room(0)?;
            if ends {
                return Ok(());
            }
        }
    }
}
