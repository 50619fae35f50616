//! Predicts one of 16 symbols from how often each has come in one context (SPEC.md §9.1, "Tables").
//! Nothing is mixed, and each loop is over 16 lanes of 16 bits, so a symbol takes a few vector
//! instructions.

use core::hint::select_unpredictable;
use core::ops::Range;

use super::range::{SHARE_BITS, ShareCoder};

pub(crate) const SYMBOLS: usize = 16;
/// The shares that are learned. Each symbol has one more, so that none is impossible.
const LEARNED: i16 = ((1 << SHARE_BITS) - SYMBOLS as i32) as i16;
/// From this count on, a table learns at a steady rate.
const SETTLED: u8 = 125;

/// For each count, the share of the way that a table moves, in units of 2⁻¹⁶.
static RATES: [i16; 256] = {
    let (mut rates, mut count) = ([0; 256], 0);
    while count < rates.len() {
        rates[count] = ((1 << 16) / (count + 3)) as i16;
        count += 1;
    }
    rates
};

/// For each symbol, the starts of a table that is sure of it.
static SURE: [[i16; SYMBOLS]; SYMBOLS] = {
    let (mut sure, mut at) = ([[0; SYMBOLS]; SYMBOLS], 0);
    while at < SYMBOLS * SYMBOLS {
        let (symbol, lane) = (at / SYMBOLS, at % SYMBOLS);
        sure[symbol][lane] = GREATER[lane] + if lane < symbol { LEARNED } else { 0 };
        at += 1;
    }
    sure
};

/// For each symbol, how many are greater.
const GREATER: [i16; SYMBOLS] = [15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0];

/// Where the shares of each symbol start. The greatest symbol has the lowest, so these are the
/// specification's `tails`, plus [`GREATER`].
type Starts = [i16; SYMBOLS];

#[derive(Clone, Copy)]
pub(crate) struct Table {
    /// Learning rounds down, so the learned shares can reach 0, which makes a long run of symbol 0
    /// nearly free.
    starts: Starts,
    count: u8,
    /// The last symbol. It changes no bit, and only tells which to try first.
    last: u8,
}

impl Default for Table {
    fn default() -> Self {
        let starts = GREATER.map(|greater| greater << (SHARE_BITS - SYMBOLS.ilog2()));
        Self { starts, count: 0, last: 0 }
    }
}

impl Table {
    /// Codes a symbol, and learns from it.
    #[inline(always)]
    pub fn code(&mut self, coder: &mut impl ShareCoder, given: usize) -> usize {
        let symbol = choose(coder, &self.starts, given);
        self.learn(symbol);
        symbol
    }

    /// The same, and quicker where a symbol mostly repeats the last. The processor then runs ahead
    /// on that guess, and does not wait for the coder.
    #[inline(always)]
    pub fn code_steady(&mut self, coder: &mut impl ShareCoder, given: usize) -> usize {
        let last = usize::from(self.last);
        if coder.try_shares(shares(&self.starts, last), given == last) {
            self.learn(last);
            return last;
        }
        let symbol = self.code(coder, given);
        self.last = symbol as u8;
        symbol
    }

    /// Codes a symbol by the mean of two tables. One that has seen nothing first takes the other's
    /// shares.
    #[inline(always)]
    pub fn code_with(
        &mut self,
        other: &mut Self,
        coder: &mut impl ShareCoder,
        given: usize,
    ) -> usize {
        if self.count == 0 {
            self.starts = other.starts;
        } else if other.count == 0 {
            other.starts = self.starts;
        }
        let mut means = self.starts;
        for (mean, &start) in means.iter_mut().zip(&other.starts) {
            *mean = ((*mean as u16 + start as u16) / 2) as i16;
        }
        let symbol = choose(coder, &means, given);
        self.learn(symbol);
        other.learn(symbol);
        symbol
    }

    #[inline(always)]
    fn learn(&mut self, symbol: usize) {
        let (rate, sure) = (i32::from(RATES[usize::from(self.count)]), &SURE[symbol % SYMBOLS]);
        let mut starts = self.starts;
        for (start, sure) in starts.iter_mut().zip(sure) {
            *start += ((i32::from(sure - *start) * rate) >> 16) as i16;
        }
        self.starts = starts;
        self.count += u8::from(self.count < SETTLED);
    }
}

#[inline(always)]
fn shares(starts: &Starts, symbol: usize) -> Range<u32> {
    let start = |symbol: usize| u32::from(starts[symbol % SYMBOLS] as u16);
    start(symbol)..select_unpredictable(symbol == 0, 1 << SHARE_BITS, start(symbol.wrapping_sub(1)))
}

#[inline(always)]
fn choose<C: ShareCoder>(coder: &mut C, starts: &Starts, given: usize) -> usize {
    let mut symbol = given;
    if !C::ENCODES {
        let target = coder.target() as i16;
        symbol = starts.iter().map(|&start| u16::from(start > target)).sum::<u16>().into();
    }
    coder.take_shares(shares(starts, symbol));
    symbol
}
