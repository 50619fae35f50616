//! Following the excess through a few bits, a byte at a time.

use core::hint::select_unpredictable as select;

/// 64 bits of a word, the first in the lowest place.
pub(crate) trait Limb: Copy {
    fn value(self) -> u64;
}

impl Limb for u64 {
    #[inline]
    fn value(self) -> u64 {
        self
    }
}

impl Limb for [u8; 8] {
    #[inline]
    fn value(self) -> u64 {
        u64::from_le_bytes(self)
    }
}

/// The least excess after any bit of a stretch, and after how many of its bits that is reached.
#[derive(Clone, Copy)]
pub(super) struct Low {
    pub excess: i64,
    pub count: u32,
}

impl Low {
    /// That of no bits.
    pub const NONE: Self = Self { excess: i64::MAX, count: 0 };

    /// That of two stretches together.
    #[inline]
    pub fn join(self, other: Self) -> Self {
        let excess = self.excess.min(other.excess);
        let share = |low: Self| select(low.excess == excess, low.count, 0);
        Self { excess, count: share(self) + share(other) }
    }
}

/// What each byte does to the excess, when its bits are passed in one direction.
pub(super) struct Direction {
    change: [i8; 256],
    least: [i8; 256],
    count: [u8; 256],
    /// The bits passed when the excess has first fallen by 1, by 2, and so on.
    falls_after: [[u8; 8]; 256],
}

/// From the lowest bit up.
pub(super) static FORWARD: Direction = Direction::new(false);
/// From the highest bit down, so that a 1 lowers the excess.
pub(super) static BACKWARD: Direction = Direction::new(true);

impl Direction {
    const fn new(is_backward: bool) -> Self {
        let mut table = Self {
            change: [0; 256],
            least: [i8::MAX; 256],
            count: [0; 256],
            falls_after: [[0; 8]; 256],
        };
        let mut byte = 0;
        while byte < 256 {
            let rises = if is_backward { !(byte as u8).reverse_bits() } else { byte as u8 };
            let (mut excess, mut passed) = (0i8, 0);
            while passed < 8 {
                excess += if rises >> passed & 1 == 1 { 1 } else { -1 };
                passed += 1;
                if excess < table.least[byte] {
                    (table.least[byte], table.count[byte]) = (excess, 0);
                    if excess < 0 {
                        table.falls_after[byte][(-excess - 1) as usize] = passed;
                    }
                }
                table.count[byte] += (excess == table.least[byte]) as u8;
            }
            table.change[byte] = excess;
            byte += 1;
        }
        table
    }

    /// The bits of `bytes` passed when the excess has fallen by `fall`, which is positive. If it
    /// never does, the error is what it has still to fall after them.
    #[inline(always)]
    pub fn fall(&self, bytes: [u8; 8], mut fall: i64) -> Result<usize, i64> {
        for (index, byte) in bytes.into_iter().map(usize::from).enumerate() {
            if fall + i64::from(self.least[byte]) <= 0 {
                let passed = self.falls_after[byte][(fall - 1) as usize % 8];
                return Ok(8 * index + usize::from(passed));
            }
            fall += i64::from(self.change[byte]);
        }
        Err(fall)
    }
}

/// Up to eight bits of a word.
#[derive(Clone, Copy)]
pub(super) struct Piece {
    /// The bits, filled up with 1s, which cannot make a new low.
    byte: u8,
    pub len: usize,
}

impl Piece {
    /// The lowest `len` of `bits`.
    #[inline]
    pub fn new(bits: u64, len: usize) -> Self {
        Self { byte: (bits | u64::MAX << len) as u8, len }
    }

    /// The low of the piece, if `excess` comes before it.
    #[inline]
    pub fn low(self, excess: i64) -> Low {
        let byte = usize::from(self.byte);
        Low { excess: excess + i64::from(FORWARD.least[byte]), count: FORWARD.count[byte].into() }
    }

    #[inline]
    pub fn change(self) -> i64 {
        i64::from(FORWARD.change[usize::from(self.byte)]) - (8 - self.len) as i64
    }

    /// Each bit as a piece of its own.
    pub fn bits(self) -> impl Iterator<Item = Self> {
        (0..self.len).map(move |bit| Self::new(u64::from(self.byte >> bit), 1))
    }
}

/// Whether the excess of a word of `bits` bits is first negative at its very end.
pub(crate) fn is_one_tree(limbs: &[u64], bits: usize) -> bool {
    let mut fall = 1;
    for (index, limb) in limbs.iter().enumerate() {
        match FORWARD.fall(limb.to_le_bytes(), fall) {
            Ok(passed) => return 64 * index + passed == bits,
            Err(rest) => fall = rest,
        }
    }
    false
}

/// The place of the 1 that has `rank` 1s below it. If there is none, some place up to 64.
#[inline]
pub(crate) fn nth_one(limb: u64, rank: usize) -> usize {
    const EACH_BYTE: u64 = 0x0101_0101_0101_0101;
    static IN_BYTE: [[u8; 8]; 256] = {
        let (mut places, mut byte) = ([[0; 8]; 256], 0);
        while byte < 256 {
            let (mut rest, mut rank) = (byte as u8, 0);
            while rest != 0 {
                places[byte][rank] = rest.trailing_zeros() as u8;
                (rest, rank) = (rest & (rest - 1), rank + 1);
            }
            byte += 1;
        }
        places
    };
    let rank = rank as u64 % 64;
    let pairs = limb - ((limb >> 1) & (0x55 * EACH_BYTE));
    let nibbles = (pairs & (0x33 * EACH_BYTE)) + ((pairs >> 2) & (0x33 * EACH_BYTE));
    // Byte k of `sums` counts the 1s up to its end. Its top bit in `passed` is on if they are too few.
    let sums = ((nibbles + (nibbles >> 4)) & (0x0f * EACH_BYTE)).wrapping_mul(EACH_BYTE);
    let passed = ((rank | 0x80) * EACH_BYTE - sums) & (0x80 * EACH_BYTE);
    let shift = (!passed & (0x80 * EACH_BYTE)).trailing_zeros() & 56;
    let in_byte = rank.wrapping_sub(sums << 8 >> shift) as usize % 8;
    shift as usize + usize::from(IN_BYTE[usize::from((limb >> shift) as u8)][in_byte])
}
