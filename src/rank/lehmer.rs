//! Lehmer codes, which number permutations in lexicographic order, in n log n time.

use alloc::vec;
use alloc::vec::Vec;

/// Replaces each item of a permutation by the number of smaller items after it.
pub(crate) fn encode(mut items: Vec<u32>) -> Vec<u32> {
    let mut unused = Unused::new(items.len());
    items.iter_mut().for_each(|item| *item = unused.take_item(*item));
    items
}

/// The inverse of [`encode`].
pub(crate) fn decode(mut digits: Vec<u32>) -> Vec<u32> {
    let mut unused = Unused::new(digits.len());
    digits.iter_mut().for_each(|digit| *digit = unused.take_nth(*digit));
    digits
}

const FANOUT: usize = 16;

/// The items not yet taken: a bit each, under a 16-way tree of counts. The tree is shallow, and a
/// row of it is updated or searched in a few vector instructions.
struct Unused {
    limbs: Vec<u64>,
    /// From the bottom up. In each row, the unused items under the children before each child.
    levels: Vec<Vec<[i32; FANOUT]>>,
}

/// Row c has 1 for the children after c.
static AFTER: [[i32; FANOUT]; FANOUT] = {
    let mut rows = [[0; FANOUT]; FANOUT];
    let mut at = 0;
    while at < FANOUT * FANOUT {
        rows[at / FANOUT][at % FANOUT] = (at % FANOUT > at / FANOUT) as i32;
        at += 1;
    }
    rows
};

impl Unused {
    /// Items from n on are in the set too, but no rank below n reaches them.
    fn new(n: usize) -> Self {
        let mut levels = Vec::new();
        let mut span = 64;
        while span < n as u64 {
            let row = core::array::from_fn(|child| (child as u64 * span) as i32);
            span *= FANOUT as u64;
            levels.push(vec![row; (n as u64).div_ceil(span) as usize]);
        }
        Self { limbs: vec![u64::MAX; n.div_ceil(64)], levels }
    }

    fn take_item(&mut self, item: u32) -> u32 {
        let (mut at, bit) = (item as usize / 64, 1 << (item % 64));
        self.limbs[at] ^= bit;
        let mut smaller = (self.limbs[at] & (bit - 1)).count_ones();
        for level in &mut self.levels {
            smaller += take_child(&mut level[at / FANOUT], at % FANOUT);
            at /= FANOUT;
        }
        smaller
    }

    fn take_nth(&mut self, mut rank: u32) -> u32 {
        let mut at = 0;
        for level in self.levels.iter_mut().rev() {
            let row = &mut level[at];
            let reached: u32 = row.iter().map(|&before| u32::from(before <= rank as i32)).sum();
            let child = (reached as usize - 1) % FANOUT;
            rank -= take_child(row, child);
            at = at * FANOUT + child;
        }
        let bit = nth_one(self.limbs[at], rank);
        self.limbs[at] ^= 1 << bit;
        64 * at as u32 + bit
    }
}

/// Takes one item from under `child`, and returns the number under the children before it.
#[inline]
fn take_child(row: &mut [i32; FANOUT], child: usize) -> u32 {
    let before = row[child];
    row.iter_mut().zip(&AFTER[child]).for_each(|(count, after)| *count -= after);
    before as u32
}

/// The place of the 1 that has `rank` 1s below it.
fn nth_one(limb: u64, rank: u32) -> u32 {
    const BYTES: u64 = 0x0101_0101_0101_0101;
    // How many bytes of `sums`, which are below 128, are at most `rank`.
    let at_most = |sums: u64, rank: u64| {
        (((((rank * BYTES) | (BYTES << 7)) - sums) >> 7) & BYTES).wrapping_mul(BYTES) >> 56
    };
    let pairs = limb - ((limb >> 1) & (0x55 * BYTES));
    let nibbles = (pairs & (0x33 * BYTES)) + ((pairs >> 2) & (0x33 * BYTES));
    let sums = ((nibbles + (nibbles >> 4)) & (0x0f * BYTES)).wrapping_mul(BYTES);
    let shift = 8 * at_most(sums, rank.into());
    let rank = u64::from(rank) - (((sums << 8) >> shift) & 0xff);
    // Spread the byte's bits over eight bytes, and search again.
    let spread = (((limb >> shift) & 0xff) * BYTES) & 0x8040_2010_0804_0201;
    let sums = (((spread + 0x7f * BYTES) >> 7) & BYTES).wrapping_mul(BYTES);
    (shift + at_most(sums, rank)) as u32
}
