//! A growable string of bits on `u64` limbs.

use alloc::vec::Vec;

/// Bit `i` is bit `i % 64` of limb `i / 64`. There is no spare limb, and unused bits are 0.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Bits {
    limbs: Vec<u64>,
    len: usize,
}

impl Bits {
    pub fn with_capacity(bits: usize) -> Self {
        Self { limbs: Vec::with_capacity(bits.div_ceil(64)), len: 0 }
    }

    pub fn zeros(len: usize) -> Self {
        Self { limbs: alloc::vec![0; len.div_ceil(64)], len }
    }

    /// `None` unless there are just enough limbs, and their unused bits are 0.
    pub fn from_limbs(limbs: Vec<u64>, len: usize) -> Option<Self> {
        let bits = Self { limbs, len };
        (bits.limbs.len() == len.div_ceil(64) && bits.window(len) == 0).then_some(bits)
    }

    /// Gives back the room that growing left over, unless it is too little to be worth the call.
    #[inline]
    pub fn release_spare_room(&mut self) {
        const SPARE_LIMBS: usize = 8;
        if self.limbs.capacity() - self.limbs.len() > SPARE_LIMBS {
            self.limbs.shrink_to_fit();
        }
    }

    pub fn len(&self) -> usize {
        self.len
    }

    pub fn limbs(&self) -> &[u64] {
        &self.limbs
    }

    /// Bits past the end read as 0.
    #[inline]
    pub fn get(&self, at: usize) -> bool {
        self.limbs.get(at / 64).is_some_and(|limb| limb >> (at % 64) & 1 == 1)
    }

    /// Turns bit `at` on if `bit` is true.
    #[inline]
    pub fn or(&mut self, at: usize, bit: bool) {
        self.limbs[at / 64] |= u64::from(bit) << (at % 64);
    }

    /// Flips bit `at` if `bit` is true.
    #[inline]
    pub fn xor(&mut self, at: usize, bit: bool) {
        self.limbs[at / 64] ^= u64::from(bit) << (at % 64);
    }

    /// The place of the first 0 from `at` on.
    #[inline]
    pub fn next_zero(&self, mut at: usize) -> usize {
        loop {
            let ones = self.window(at).trailing_ones();
            at += ones as usize;
            if ones < u64::BITS {
                return at;
            }
        }
    }

    /// ORs `value` in from bit `at` on. Its 1s must fall inside the string.
    #[inline]
    pub fn or_bits(&mut self, at: usize, value: u64) {
        let wide = u128::from(value) << (at % 64);
        self.limbs[at / 64] |= wide as u64;
        if let Some(next) = self.limbs.get_mut(at / 64 + 1) {
            *next |= (wide >> 64) as u64;
        }
    }

    /// The 64 bits from `at` on, the first in the lowest place.
    #[inline]
    pub fn window(&self, at: usize) -> u64 {
        let limb = |index: usize| u128::from(self.limbs.get(index).copied().unwrap_or(0));
        ((limb(at / 64 + 1) << 64 | limb(at / 64)) >> (at % 64)) as u64
    }

    #[inline]
    pub fn push(&mut self, bit: bool) {
        if self.len.is_multiple_of(64) {
            self.limbs.push(0);
        }
        self.or(self.len, bit);
        self.len += 1;
    }

    /// Appends a 1, and then `zeros` 0s.
    #[inline]
    pub fn push_run(&mut self, zeros: usize) {
        let at = self.len;
        self.len += 1 + zeros;
        while 64 * self.limbs.len() < self.len {
            self.limbs.push(0);
        }
        self.or(at, true);
    }

    pub fn append(&mut self, other: &Self) {
        let start = self.len;
        self.len += other.len;
        self.limbs.resize(self.len.div_ceil(64), 0);
        for (index, &limb) in other.limbs.iter().enumerate() {
            self.or_bits(start + 64 * index, limb);
        }
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = bool> + ExactSizeIterator {
        (0..self.len).map(|at| self.get(at))
    }
}

impl FromIterator<bool> for Bits {
    fn from_iter<I: IntoIterator<Item = bool>>(bits: I) -> Self {
        let mut all = Self::default();
        bits.into_iter().for_each(|bit| all.push(bit));
        all
    }
}
