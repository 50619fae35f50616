//! The wide coder: a fixed-width range coder for exact odds, with 112 bits of range or more.

use alloc::vec::Vec;

use super::logarithm::POINT;
use super::window::{Sink, Source};

const TOP: u32 = 127;
const FLOOR: u32 = 112;

/// A bound, in fixed point, on the share of the interval that rounding loses in at most M steps
/// whose totals are at most M².
pub(super) fn loss(steps: u64) -> u128 {
    u128::from(steps).pow(3) >> (FLOOR - POINT)
}

pub(super) struct Encoder {
    sink: Sink,
    range: u128,
}

impl Encoder {
    pub fn new(width: u64) -> Self {
        Self { sink: Sink::new(TOP, width), range: 1 << TOP }
    }

    /// Narrows the interval to `size` of its `total` shares, from share `start` on.
    #[inline]
    pub fn put(&mut self, start: u64, size: u64, total: u64) {
        let unit = self.range / u128::from(total);
        self.sink.add(unit * u128::from(start));
        self.range = unit * u128::from(size);
        while self.range >> FLOOR == 0 {
            self.range <<= 16;
            self.sink.shift();
        }
    }

    pub fn finish(self, out: &mut Vec<u8>) {
        self.sink.finish(out);
    }
}

pub(super) struct Decoder<'a> {
    source: Source<'a>,
    range: u128,
}

impl<'a> Decoder<'a> {
    pub fn new(width: u64, bytes: &'a [u8]) -> Self {
        Self { source: Source::new(TOP, width, bytes), range: 1 << TOP }
    }

    /// One of `radix` equal shares. `None` in the gap that rounding leaves.
    #[inline]
    pub fn digit(&mut self, radix: u64) -> Option<u64> {
        let unit = self.range / u128::from(radix);
        let digit = (self.source.offset / unit) as u64;
        (digit < radix).then(|| self.narrow(unit, digit, 1))??;
        Some(digit)
    }

    /// Whether the string lies past the first `split` of `total` shares. `None` in the gap.
    #[inline]
    pub fn is_past(&mut self, split: u64, total: u64) -> Option<bool> {
        let unit = self.range / u128::from(total);
        let past = self.source.offset >= unit * u128::from(split);
        let (start, size) = if past { (split, total - split) } else { (0, split) };
        self.narrow(unit, start, size).map(|()| past)
    }

    #[inline]
    fn narrow(&mut self, unit: u128, start: u64, size: u64) -> Option<()> {
        self.source.offset -= unit * u128::from(start);
        self.range = unit * u128::from(size);
        if self.source.offset >= self.range {
            return None;
        }
        while self.range >> FLOOR == 0 {
            self.range <<= 16;
            self.source.shift();
        }
        Some(())
    }

    pub fn is_least(&self) -> bool {
        self.source.is_least()
    }
}
