//! Ranks of multifurcating trees, as lists of the places where each leaf joined those before it.
//!
//! T(n, k) trees have n leaves and k inner nodes. The last leaf joined one of the k inner nodes, or
//! came with a new one above any of the n + k − 2 other nodes:
//! T(n, k) = k·T(n − 1, k) + (n + k − 2)·T(n − 1, k − 1).

use alloc::vec;
use alloc::vec::Vec;

use num_bigint::BigUint;

use super::cache::Cache;
use crate::rank::count::Count;
use crate::rank::numbering::Numbering;

/// The places of the leaves 1..n. Where there are k inner nodes, a place below k is one of them,
/// and any other makes a new one.
///
/// Lists are ordered by their number of inner nodes, then by whether the last leaf made one, then
/// by the list before the last leaf, and then by its place.
#[derive(Clone, Copy)]
pub(crate) struct Joins;

/// The least n whose count does not fit 128 bits.
const SIZES: usize = 29;

/// T(n, k), and the sum of each row.
static SMALL: ([[u128; SIZES]; SIZES], [u128; SIZES]) = {
    let (mut table, mut totals) = ([[0; SIZES]; SIZES], [0; SIZES]);
    (table[1][0], totals[1]) = (1, 1);
    let (mut n, mut k) = (2, 1);
    while n < SIZES {
        table[n][k] = k as u128 * table[n - 1][k] + (n + k - 2) as u128 * table[n - 1][k - 1];
        totals[n] += table[n][k];
        (n, k) = if k + 1 < n { (n, k + 1) } else { (n + 1, 1) };
    }
    (table, totals)
};

/// The whole table would take 400 MB at n = 1,000, so only one row in this many is kept.
const STRIDE: usize = 8;

/// T(n, k) by k.
type Row = Vec<BigUint>;

/// A row is empty unless n − 1 is a multiple of [`STRIDE`], or it is the last.
static BIG: Cache<Row> = Cache::new(|rows| {
    let n = rows.len();
    let before = match n {
        0 | 1 => Row::new(),
        _ if (n - 2).is_multiple_of(STRIDE) => rows[n - 1].clone(),
        _ => core::mem::take(&mut rows[n - 1]),
    };
    rows.push(next_row(n, before));
});

struct Total {
    trees: BigUint,
    /// It is empty in all but the last.
    row: Row,
}

/// The counts have a table of their own, which is small. A record's first two bytes may ask for the
/// count at the limit.
static TOTALS: Cache<Total> = Cache::new(|totals| {
    let before = totals.last_mut().map(|last| core::mem::take(&mut last.row));
    let row = next_row(totals.len(), before.unwrap_or_default());
    totals.push(Total { trees: row.iter().sum(), row });
});

/// Row n, in the place of the row before it.
fn next_row(n: usize, mut row: Row) -> Row {
    if n <= 1 {
        return vec![BigUint::ONE; n];
    }
    row.push(BigUint::ZERO);
    for k in (0..n).rev() {
        row[k] = step(n, k, |k| row.get(k));
    }
    row
}

/// T(n, k) from the row before, in which an entry that is missing is 0.
fn step<'a>(n: usize, k: usize, before: impl Fn(usize) -> Option<&'a BigUint>) -> BigUint {
    let term = |count: Option<&BigUint>, ways: usize| count.map_or(BigUint::ZERO, |c| c * ways);
    term(before(k), k) + term(k.checked_sub(1).and_then(&before), n + k - 2)
}

/// T(n, k), from the few entries of the nearest kept row that it depends on.
fn big_entry(rows: &[Row], n: usize, k: usize) -> BigUint {
    let kept = n - (n - 1) % STRIDE;
    let least = |row: usize| k.saturating_sub(n - row);
    let entry = |k: usize| rows[kept].get(k).cloned().unwrap_or_default();
    let mut entries: Vec<_> = (least(kept)..=k).map(entry).collect();
    for row in kept + 1..=n {
        let before = |k: usize| entries.get(k - least(row - 1));
        entries = (least(row)..=k).map(|k| step(row, k, before)).collect();
    }
    entries.pop().unwrap_or_default()
}

fn rank<C: Count>(count: impl Fn(usize, usize) -> C, places: &[u32]) -> C {
    let (mut rank, mut inner) = (C::zero(), 0);
    for (leaves, &place) in (1..).zip(places) {
        match (place as usize).checked_sub(inner) {
            None => rank = rank.times(&C::of(inner)) + C::of(place as usize),
            Some(node) => {
                rank = rank.times(&C::of(leaves + inner)) + C::of(node);
                inner += 1;
                rank += &count(leaves, inner).times(&C::of(inner));
            }
        }
    }
    (1..inner).fold(rank, |rank, fewer| rank + count(places.len() + 1, fewer))
}

fn unrank<C: Count>(count: impl Fn(usize, usize) -> C, n: usize, mut rank: C) -> Vec<u32> {
    let mut inner = 0;
    while let trees = count(n, inner)
        && rank >= trees
    {
        rank -= &trees;
        inner += 1;
    }
    let mut places = vec![0; n - 1];
    for leaves in (1..n).rev() {
        let at_inner_nodes = count(leaves, inner).times(&C::of(inner));
        let (first, choices) = if rank < at_inner_nodes {
            (0, inner)
        } else {
            rank -= &at_inner_nodes;
            inner -= 1;
            (inner, leaves + inner)
        };
        let choice;
        (rank, choice) = rank.div_rem(&C::of(choices));
        places[leaves - 1] = (first + choice.to_index()) as u32;
    }
    places
}

impl Numbering for Joins {
    type Item = Vec<u32>;

    #[inline]
    fn small_count(&self, n: usize) -> Option<u128> {
        SMALL.1.get(n).copied()
    }

    fn small_rank(&self, _: usize, places: &Vec<u32>) -> u128 {
        rank(|n, k| SMALL.0[n][k], places)
    }

    fn small_unrank(&self, n: usize, rank: u128) -> Vec<u32> {
        unrank(|n, k| SMALL.0[n][k], n, rank)
    }

    fn count(&self, n: usize) -> BigUint {
        TOTALS.with(n, |totals| totals[n].trees.clone())
    }

    fn rank(&self, n: usize, places: &Vec<u32>) -> BigUint {
        BIG.with(n, |rows| rank(|n, k| big_entry(rows, n, k), places))
    }

    fn unrank_below(&self, n: usize, rank: BigUint, _: &BigUint) -> Vec<u32> {
        BIG.with(n, |rows| unrank(|n, k| big_entry(rows, n, k), n, rank))
    }
}
