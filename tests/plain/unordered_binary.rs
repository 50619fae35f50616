//! §3, "Unordered binary trees".

use super::newick;
use super::notation::{big, greatest_below, pairs};
use num_bigint::BigUint;

/// L(n, a), the trees of n leaves whose light child has a leaves.
fn l(w: &[BigUint], n: usize, a: usize) -> BigUint {
    if 2 * a < n { &w[a] * &w[n - a] } else { pairs(&w[a]) }
}

/// w(n) for n from 0 to `most`.
pub fn counts(most: usize) -> Vec<BigUint> {
    let mut w = vec![big(0), big(1)];
    for n in 2..=most {
        w.push((1..=n / 2).map(|a| l(&w, n, a)).sum());
    }
    w
}

/// The leaves and the rank of each child of `tree(n, rank)`, where n > 1.
fn light_and_heavy(w: &[BigUint], n: usize, mut rank: BigUint) -> [(usize, BigUint); 2] {
    let mut a = 1;
    while rank >= l(w, n, a) {
        rank -= l(w, n, a);
        a += 1;
    }
    if 2 * a < n {
        return [(a, &rank / &w[n - a]), (n - a, &rank % &w[n - a])];
    }
    let before = |x: &BigUint| x * &w[a] - (x * x - x) / 2u8;
    let light = greatest_below(&w[a], |x| before(x) <= rank);
    let heavy = &light + rank - before(&light);
    [(a, light), (a, heavy)]
}

/// The tree with this rank, which must be below the count.
pub fn text(n: usize, rank: &BigUint) -> String {
    let w = counts(n);
    let mut children = vec![Vec::new()];
    let mut to_do = vec![(0, (n, rank.clone()))];
    while let Some((node, (n, rank))) = to_do.pop() {
        if n > 1 {
            for tree in light_and_heavy(&w, n, rank) {
                let child = children.len();
                children.push(Vec::new());
                children[node].push(child);
                to_do.push((child, tree));
            }
        }
    }
    put_in_canonical_order(&mut children);
    newick::write(&children, 0, |_| String::new())
}

/// §3, "Canonical order". Each node's number must be above its parent's.
fn put_in_canonical_order(children: &mut [Vec<usize>]) {
    // For each node, the sizes of its subtrees in preorder, until its parent takes them.
    let mut sizes: Vec<Vec<usize>> = vec![Vec::new(); children.len()];
    for (node, list) in children.iter_mut().enumerate().rev() {
        list.sort_by(|&a, &b| sizes[b].cmp(&sizes[a]));
        let below: Vec<usize> = list.iter().flat_map(|&c| std::mem::take(&mut sizes[c])).collect();
        sizes[node] = [vec![below.len() + 1], below].concat();
    }
}
