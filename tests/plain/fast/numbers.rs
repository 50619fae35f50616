//! §9.1, "Numbers of the fast model".

use super::super::decimal::{Number, size, ten_to};
use super::super::notation::require;
use super::super::range::RangeDecoder;
use super::tables::{Table, Tables};
use std::collections::{BTreeMap, VecDeque};

/// A window whose center is at first `FIRST`.
struct Window<const FIRST: u64> {
    center: u64,
    table: Table,
}

impl<const FIRST: u64> Default for Window<FIRST> {
    fn default() -> Self {
        Window { center: FIRST, table: Table::default() }
    }
}

impl<const FIRST: u64> Window<FIRST> {
    fn near_center(&mut self, stream: &mut RangeDecoder) -> Option<u64> {
        let s = self.table.take(stream)? as u64;
        if s < 15 {
            return Some((self.center + 256 - 7 + s) % 256);
        }
        self.center = stream.uniform(256)?;
        Some(self.center)
    }
}

/// One role's state.
#[derive(Default)]
pub struct Numbers {
    way: usize,
    /// The last 2¹⁶ numbers, the latest first.
    earlier: VecDeque<Number>,
    magnitudes: Window<30>,
    forms: BTreeMap<u64, Window<8>>,
    ways: Tables<(bool, u8, usize)>,
    recency: Table,
    errors: Tables<i64>,
    first_digit: Tables<u64>,
    later_digit: Tables<(u64, u128)>,
}

impl Numbers {
    /// A number with this magnitude and the next form, and as yet no digits.
    fn form_for(&mut self, stream: &mut RangeDecoder, magnitude: u64) -> Option<Number> {
        let form = self.forms.entry(magnitude).or_default().near_center(stream)?;
        let x = Number { digits: 0, magnitude, form };
        (form < 224 && x.has_valid_form()).then_some(x)
    }

    fn back(&self, n: u64) -> Option<Number> {
        self.earlier.get(n as usize - 1).copied()
    }

    pub fn number(
        &mut self,
        stream: &mut RangeDecoder,
        trust: u8,
        guessed: Option<Number>,
        top: u128,
        expected: u128,
    ) -> Option<Number> {
        self.way = self.ways.at((expected > 0, trust, self.way)).take(stream)?;
        let x = match self.way {
            0 => guessed?,
            1 => self.back(1)?,
            2 => self.near_expected(stream, top, expected)?,
            3 => {
                let s = self.recency.take(stream)?;
                self.back((1 << s) + stream.uniform(1 << s)?)?
            }
            4 => self.form_for(stream, 0)?,
            5 => self.spelled(stream)?,
            _ => return None,
        };
        self.earlier.push_front(x);
        self.earlier.truncate(1 << 16);
        Some(x)
    }

    fn near_expected(
        &mut self,
        stream: &mut RangeDecoder,
        top: u128,
        expected: u128,
    ) -> Option<Number> {
        require(expected > 0)?;
        let x = self.form_for(stream, size(expected) as u64)?;
        let u = x.fixed_unit()?;
        let mut digits = expected.saturating_add(u / 2) / u;
        let len = self.errors.at((size(top) - x.unit()) % 32).take(stream)?;
        if len > 0 {
            let r = u128::from(stream.uniform(1 << len)?);
            let error = (1 << (len - 1)) + r / 2;
            digits = if r % 2 == 1 { digits.saturating_sub(error) } else { digits + error };
        }
        Some(x.with_digits(digits)).filter(|x| x.is_valid())
    }

    fn spelled(&mut self, stream: &mut RangeDecoder) -> Option<Number> {
        let magnitude = self.magnitudes.near_center(stream)?;
        require((1..=63).contains(&magnitude))?;
        let x = self.form_for(stream, magnitude)?;
        let mut digits = self.first_digit.at(magnitude).take(stream)? as u128;
        require((1..=9).contains(&digits))?;
        let mut left = x.count() - 1;
        while left > 0 {
            let (len, part) = if x.count() <= 3 {
                let part = self.later_digit.at((magnitude % 4, digits)).take(stream)?;
                require(part <= 9)?;
                (1, part as u64)
            } else {
                let len = left.min(12);
                (len, stream.uniform(ten_to(len) as u64)?)
            };
            digits = digits * ten_to(len) + u128::from(part);
            left -= len;
        }
        Some(x.with_digits(digits))
    }
}
