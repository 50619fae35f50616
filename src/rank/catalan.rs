//! Ranks of binary words that fit 128 bits, from constant tables.

use crate::tree::Bits;

/// Catalan(69) is the last below 2¹²⁸.
const SIZES: usize = 70;
/// Subtrees up to this size are looked up whole.
const WHOLE: usize = 8;

pub(super) static COUNTS: [u128; SIZES] = TABLES.0;
/// At `row(n) + l`, the trees of size n whose left subtree is smaller than l.
static OFFSETS: [u128; row(SIZES)] = TABLES.1;
/// At `FIRST_WORD[n] + rank`, the tree's word, whose last symbols are 0s and need no room.
static WORDS: [u16; FIRST_WORD[WHOLE + 1]] = whole_words();

const fn row(n: usize) -> usize {
    n * n.saturating_sub(1) / 2
}

const TABLES: ([u128; SIZES], [u128; row(SIZES)]) = {
    let (mut counts, mut offsets) = ([0; SIZES], [0; row(SIZES)]);
    counts[0] = 1;
    let (mut n, mut left) = (1, 0);
    while n < SIZES {
        offsets[row(n) + left] = counts[n];
        counts[n] += counts[left] * counts[n - 1 - left];
        (n, left) = if left + 1 < n { (n, left + 1) } else { (n + 1, 0) };
    }
    (counts, offsets)
};

const FIRST_WORD: [usize; WHOLE + 2] = {
    let mut first = [0; WHOLE + 2];
    let mut n = 0;
    while n <= WHOLE {
        first[n + 1] = first[n] + TABLES.0[n] as usize;
        n += 1;
    }
    first
};

const fn whole_words<const LEN: usize>() -> [u16; LEN] {
    let mut words = [0; LEN];
    let (mut at, mut n, mut left) = (1, 1, 0);
    while n <= WHOLE {
        let right = n - 1 - left;
        let rights = FIRST_WORD[right + 1] - FIRST_WORD[right];
        let mut pair = 0;
        while pair < (FIRST_WORD[left + 1] - FIRST_WORD[left]) * rights {
            let left_word = words[FIRST_WORD[left] + pair / rights] as u32;
            let right_word = words[FIRST_WORD[right] + pair % rights] as u32;
            words[at] = (1 | left_word << 1 | right_word << (2 * left + 2)) as u16;
            (at, pair) = (at + 1, pair + 1);
        }
        (n, left) = if left + 1 < n { (n, left + 1) } else { (n + 1, 0) };
    }
    words
}

/// The rank of the tree of size `n` whose word begins at `start`.
pub(super) fn rank(bits: &Bits, start: usize, n: usize) -> u128 {
    // Read backwards, a leaf pushes (0, 0) and a node joins the top two. Slots above the top are
    // kept 0, so only nodes need a step, and none needs a branch.
    let (mut sizes, mut ranks) = ([0u8; SIZES], [0u128; SIZES]);
    let mut seen = 0;
    for first in (0..2 * n).step_by(64).rev() {
        let mut nodes = bits.window(start + first) & u64::MAX >> (first + 64).saturating_sub(2 * n);
        while nodes != 0 {
            let bit = nodes.ilog2() as usize;
            nodes ^= 1 << bit;
            let top = 2 * (n - seen) - (first + bit) - 1;
            let (left, right) = (usize::from(sizes[top]), usize::from(sizes[top - 1]));
            let size = left + right + 1;
            ranks[top - 1] += OFFSETS[row(size) + left] + ranks[top] * COUNTS[right];
            sizes[top - 1] = size as u8;
            (sizes[top], ranks[top]) = (0, 0);
            seen += 1;
        }
    }
    ranks[0]
}

/// Writes the word of a tree of size `n` over the 0s from `start` on.
pub(super) fn unrank(bits: &mut Bits, start: usize, n: usize, rank: u128) {
    // Only a subtree too large to look up waits, so few do.
    let mut waiting = [(0, 0, 0); SIZES / (WHOLE + 1)];
    let mut len = 0;
    let mut subtrees = [(start, n, rank), (start, 0, 0)];
    loop {
        for (at, n, rank) in subtrees {
            if n <= WHOLE {
                bits.or_bits(at, WORDS[FIRST_WORD[n] + rank as usize].into());
            } else {
                waiting[len] = (at, n, rank);
                len += 1;
            }
        }
        if len == 0 {
            return;
        }
        len -= 1;
        let (at, n, rank) = waiting[len];
        let offsets = &OFFSETS[row(n)..][..n];
        let left = offsets.partition_point(|&offset| offset <= rank) - 1;
        let (rank, right) = (rank - offsets[left], n - 1 - left);
        let left_rank = rank / COUNTS[right];
        bits.or(at, true);
        subtrees = [
            (at + 1, left, left_rank),
            (at + 2 * left + 2, right, rank - left_rank * COUNTS[right]),
        ];
    }
}
