//! §3, "Shapes": the trees that stand for words.

use super::newick;
use super::notation::{big, product};
use num_bigint::BigUint;

pub fn binom(n: u64, k: u64) -> BigUint {
    let above: Vec<u64> = (n - k + 1..=n).collect();
    let below: Vec<u64> = (1..=k).collect();
    product(&above) / product(&below)
}

/// The number of d-ary trees with k inner nodes. For d = 2 it is Catalan(k).
pub fn count(d: u64, k: u64) -> BigUint {
    binom(d * k, k) / ((d - 1) * k + 1)
}

/// F(t, k) as `table[k][t]`, for t ≤ d and k < `ones`.
fn table(d: u64, ones: u64) -> Vec<Vec<BigUint>> {
    let mut table: Vec<Vec<BigUint>> = Vec::new();
    for k in 0..ones {
        // A tree is its list of children, so F(1, k) = F(d, k − 1).
        let trees = table.last().map_or(big(1), |row| row[d as usize].clone());
        let mut row = vec![big(u64::from(k == 0)), trees];
        for t in 1..d {
            // F(t + 1, k) / F(t, k), from F(t, k) = t · binom(dk + t, k) / (dk + t).
            let (above, below) = ((t + 1) * (d * k + t), t * (d * k + t + 1 - k));
            row.push(&row[t as usize] * above / below);
        }
        table.push(row);
    }
    table
}

/// The size of the first of t trees with k inner nodes, and the rank among the lists that begin
/// with that size. This is the spec's loop, run from both ends so that deep trees stay fast.
fn first_size(f: &[Vec<BigUint>], t: usize, k: usize, rank: BigUint) -> (usize, BigUint) {
    let lists = |size: usize| &f[size][1] * &f[k - size][t - 1];
    // The sizes `least..=most` have the ranks `start..end`.
    let (mut least, mut most) = (0, k);
    let (mut start, mut end) = (big(0), f[k][t].clone());
    loop {
        let next = &start + lists(least);
        if rank < next {
            return (least, rank - start);
        }
        (least, start) = (least + 1, next);
        end -= lists(most);
        if rank >= end {
            return (most, rank - end);
        }
        most -= 1;
    }
}

/// The word with this rank, which must be below the count.
pub fn unrank(d: u64, ones: u64, rank: &BigUint) -> Vec<bool> {
    if ones == 0 {
        return vec![false];
    }
    let f = table(d, ones);
    let mut word = vec![true];
    // The lists still to write, as (t, k, rank), with the next on top.
    let mut lists = vec![(d as usize, ones as usize - 1, rank.clone())];
    while let Some((t, k, rank)) = lists.pop() {
        if t == 0 {
            continue;
        }
        let (size, rank) = first_size(&f, t, k, rank);
        let others = &f[k - size][t - 1];
        lists.push((t - 1, k - size, &rank % others));
        word.push(size > 0);
        if size > 0 {
            lists.push((d as usize, size - 1, &rank / others));
        }
    }
    word
}

/// The word lists the nodes in preorder: 1 for a node with d children, and 0 for a leaf.
pub fn dary_text(d: usize, word: &[bool]) -> String {
    let mut children = vec![Vec::new(); word.len()];
    let mut unfilled: Vec<usize> = Vec::new();
    for (node, &is_inner) in word.iter().enumerate() {
        if let Some(&parent) = unfilled.last() {
            children[parent].push(node);
            if children[parent].len() == d {
                unfilled.pop();
            }
        }
        if is_inner {
            unfilled.push(node);
        }
    }
    newick::write(&children, 0, |_| String::new())
}

/// The word starts inside the root: 1 enters a new child, and 0 leaves a node.
pub fn ordered_text(word: &[bool]) -> String {
    let mut children = vec![Vec::new()];
    let mut open = vec![0];
    for &enters in word {
        if enters {
            let node = children.len();
            children.push(Vec::new());
            children[open[open.len() - 1]].push(node);
            open.push(node);
        } else {
            open.pop();
        }
    }
    newick::write(&children, 0, |_| String::new())
}
