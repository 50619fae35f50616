//! The two prefix codes of a key, high bit first.

use alloc::vec::Vec;

use crate::error::{Error, ErrorKind, Result};

/// The length of the short codes of a digit below `radix`, and how many digits have one.
fn short_codes(radix: u32) -> (u32, u64) {
    (radix.ilog2(), (2 << radix.ilog2()) - u64::from(radix))
}

pub(super) struct Writer {
    bytes: Vec<u8>,
    /// The last `held` bits are not yet in `bytes`.
    window: u64,
    held: u32,
}

impl Writer {
    /// A writer that goes on after `bytes`.
    pub fn new(bytes: Vec<u8>) -> Self {
        Self { bytes, window: 0, held: 0 }
    }

    fn put(&mut self, value: u64, len: u32) {
        (self.window, self.held) = (self.window << len | value, self.held + len);
        while self.held >= 8 {
            self.held -= 8;
            self.bytes.push((self.window >> self.held) as u8);
        }
    }

    /// The truncated binary code.
    pub fn digit(&mut self, digit: u32, radix: u32) {
        let (digit, (len, short)) = (u64::from(digit), short_codes(radix));
        let is_long = digit >= short;
        self.put(digit + if is_long { short } else { 0 }, len + u32::from(is_long));
    }

    /// Elias's gamma code of a number from 1 on.
    pub fn gamma(&mut self, number: u32) {
        self.put(0, number.ilog2());
        self.put(number.into(), number.ilog2() + 1);
    }

    pub fn finish(mut self) -> Vec<u8> {
        self.put(0, (8 - self.held) % 8);
        self.bytes
    }
}

pub(super) struct Reader<'a> {
    bytes: &'a [u8],
    /// The bytes taken, whose last `held` bits are still unread.
    taken: usize,
    window: u64,
    held: u32,
}

impl<'a> Reader<'a> {
    /// A reader of the bits after the first `taken` bytes.
    pub fn new(bytes: &'a [u8], taken: usize) -> Self {
        Self { bytes, taken, window: 0, held: 0 }
    }

    /// Fails unless `bits` more bits are there.
    pub fn check_left(&self, bits: u64) -> Result<()> {
        let needed = self.taken as u64 + bits.saturating_sub(self.held.into()).div_ceil(8);
        match self.bytes.len() as u64 {
            found if found < needed => Err(ErrorKind::Truncated { needed, found }.into()),
            _ => Ok(()),
        }
    }

    #[inline]
    fn get(&mut self, len: u32) -> Result<u64> {
        self.check_left(len.into())?;
        while self.held < len {
            self.window = self.window << 8 | u64::from(self.bytes[self.taken]);
            (self.taken, self.held) = (self.taken + 1, self.held + 8);
        }
        self.held -= len;
        Ok(self.window >> self.held & ((1 << len) - 1))
    }

    pub fn digit(&mut self, radix: u32) -> Result<u32> {
        let (len, short) = short_codes(radix);
        let start = self.get(len)?;
        Ok(if start < short { start } else { 2 * start + self.get(1)? - short } as u32)
    }

    pub fn gamma(&mut self) -> Result<u32> {
        for len in 0..u32::BITS {
            if self.get(1)? == 1 {
                return Ok(1 << len | self.get(len)? as u32);
            }
        }
        Err(Error::non_canonical("a run of taxa has more than 32 bits"))
    }

    pub fn finish(mut self) -> Result<()> {
        if self.get(self.held)? != 0 || self.taken < self.bytes.len() {
            return Err(Error::non_canonical("something follows the end of the key"));
        }
        Ok(())
    }
}
