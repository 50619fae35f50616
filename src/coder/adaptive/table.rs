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
///
/// Learning rounds down, so the learned shares can reach 0, which makes a long run of symbol 0
/// nearly free.
#[derive(Clone, Copy)]
pub(crate) struct Starts([i16; SYMBOLS]);

impl Default for Starts {
    fn default() -> Self {
        Self(GREATER.map(|greater| greater << (SHARE_BITS - SYMBOLS.ilog2())))
    }
}

impl Starts {
    #[inline(always)]
    pub fn mean(&self, other: &Self) -> Self {
        let mut means = self.0;
        for (mean, &start) in means.iter_mut().zip(&other.0) {
            *mean += (start - *mean) >> 1;
        }
        Self(means)
    }

    /// Codes a symbol, and learns nothing.
    #[inline(always)]
    pub fn choose<C: ShareCoder>(&self, coder: &mut C, given: usize) -> usize {
        let mut symbol = given;
        if !C::ENCODES {
            let target = coder.target() as i16;
            // Signs add up in vector registers, where comparisons would become a slow count of bits.
            let is_above = |&start: &i16| target.wrapping_sub(start) as u16 >> SHARE_BITS;
            symbol = self.0.iter().map(is_above).sum::<u16>().into();
        }
        coder.take_shares(self.shares(symbol));
        symbol
    }

    /// The same, and quicker if the symbol is the `likely` one. The processor then runs ahead on
    /// that guess, and does not wait for the coder.
    #[inline(always)]
    pub fn choose_likely(&self, coder: &mut impl ShareCoder, likely: usize, given: usize) -> usize {
        match coder.try_shares(self.shares(likely), given == likely) {
            true => likely,
            false => self.choose(coder, given),
        }
    }

    /// Learns from a symbol. `count` is that of the symbols before it, up to [`SETTLED`].
    #[inline(always)]
    pub fn learn(&mut self, count: &mut u8, symbol: usize) {
        let (rate, sure) = (i32::from(RATES[usize::from(*count)]), &SURE[symbol % SYMBOLS]);
        let mut starts = self.0;
        for (start, sure) in starts.iter_mut().zip(sure) {
            *start += ((i32::from(sure - *start) * rate) >> 16) as i16;
        }
        self.0 = starts;
        *count += u8::from(*count < SETTLED);
    }

    #[inline(always)]
    fn shares(&self, symbol: usize) -> Range<u32> {
        let start = |symbol: usize| u32::from(self.0[symbol % SYMBOLS] as u16);
        let end = select_unpredictable(symbol == 0, 1 << SHARE_BITS, start(symbol.wrapping_sub(1)));
        start(symbol)..end
    }
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Table {
    starts: Starts,
    count: u8,
    /// The last symbol. It changes no bit, and only tells which to try first.
    last: u8,
}

impl Table {
    /// Codes a symbol, and learns from it.
    #[inline(always)]
    pub fn code(&mut self, coder: &mut impl ShareCoder, given: usize) -> usize {
        let symbol = self.starts.choose(coder, given);
        self.starts.learn(&mut self.count, symbol);
        symbol
    }

    /// The same, and quicker where a symbol mostly repeats the last.
    #[inline(always)]
    pub fn code_steady(&mut self, coder: &mut impl ShareCoder, given: usize) -> usize {
        let symbol = self.starts.choose_likely(coder, self.last.into(), given);
        self.starts.learn(&mut self.count, symbol);
        self.last = symbol as u8;
        symbol
    }
}
