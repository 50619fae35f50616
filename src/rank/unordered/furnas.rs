//! Ranks of binary shapes whose children have no order, as G. W. Furnas defined them in "The
//! generation of random, binary unordered trees" (1984), but counted from 0.
//!
//! A node's *light* child has fewer leaves than its *heavy* one, or as many and no higher a rank.
//! Trees are ordered by the light child's leaves, then by its rank, then by the heavy child's.

use alloc::vec::Vec;

use num_bigint::BigUint;

use super::cache::Cache;
use super::subtrees;
use crate::rank::count::Count;
use crate::rank::numbering::Numbering;
use crate::tree::{BinaryTree, Bits, Word};

/// Binary shapes of n leaves, with their children in canonical order.
#[derive(Clone, Copy)]
pub(crate) struct BinaryShapes;

/// The Wedderburn–Etherington numbers that fit 128 bits, by the number of leaves.
static COUNTS: [u128; 107] = {
    let mut counts = [0; 107];
    counts[1] = 1;
    let (mut n, mut light) = (2, 1);
    while n < counts.len() {
        let (lights, heavies) = (counts[light], counts[n - light]);
        counts[n] += if 2 * light < n { lights * heavies } else { lights * (lights + 1) / 2 };
        (n, light) = if light < n / 2 { (n, light + 1) } else { (n + 1, 1) };
    }
    counts
};

static BIG_COUNTS: Cache<BigUint> = Cache::new(|counts| {
    let n = counts.len();
    counts.push(if n < 2 { n.into() } else { (1..=n / 2).map(|k| with_light(counts, n, k)).sum() });
});

/// Up to this many leaves, canonical order is just the reverse of Furnas's.
const REVERSED: usize = 8;
/// Subtrees of up to this many leaves are looked up whole. Their halves are within [`REVERSED`].
const WHOLE: usize = 12;

/// Where the trees of each number of leaves begin in [`WORDS`].
const FIRST_WORD: [usize; WHOLE + 2] = {
    let (mut first, mut leaves) = ([0; WHOLE + 2], 1);
    while leaves <= WHOLE {
        first[leaves + 1] = first[leaves] + COUNTS[leaves] as usize;
        leaves += 1;
    }
    first
};

/// The words of the small trees, by leaves and then by rank.
static WORDS: [u32; FIRST_WORD[WHOLE + 1]] = {
    let mut words = [0; FIRST_WORD[WHOLE + 1]];
    let (mut at, mut n, mut leaves) = (1, 2, 1);
    while n <= WHOLE {
        let (mut light, is_tie) = (FIRST_WORD[leaves], 2 * leaves == n);
        while light < FIRST_WORD[leaves + 1] {
            let mut heavy = if is_tie { light } else { FIRST_WORD[n - leaves] };
            while heavy < FIRST_WORD[n - leaves + 1] {
                let (first, second) = if is_tie { (light, heavy) } else { (heavy, light) };
                words[at] = 1 | words[first] << 1 | words[second] << (2 * (n - leaves));
                (at, heavy) = (at + 1, heavy + 1);
            }
            light += 1;
        }
        (n, leaves) = if leaves < n / 2 { (n, leaves + 1) } else { (n + 1, 1) };
    }
    words
};

/// The trees of `n` leaves whose light child has `light`.
#[inline]
fn with_light<C: Count>(counts: &[C], n: usize, light: usize) -> C {
    if 2 * light < n { counts[light].times(&counts[n - light]) } else { counts[light].pairs() }
}

fn rank<C: Count>(counts: &[C], n: usize, tree: &BinaryTree) -> C {
    subtrees::rank::<C>(tree.0.bits(), 0, n - 1, |(first_inner, first), (second_inner, second)| {
        let (heavy, light) = (first_inner + 1, second_inner + 1);
        let mut rank = if light < heavy {
            second.times(&counts[heavy]) + first
        } else {
            let (low, high) = if first < second { (first, second) } else { (second, first) };
            low.times(&counts[heavy]) + high - low.pairs()
        };
        for lighter in 1..light {
            rank += &counts[lighter].times(&counts[heavy + light - lighter]);
        }
        rank
    })
}

/// The light child's leaves, and the ranks of the two children in the order in which they stand.
#[inline]
fn split<C: Count>(counts: &[C], n: usize, mut rank: C) -> (usize, C, C) {
    let mut light = 1;
    let trees = loop {
        let trees = with_light(counts, n, light);
        if rank < trees {
            break trees;
        }
        rank -= &trees;
        light += 1;
    };
    if 2 * light < n {
        let (light_rank, heavy_rank) = rank.div_rem(&counts[n - light]);
        return (light, heavy_rank, light_rank);
    }
    // Counted from the end, the pairs are in the order of `unpair`.
    let (greater, lesser) = (trees - C::one() - rank).unpair();
    let last = counts[light].clone() - C::one();
    (light, last.clone() - greater, last - lesser)
}

fn unrank<C: Count>(counts: &[C], n: usize, rank: C) -> BinaryTree {
    let (mut bits, mut is_canonical) = (Bits::zeros(2 * n - 1), true);
    let whole = |leaves: usize, rank: C| u64::from(WORDS[FIRST_WORD[leaves] + rank.to_index()]);
    let mut waiting = Vec::new();
    let mut next = Some((0, n, rank));
    while let Some((at, n, rank)) = next {
        if n <= WHOLE {
            bits.or_bits(at, whole(n, rank));
            next = waiting.pop();
            continue;
        }
        let (light, first, second) = split(counts, n, rank);
        is_canonical &= 2 * light < n || light <= REVERSED;
        bits.or(at, true);
        match at + 2 * (n - light) {
            at if light <= WHOLE => bits.or_bits(at, whole(light, second)),
            at => waiting.push((at, light, second)),
        }
        next = Some((at + 1, n - light, first));
    }
    // Large halves of one size are rare, so the general sort may settle their order.
    let tree = BinaryTree::from_word(Word::new(bits, 2));
    if is_canonical { tree } else { tree.canonical() }
}

impl Numbering for BinaryShapes {
    type Item = BinaryTree;

    #[inline]
    fn small_count(&self, n: usize) -> Option<u128> {
        COUNTS.get(n).copied()
    }

    fn small_rank(&self, n: usize, tree: &BinaryTree) -> u128 {
        rank(&COUNTS, n, tree)
    }

    fn small_unrank(&self, n: usize, rank: u128) -> BinaryTree {
        unrank(&COUNTS, n, rank)
    }

    fn count(&self, n: usize) -> BigUint {
        BIG_COUNTS.with(n, |counts| counts[n].clone())
    }

    fn rank(&self, n: usize, tree: &BinaryTree) -> BigUint {
        BIG_COUNTS.with(n, |counts| rank(counts, n, tree))
    }

    fn unrank_below(&self, n: usize, rank: BigUint, _: &BigUint) -> BinaryTree {
        BIG_COUNTS.with(n, |counts| unrank(counts, n, rank))
    }
}
