//! §6, "The range decoder". Here and in all that is built on it, `None` means that it fails.

use super::notation::require;

pub struct RangeDecoder<'a> {
    bytes: &'a [u8],
    /// How many bytes were read, those past the end included.
    read: usize,
    range: u64,
    offset: u64,
    has_decoded: bool,
}

impl<'a> RangeDecoder<'a> {
    pub fn start(bytes: &'a [u8]) -> Option<Self> {
        let mut this = Self { bytes, read: 0, range: u64::MAX, offset: 0, has_decoded: false };
        for _ in 0..8 {
            this.shift_in()?;
        }
        require(this.offset != this.range)?;
        Some(this)
    }

    fn shift_in(&mut self) -> Option<()> {
        let byte = self.bytes.get(self.read).copied().unwrap_or(0);
        self.offset = (self.offset << 8) | u64::from(byte);
        self.read += 1;
        require(self.read <= self.bytes.len() + 8)
    }

    fn narrow(&mut self, start: u64, size: u64) -> Option<()> {
        self.has_decoded = true;
        self.offset -= start;
        self.range = size;
        while self.range < 1 << 56 {
            self.range <<= 8;
            self.shift_in()?;
        }
        Some(())
    }

    /// A bit that is 1 with probability `one` / 4096, where 0 < `one` < 4096.
    pub fn bit(&mut self, one: u64) -> Option<bool> {
        let split = (self.range >> 12) * one;
        let bit = self.offset < split;
        if bit {
            self.narrow(0, split)?;
        } else {
            self.narrow(split, self.range - split)?;
        }
        Some(bit)
    }

    /// A place in a list of shares.
    pub fn choose(&mut self, shares: &[u64]) -> Option<usize> {
        let unit = self.range / shares.iter().sum::<u64>();
        let target = self.offset / unit;
        let mut before = 0;
        for (i, &share) in shares.iter().enumerate() {
            if before + share > target {
                self.narrow(unit * before, unit * share)?;
                return Some(i);
            }
            before += share;
        }
        None
    }

    /// `choose` from `total` shares of 1, where 0 < `total` ≤ 2⁵⁶.
    pub fn uniform(&mut self, total: u64) -> Option<u64> {
        let unit = self.range / total;
        let target = self.offset / unit;
        require(target < total)?;
        self.narrow(unit * target, unit)?;
        Some(target)
    }

    pub fn end(&self) -> Option<()> {
        if self.has_decoded {
            require(self.offset < 1 << 56 && self.read == self.bytes.len() + 7)
        } else {
            require(self.bytes.is_empty())
        }
    }

    /// The bytes that were read past the end, or 0 if some are left.
    fn missing(&self) -> usize {
        self.read.saturating_sub(self.bytes.len())
    }

    /// Whether a row is truncated, by the test of §12, "A row".
    pub fn is_cut(&self) -> bool {
        match self.missing() {
            0 => false,
            8.. => true,
            missing => u128::from(self.offset) + (1 << (8 * missing)) > u128::from(self.range),
        }
    }

    /// What a row has in place of `end` (§12, "A row").
    pub fn sealed_end(&self) -> Option<()> {
        require(!self.is_cut())?;
        let last_read = std::array::from_fn(|i| *self.bytes.get(self.read - 8 + i).unwrap_or(&0));
        let rise = self.offset.wrapping_sub(u64::from_be_bytes(last_read));
        if rise % (1 << 56) + (1 << 56) <= self.range {
            require(self.missing() == 7 && self.offset == rise % (1 << 56))
        } else {
            require(self.missing() == 6 && self.offset == rise % (1 << 48))
        }
    }
}
