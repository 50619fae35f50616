//! §3, "Unordered trees" and "Free trees".

use super::newick;
use super::notation::{big, greatest_below, pairs};
use num_bigint::BigUint;

/// F(k, m) for one m, as `f[k]`. The whole table would be large, so a row steps from one m to the
/// next, either way.
struct Row {
    m: usize,
    f: Vec<BigUint>,
}

impl Row {
    /// F(k, m) for k from 0 to `most`, which must be at least m − 1.
    fn new(most: usize, m: usize) -> Self {
        let mut row = Row { m: 0, f: (0..=most).map(|k| big(u64::from(k == 0))).collect() };
        while row.m < m {
            row.step_up();
        }
        row
    }

    /// t(size) = F(size − 1, size − 1), for a size from 1 to m + 1.
    fn t(&self, size: usize) -> &BigUint {
        &self.f[size - 1]
    }

    /// The terms of B(k, m + 1, r) but that of j = 0, where `ways` is `ways(r, j)` from j = 1 on.
    fn later_terms(&self, k: usize, ways: &[BigUint]) -> BigUint {
        let size = self.m + 1;
        (1..=k / size).zip(ways).map(|(j, ways)| ways * &self.f[k - j * size]).sum()
    }

    /// B(k, m + 1, r).
    fn b(&self, k: usize, r: &BigUint) -> BigUint {
        &self.f[k] + self.later_terms(k, &ways(r, k / (self.m + 1)))
    }

    /// F(k, m + 1) = B(k, m + 1, t(m + 1)).
    fn step_up(&mut self) {
        let ways = ways(self.t(self.m + 1), self.f.len() / (self.m + 1));
        for k in (0..self.f.len()).rev() {
            let more = self.later_terms(k, &ways);
            self.f[k] += more;
        }
        self.m += 1;
    }

    /// Undoes `step_up`.
    fn step_down(&mut self) {
        self.m -= 1;
        let ways = ways(self.t(self.m + 1), self.f.len() / (self.m + 1));
        for k in 0..self.f.len() {
            let more = self.later_terms(k, &ways);
            self.f[k] -= more;
        }
    }
}

/// ways(r, j) = binom(r + j − 1, j), for j from 1 to `most`.
fn ways(r: &BigUint, most: usize) -> Vec<BigUint> {
    let mut last = big(1);
    let next = |j: usize| {
        last = &last * (r + j - 1u8) / j;
        last.clone()
    };
    (1..=most).map(next).collect()
}

/// What is still to be found of a node's children: `forest(k, rank)`.
struct Forest {
    k: usize,
    rank: BigUint,
}

/// Finds `forests[node]` below each node, and adds it to `children[node]`. No tree in them has
/// more than `row.m` nodes. All forests go on together, so that m only ever falls.
fn finish(mut row: Row, mut forests: Vec<Forest>, mut children: Vec<Vec<usize>>) -> String {
    while row.m > 0 {
        let m = row.m;
        row.step_down();
        for node in 0..forests.len() {
            // The next tree has m nodes unless F(k, m − 1) > rank.
            while row.f[forests[node].k] <= forests[node].rank {
                let Forest { k, rank } = &mut forests[node];
                let r = greatest_below(row.t(m), |r| row.b(*k, r) <= *rank);
                *rank -= row.b(*k, &r);
                *k -= m;
                children[node].push(forests.len());
                children.push(Vec::new());
                forests.push(Forest { k: m - 1, rank: r });
            }
        }
    }
    newick::write(&children, 0, |_| String::new())
}

/// t(n) for n from 0 to `most`.
pub fn unordered_counts(most: usize) -> Vec<BigUint> {
    [vec![big(0)], Row::new(most - 1, most - 1).f].concat()
}

/// The `unordered` tree with this rank, which must be below the count.
pub fn unordered_text(n: usize, rank: &BigUint) -> String {
    finish(Row::new(n - 1, n - 1), vec![Forest { k: n - 1, rank: rank.clone() }], vec![vec![]])
}

/// `one` and `h`, from the row of m = (n − 1) / 2.
fn one_and_h(row: &Row, n: usize) -> (BigUint, BigUint) {
    (row.f[n - 1].clone(), if n & 1 == 0 { row.t(n / 2).clone() } else { big(0) })
}

/// The counts of `free` trees, for n from 0 to `most`.
pub fn free_counts(most: usize) -> Vec<BigUint> {
    let (mut counts, mut row) = (vec![big(0)], Row::new(most - 1, 0));
    for n in 1..=most {
        if row.m < (n - 1) / 2 {
            row.step_up();
        }
        let (one, h) = one_and_h(&row, n);
        counts.push(one + pairs(&h));
    }
    counts
}

/// The `free` tree with this rank, which must be below the count.
pub fn free_text(n: usize, rank: &BigUint) -> String {
    let row = Row::new(n - 1, (n - 1) / 2);
    let (one, h) = one_and_h(&row, n);
    if *rank < one {
        return finish(row, vec![Forest { k: n - 1, rank: rank.clone() }], vec![vec![]]);
    }
    let rank = rank - one;
    let greater = greatest_below(&h, |g| pairs(g) <= rank);
    let lesser = rank - pairs(&greater);
    let halves = [greater, lesser].map(|rank| Forest { k: n / 2 - 1, rank });
    finish(row, halves.into(), vec![vec![1], vec![]])
}
