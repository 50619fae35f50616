//! The encoder's choice of what in a piece of text is a name, a number or plain text. The format
//! does not depend on it: any choice decodes to the same text.

use super::model::decimal::Decimal;
use super::model::piece::field::{LENGTH, SUPPORT};
use super::model::piece::{Piece, op};
use crate::coder::adaptive::mixer::mix;
use crate::text::newick::tokens::{Token, tokens};

// The format gives a meaning only to the fields of `piece::field`. These are the encoder's own.
/// The first field of a node's further lengths.
const EXTRA: u8 = 3;
/// The first field of numbers in free text, which are told apart by the text before them.
const KEYED: u8 = 8;
/// The fields of the times in a SIMMAP length.
const FIRST_TIME: u8 = EXTRA;
const LATER_TIME: u8 = LENGTH;

/// In free text a shorter number is better left to the text model, which sees its context.
const LEAST_DECIMALS: usize = 3;

const MOST_INDENT_CHANGE: usize = op::SAME_INDENT - 1;

#[derive(Default)]
pub(super) struct Splitter<'a> {
    piece: Piece<'a>,
    /// What the decoder's indent will be.
    indent: usize,
}

impl<'a> Splitter<'a> {
    pub fn gap(&mut self, text: &[u8]) -> &Piece<'a> {
        self.piece.clear();
        self.free_text(text);
        &self.piece
    }

    /// The piece of a node's `own` text, with the punctuation around it.
    pub fn node(&mut self, before: &[u8], own: &'a [u8], after: &[u8], leaf: bool) -> &Piece<'a> {
        self.piece.clear();
        self.free_text(before);
        let mut colons = 0u8;
        for (token, text) in tokens(own) {
            match (token, colons) {
                (Token::Colon, _) => {
                    colons = colons.saturating_add(1);
                    self.piece.template.push(b':');
                }
                (Token::Word, 0) if !leaf && self.signed(text, SUPPORT) => {}
                (Token::Word | Token::Quoted, 0)
                    if self.piece.name.is_empty() && !text.contains(&0) =>
                {
                    self.piece.name = text;
                    self.piece.template.push(op::NAME);
                }
                (Token::Word, 1) if self.signed(text, LENGTH) => {}
                (Token::Word, 1) if text.starts_with(b"{") => self.history(text),
                (Token::Word, 2..5) if self.signed(text, EXTRA + colons) => {}
                _ => self.free_text(text),
            }
        }
        self.literal(after);
        &self.piece
    }

    /// Adds `text` if it is a number, perhaps after a minus sign.
    fn signed(&mut self, text: &[u8], field: u8) -> bool {
        let digits = text.strip_prefix(b"-").unwrap_or(text);
        let Some(number) = Decimal::parse(digits) else { return false };
        self.literal(&text[..text.len() - digits.len()]);
        self.number(number, field);
        true
    }

    /// Adds a SIMMAP length, `{state,time:state,time}`. All times but the first share a field, so
    /// that the template repeats itself however many there are.
    fn history(&mut self, text: &[u8]) {
        let mut field = FIRST_TIME;
        for part in text.split_inclusive(|byte| b",:}".contains(byte)) {
            let (word, end) = part.split_at(part.len() - 1);
            if b":}".contains(&end[0]) && self.signed(word, field) {
                self.literal(end);
                field = LATER_TIME;
            } else {
                self.literal(part);
            }
        }
    }

    fn number(&mut self, number: Decimal, field: u8) {
        self.piece.template.extend([op::NUMBER, field]);
        self.piece.numbers.push(number);
    }

    /// Adds text, with its long decimals as numbers. The key before one chooses its field.
    ///
    /// It only finds where one may stand, outward from its point. [`Decimal`] says whether it is one.
    fn free_text(&mut self, text: &[u8]) {
        let (mut done, mut key) = (0, 0);
        for point in memchr::memchr_iter(b'.', text).filter(|_| text.len() > LEAST_DECIMALS) {
            let digits =
                |from: usize| text[from..].iter().take_while(|b| b.is_ascii_digit()).count();
            if point < done || digits(point + 1) < LEAST_DECIMALS {
                continue;
            }
            let start =
                point - text[done..point].iter().rev().take_while(|b| b.is_ascii_digit()).count();
            let mut end = point + 1 + digits(point + 1);
            if let [b'e' | b'E', next, ..] = text[end..] {
                let exponent = end + 1 + usize::from(matches!(next, b'+' | b'-'));
                end = if digits(exponent) > 0 { exponent + digits(exponent) } else { end };
            }
            let Some(number) = Decimal::parse(&text[start..end]) else { continue };
            let letters =
                text[done..start].iter().rev().take(12).filter(|b| b.is_ascii_alphabetic());
            key = match letters.fold(0, |key, &letter| mix(key, letter.into())) {
                0 => key + 1,
                own => own >> 8,
            };
            self.literal(&text[done..start]);
            self.number(number, KEYED + (key % u64::from(u8::MAX - KEYED)) as u8);
            done = end;
        }
        self.literal(&text[done..]);
    }

    fn literal(&mut self, mut text: &[u8]) {
        while let Some(&byte) = text.split_off_first() {
            let blank =
                text.first().copied().filter(|&blank| byte == b'\n' && b" \t".contains(&blank));
            let run =
                blank.map_or(0, |blank| text.iter().take_while(|&&byte| byte == blank).count());
            let indent = run.min(self.indent + MOST_INDENT_CHANGE);
            match blank {
                Some(blank) if indent + MOST_INDENT_CHANGE >= self.indent => {
                    self.piece.template.extend([
                        op::INDENT,
                        blank,
                        (op::SAME_INDENT + indent - self.indent) as u8,
                    ]);
                    (self.indent, text) = (indent, &text[indent..]);
                }
                _ if byte <= op::ESCAPE => self.piece.template.extend([op::ESCAPE, byte + 1]),
                _ => self.piece.template.push(byte),
            }
        }
    }
}
