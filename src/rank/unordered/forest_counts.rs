//! F(n, m): the number of unordered forests of n nodes whose trees have at most m nodes each.
//!
//! A tree is a root above a forest, so there are t(m) = F(m − 1, m − 1) trees of m nodes. A forest
//! takes j of them in binom(t(m) + j − 1, j) ways, which leaves F(n − jm, m − 1) for the rest.

use alloc::vec;
use alloc::vec::Vec;

use num_bigint::BigUint;

use super::cache::Cache;
use crate::rank::count::Count;

pub(super) trait ForestCounts {
    type Count: Count;

    /// F(`nodes`, m) for m from 0 to `nodes`.
    fn row(&self, nodes: usize) -> &[Self::Count];

    #[inline]
    fn forests(&self, nodes: usize, largest: usize) -> &Self::Count {
        &self.row(nodes)[largest.min(nodes)]
    }

    #[inline]
    fn trees(&self, nodes: usize) -> &Self::Count {
        self.forests(nodes - 1, nodes - 1)
    }
}

/// The constant table. [`TOO_MANY`] stands for a count that does not fit.
pub(super) struct Small;

pub(super) const TOO_MANY: u128 = u128::MAX;
/// No free tree whose count fits 128 bits has a forest of this many nodes.
pub(super) const SMALL_ROWS: usize = 98;

const fn row_start(nodes: usize) -> usize {
    nodes * (nodes + 1) / 2
}

static SMALL: [u128; row_start(SMALL_ROWS)] = {
    let mut table = [0u128; row_start(SMALL_ROWS)];
    table[0] = 1;
    let (mut n, mut m) = (1, 1);
    while n < SMALL_ROWS {
        let trees = table[row_start(m) - 1];
        let (mut sum, mut ways, mut j) = (table[row_start(n) + m - 1], 1u128, 1);
        while j * m <= n {
            ways = match ways.checked_mul(trees.saturating_add(j as u128 - 1)) {
                Some(product) => product / j as u128,
                None => TOO_MANY,
            };
            let rest = n - j * m;
            let rests = table[row_start(rest) + if rest < m { rest } else { m - 1 }];
            sum = sum.saturating_add(ways.saturating_mul(rests));
            j += 1;
        }
        table[row_start(n) + m] = sum;
        (n, m) = if m < n { (n, m + 1) } else { (n + 1, 1) };
    }
    table
};

impl Small {
    pub const fn get(nodes: usize, largest: usize) -> u128 {
        SMALL[row_start(nodes) + largest]
    }
}

impl ForestCounts for Small {
    type Count = u128;

    #[inline]
    fn row(&self, nodes: usize) -> &[u128] {
        &SMALL[row_start(nodes)..][..=nodes]
    }
}

/// The counts for one number of nodes, n.
pub(super) struct Row {
    forests: Vec<BigUint>,
    /// At each m that divides n, the forests whose trees all have m nodes. Later rows need them.
    uniform: Vec<BigUint>,
}

pub(super) static BIG: Cache<Row> = Cache::new(|rows| rows.push(next_row(rows)));

fn next_row(rows: &[Row]) -> Row {
    let n = rows.len();
    let mut sum = BigUint::from(n == 0);
    let (mut forests, mut uniform) = (Vec::with_capacity(n + 1), vec![BigUint::ZERO; n + 1]);
    forests.push(sum.clone());
    for m in 1..=n {
        for taken in (m..n).step_by(m) {
            sum += &rows[taken].uniform[m] * rows.forests(n - taken, m - 1);
        }
        if n.is_multiple_of(m) {
            let (trees, j) = (rows.trees(m), n / m);
            let fewer = if j == 1 { &BigUint::ONE } else { &rows[n - m].uniform[m] };
            uniform[m] = fewer * (trees + (j - 1)) / j;
            sum += &uniform[m];
        }
        forests.push(sum.clone());
    }
    Row { forests, uniform }
}

impl ForestCounts for [Row] {
    type Count = BigUint;

    fn row(&self, nodes: usize) -> &[BigUint] {
        &self[nodes].forests
    }
}

/// t(n), and the sum of d·t(d) over the divisors d of n.
pub(super) struct TreeCount {
    pub trees: BigUint,
    divisor_sum: BigUint,
}

/// Euler's recurrence gives the counts of trees alone for far less than the table of forests costs.
pub(super) static TREE_COUNTS: Cache<TreeCount> = Cache::new(|rows| {
    let n = rows.len();
    let term = |k: usize| &rows[k].divisor_sum * &rows[n - k].trees;
    let trees = if n < 2 { n.into() } else { (1..n).map(term).sum::<BigUint>() / (n - 1) };
    let divisors = (1..n).filter(|&d| n.is_multiple_of(d));
    let divisor_sum = divisors.map(|d| &rows[d].trees * d).sum::<BigUint>() + &trees * n;
    rows.push(TreeCount { trees, divisor_sum });
});
