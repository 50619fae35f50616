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

/// For each symbol, the tails of a table that is sure of it.
static SURE: [[i16; SYMBOLS]; SYMBOLS] = {
    let (mut sure, mut at) = ([[0; SYMBOLS]; SYMBOLS], 0);
    while at < SYMBOLS * SYMBOLS {
        let (symbol, lane) = (at / SYMBOLS, at % SYMBOLS);
        sure[symbol][lane] = if lane < symbol { LEARNED } else { 0 };
        at += 1;
    }
    sure
};

/// For each symbol, how many are greater.
const GREATER: [i16; SYMBOLS] = [15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0];

#[derive(Clone, Copy)]
pub(crate) struct Table {
    /// For each symbol, the learned shares of the greater ones. They never rise from lane to lane.
    /// Rounding down lets them reach 0, which makes a long run of symbol 0 nearly free.
    tails: [i16; SYMBOLS],
    count: u8,
    /// The last symbol. It changes no bit, and only tells which to try first.
    last: u8,
}

impl Default for Table {
    fn default() -> Self {
        let tails = GREATER.map(|greater| greater * (LEARNED / SYMBOLS as i16));
        Self { tails, count: 0, last: 0 }
    }
}

impl Table {
    /// Codes a symbol, and learns from it.
    #[inline(always)]
    pub fn code(&mut self, coder: &mut impl ShareCoder, given: usize) -> usize {
        let symbol = choose(coder, &self.tails, given);
        self.learn(symbol);
        symbol
    }

    /// The same, and quicker where a symbol mostly repeats the last. The processor then runs ahead
    /// on that guess, and does not wait for the coder.
    #[inline(always)]
    pub fn code_steady(&mut self, coder: &mut impl ShareCoder, given: usize) -> usize {
        let last = usize::from(self.last);
        if coder.try_shares(shares(&self.tails, last), given == last) {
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
            self.tails = other.tails;
        } else if other.count == 0 {
            other.tails = self.tails;
        }
        let mut means = self.tails;
        for (mean, &tail) in means.iter_mut().zip(&other.tails) {
            *mean = ((*mean as u16 + tail as u16) / 2) as i16;
        }
        let symbol = choose(coder, &means, given);
        self.learn(symbol);
        other.learn(symbol);
        symbol
    }

    #[inline(always)]
    fn learn(&mut self, symbol: usize) {
        let (rate, sure) = (i32::from(RATES[usize::from(self.count)]), &SURE[symbol % SYMBOLS]);
        let mut tails = self.tails;
        for (tail, sure) in tails.iter_mut().zip(sure) {
            *tail += ((i32::from(sure - *tail) * rate) >> 16) as i16;
        }
        self.tails = tails;
        self.count += u8::from(self.count < SETTLED);
    }
}

/// A symbol's shares. The greatest symbol has the lowest.
#[inline(always)]
fn shares(tails: &[i16; SYMBOLS], symbol: usize) -> Range<u32> {
    let start = |symbol: usize| {
        let lane = symbol % SYMBOLS;
        tails[lane] as u32 + (SYMBOLS - 1 - lane) as u32
    };
    start(symbol)..select_unpredictable(symbol == 0, 1 << SHARE_BITS, start(symbol.wrapping_sub(1)))
}

#[inline(always)]
fn choose<C: ShareCoder>(coder: &mut C, tails: &[i16; SYMBOLS], given: usize) -> usize {
    let mut symbol = given;
    if !C::ENCODES {
        let target = coder.target() as i16;
        let is_above = |lane: usize| u16::from(tails[lane] + GREATER[lane] > target);
        symbol = (0..SYMBOLS).map(is_above).sum::<u16>().into();
    }
    coder.take_shares(shares(tails, symbol));
    symbol
}
