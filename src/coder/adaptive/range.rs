//! The range coder that the adaptive models drive (SPEC.md §6, "The range decoder").

use alloc::vec::Vec;
use core::hint::select_unpredictable as select;
#[cfg(feature = "archive")]
use core::ops::Range;

use crate::coder::carry::carry;

/// Between steps the range is at least 2^`FLOOR`.
const FLOOR: u32 = 56;

/// Probabilities are in units of 2^−`PRECISION`.
pub(crate) const PRECISION: u32 = 12;

/// Either direction of the coder, so that a model is written once for both.
///
/// Beneath this and `ShareCoder` is one set of steps for a symbol that has some of a total of shares:
/// [`Encoder::put`], and [`Decoder::share`] with [`Decoder::get`]. The tables of dictionaries call those
/// themselves, since they search by symbol in one direction and by share in the other.
///
/// Each step takes the value to write and returns the value coded. A decoder ignores what it is
/// given, so anything will do there.
pub(crate) trait Coder {
    /// Lets a model skip the work that only the other direction needs.
    const ENCODES: bool;

    /// A bit that is 1 with probability `one`, which is neither 0 nor certain.
    fn bit(&mut self, one: u32, bit: bool) -> bool;

    /// One of `total` equally likely values. `total` is at most 2⁴⁰.
    fn uniform(&mut self, total: u64, value: u64) -> u64;

    /// One of 16 symbols, each with its share of `total`.
    #[cfg(feature = "archive")]
    fn symbol(&mut self, shares: &[u16; 16], total: u32, symbol: usize) -> usize;

    /// Whether a decoder has met what no encoder writes. Its values are then in range but void.
    fn failed(&self) -> bool;
}

/// A [`ShareCoder`] has 2^`SHARE_BITS` shares in all.
#[cfg(feature = "archive")]
pub(crate) const SHARE_BITS: u32 = 15;

/// A coder for a model that keeps its shares summed up, and so finds its symbol itself.
#[cfg(feature = "archive")]
pub(crate) trait ShareCoder: Coder {
    /// The share that a decoder's bytes point to.
    fn target(&mut self) -> u32;

    /// Codes the symbol that has these shares. In a decoder they hold the target.
    fn take_shares(&mut self, shares: Range<u32>);

    /// Codes the symbol that has these shares, if it is the one: an encoder is told, and a decoder
    /// finds out with no division. It is the quicker way for a symbol that is likely.
    fn try_shares(&mut self, shares: Range<u32>, is_given: bool) -> bool;
}

/// The bits, in whole bytes, that bring a range back to 2^`FLOOR` or more.
#[inline]
fn lacking_bits(range: u64) -> u32 {
    range.leading_zeros() / 8 * 8
}

/// A point to which an [`Encoder`] can go back.
pub(crate) struct Mark {
    /// The bytes that no carry can reach, and those after them.
    settled: usize,
    unsettled: Vec<u8>,
    low: u64,
    range: u64,
}

pub(crate) struct Encoder {
    bytes: Vec<u8>,
    low: u64,
    range: u64,
}

impl Encoder {
    pub fn new() -> Self {
        Self::with_capacity(0)
    }

    pub fn with_capacity(bytes: usize) -> Self {
        Self { bytes: Vec::with_capacity(bytes), low: 0, range: u64::MAX }
    }

    #[inline]
    fn narrow(&mut self, start: u64, size: u64) {
        let overflow;
        (self.low, overflow) = self.low.overflowing_add(start);
        if overflow {
            carry(&mut self.bytes);
        }
        self.range = size;
        while self.range >> FLOOR == 0 {
            self.bytes.push((self.low >> FLOOR) as u8);
            (self.low, self.range) = (self.low << 8, self.range << 8);
        }
    }

    /// Like `narrow`, with no branch on the data. That is quicker after a step that costs much.
    #[inline]
    fn narrow_far(&mut self, start: u64, size: u64) {
        let (low, mut overflow) = self.low.overflowing_add(start);
        if let Some((last, earlier)) = self.bytes.split_last_mut() {
            (*last, overflow) = last.overflowing_add(overflow.into());
            if overflow {
                carry(earlier);
            }
        }
        let (len, shift) = (self.bytes.len(), lacking_bits(size));
        self.bytes.extend_from_slice(&low.to_be_bytes());
        self.bytes.truncate(len + shift as usize / 8);
        (self.low, self.range) = (low << shift, size << shift);
    }

    /// One more byte, with 0s after it, lands in any range of 2^`FLOOR`. No step needs no byte.
    pub fn finish(mut self) -> Vec<u8> {
        if self.range != u64::MAX {
            self.narrow((1 << FLOOR) - 1, 1 << (FLOOR - 1));
        }
        self.bytes
    }

    /// Ends with bytes that land in the range whatever follows them. So no code that is sealed is
    /// the start of another, and a cut always shows.
    pub fn seal(mut self) -> Vec<u8> {
        let (rise, len) = seal(self.low, self.range);
        self.narrow(rise, self.range);
        self.bytes.extend_from_slice(&self.low.to_be_bytes()[..len]);
        self.bytes
    }

    pub fn mark(&self) -> Mark {
        let settled = self.bytes.iter().rposition(|&byte| byte != u8::MAX).unwrap_or(0);
        Mark { settled, unsettled: self.bytes[settled..].into(), low: self.low, range: self.range }
    }

    /// Forgets all that has been coded since the mark.
    pub fn rewind(&mut self, mark: Mark) {
        self.bytes.truncate(mark.settled);
        self.bytes.extend(mark.unsettled);
        (self.low, self.range) = (mark.low, mark.range);
    }

    /// The length of what [`seal`](Self::seal) would give.
    pub fn sealed_len(&self) -> usize {
        self.bytes.len() + seal(self.low, self.range).1
    }

    /// Codes the symbol that has these of `total` shares.
    #[inline]
    pub fn put(&mut self, start: u32, size: u32, total: u32) {
        let unit = self.range / u64::from(total);
        self.narrow(unit * u64::from(start), unit * u64::from(size));
    }
}

/// How far above `low` a sealed code lies, and how many of its bytes are written.
fn seal(low: u64, range: u64) -> (u64, usize) {
    let rise = |cell: u64| low.wrapping_neg() % cell;
    let one_byte = 1 << FLOOR;
    if rise(one_byte) + one_byte <= range { (rise(one_byte), 1) } else { (rise(one_byte >> 8), 2) }
}

impl Coder for Encoder {
    const ENCODES: bool = true;

    #[inline]
    fn bit(&mut self, one: u32, bit: bool) -> bool {
        let split = (self.range >> PRECISION) * u64::from(one);
        self.narrow(select(bit, 0, split), select(bit, split, self.range - split));
        bit
    }

    #[inline]
    fn uniform(&mut self, total: u64, value: u64) -> u64 {
        let unit = self.range / total;
        self.narrow_far(unit * value, unit);
        value
    }

    #[cfg(feature = "archive")]
    #[inline]
    fn symbol(&mut self, shares: &[u16; 16], total: u32, symbol: usize) -> usize {
        let below = |(at, &share): (u16, &u16)| u32::from(share * u16::from(at < symbol as u16));
        let (unit, start) =
            (self.range / u64::from(total), (0..16).zip(shares).map(below).sum::<u32>());
        self.narrow_far(unit * u64::from(start), unit * u64::from(shares[symbol]));
        symbol
    }

    fn failed(&self) -> bool {
        false
    }
}

#[cfg(feature = "archive")]
impl ShareCoder for Encoder {
    fn target(&mut self) -> u32 {
        0
    }

    #[inline]
    fn take_shares(&mut self, shares: Range<u32>) {
        let unit = self.range >> SHARE_BITS;
        self.narrow_far(
            unit * u64::from(shares.start),
            unit * u64::from(shares.end - shares.start),
        );
    }

    #[inline]
    fn try_shares(&mut self, shares: Range<u32>, is_given: bool) -> bool {
        if is_given {
            self.put(shares.start, shares.end - shares.start, 1 << SHARE_BITS);
        }
        is_given
    }
}

pub(crate) struct Decoder<'a> {
    bytes: &'a [u8],
    /// The last eight bytes, or all of fewer, as a big-endian number.
    last_bytes: u64,
    /// The bytes that have entered `offset`, counting the 0s past the end.
    taken: usize,
    /// From the low end of the interval. Below `range` unless `stray`.
    offset: u64,
    range: u64,
    stray: bool,
}

impl<'a> Decoder<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        let last_bytes = match bytes.last_chunk() {
            Some(&last) => u64::from_be_bytes(last),
            None => bytes.iter().fold(0, |high, &byte| high << 8 | u64::from(byte)),
        };
        let mut decoder =
            Self { bytes, last_bytes, taken: 0, offset: 0, range: u64::MAX, stray: false };
        (decoder.offset, decoder.taken) = (decoder.upcoming(), 8);
        decoder.stray = decoder.offset == u64::MAX;
        decoder
    }

    #[inline]
    fn take(&mut self) {
        self.offset = self.offset << 8 | self.bytes.get(self.taken).map_or(0, |&b| u64::from(b));
        self.taken += 1;
    }

    #[inline]
    fn narrow(&mut self, start: u64, size: u64) {
        (self.offset, self.range) = (self.offset - start, size);
        while self.range >> FLOOR == 0 {
            self.range <<= 8;
            self.take();
        }
    }

    /// Like `narrow`, with no branch on the data. That is quicker after a step that costs much.
    #[inline]
    fn narrow_far(&mut self, start: u64, size: u64) {
        let shift = lacking_bits(size | 1);
        let entering = self.upcoming() >> 1 >> (u64::BITS - 1 - shift);
        (self.offset, self.range) = ((self.offset - start) << shift | entering, size << shift);
        self.taken += shift as usize / 8;
    }

    /// The next eight bytes, with 0s past the end.
    #[inline(always)]
    fn upcoming(&self) -> u64 {
        match self.bytes.get(self.taken..).and_then(<[u8]>::first_chunk) {
            Some(&next) => u64::from_be_bytes(next),
            None => {
                let missing = (self.taken + 8 - self.bytes.len()).min(8) as u32;
                self.last_bytes.unbounded_shl(8 * missing)
            }
        }
    }

    /// Whether the bytes are exactly those that an encoder writes for the steps taken.
    pub fn is_finished(&self) -> bool {
        let len = if self.range == u64::MAX { 0 } else { self.taken - 7 };
        !self.stray && self.bytes.len() == len && self.offset >> FLOOR == 0
    }

    /// Whether the bytes are exactly those that [`Encoder::seal`] writes for the steps taken.
    pub fn is_sealed(&self) -> bool {
        let Some(last) = self.bytes.get(self.taken - 8..) else { return false };
        let window = (0..8).fold(0, |high, at| high << 8 | last.get(at).map_or(0, |&b| b.into()));
        let low = u64::wrapping_sub(window, self.offset);
        !self.stray && seal(low, self.range) == (self.offset, last.len())
    }

    /// The bytes that the steps so far have taken, and the range that is left of 2⁶⁴ after those.
    pub fn progress(&self) -> (usize, u64) {
        (self.taken - 8, self.range)
    }

    /// Whether the steps taken depend on bytes past the end, as they do if a sealed code is cut.
    pub fn is_cut(&self) -> bool {
        match self.taken.saturating_sub(self.bytes.len()) {
            0 => false,
            missing @ 1..8 => self.offset.saturating_add(1 << (8 * missing)) > self.range,
            _ => true,
        }
    }

    /// Decodes the symbol that has these of `total` shares, if it is the one. With a constant `total`
    /// that takes no division.
    #[inline]
    pub fn try_get(&mut self, start: u32, size: u32, total: u32) -> bool {
        let unit = self.range / u64::from(total);
        let (start, size) = (unit * u64::from(start), unit * u64::from(size));
        let is_inside = self.offset.wrapping_sub(start) < size;
        if is_inside {
            self.narrow(start, size);
        }
        is_inside
    }

    /// Which of `total` shares the bytes point to.
    #[inline(always)]
    pub fn share(&mut self, total: u32) -> u32 {
        let share = self.offset / (self.range / u64::from(total));
        if share >= total.into() {
            self.stray = true;
            return total - 1;
        }
        share as u32
    }

    /// Decodes the symbol that has these of `total` shares, among which is the [`share`](Self::share).
    #[inline(always)]
    pub fn get(&mut self, start: u32, size: u32, total: u32) {
        let unit = self.range / u64::from(total);
        self.narrow_far(unit * u64::from(start), unit * u64::from(size));
    }
}

impl Coder for Decoder<'_> {
    const ENCODES: bool = false;

    #[inline]
    fn bit(&mut self, one: u32, _: bool) -> bool {
        let split = (self.range >> PRECISION) * u64::from(one);
        let bit = self.offset < split;
        self.narrow(select(bit, 0, split), select(bit, split, self.range - split));
        bit
    }

    #[inline]
    fn uniform(&mut self, total: u64, _: u64) -> u64 {
        let unit = self.range / total;
        self.stray |= self.offset / unit >= total;
        let value = (self.offset / unit).min(total - 1);
        self.narrow_far(unit * value, unit);
        value
    }

    #[cfg(feature = "archive")]
    #[inline]
    fn symbol(&mut self, shares: &[u16; 16], total: u32, _: usize) -> usize {
        let unit = self.range / u64::from(total);
        self.stray |= self.offset / unit >= total.into();
        let target = (self.offset / unit).min(u64::from(total) - 1) as u32;
        let (mut symbol, mut start, mut end) = (0, 0, 0);
        for &share in shares {
            end += u32::from(share);
            (symbol, start) =
                (symbol + usize::from(end <= target), select(end <= target, end, start));
        }
        self.narrow_far(unit * u64::from(start), unit * u64::from(shares[symbol]));
        symbol
    }

    #[inline]
    fn failed(&self) -> bool {
        self.stray || self.taken > self.bytes.len() + 8
    }
}

#[cfg(feature = "archive")]
impl ShareCoder for Decoder<'_> {
    #[inline]
    fn target(&mut self) -> u32 {
        self.share(1 << SHARE_BITS)
    }

    #[inline]
    fn take_shares(&mut self, shares: Range<u32>) {
        self.get(shares.start, shares.end - shares.start, 1 << SHARE_BITS);
    }

    #[inline]
    fn try_shares(&mut self, shares: Range<u32>, _: bool) -> bool {
        self.try_get(shares.start, shares.end - shares.start, 1 << SHARE_BITS)
    }
}
