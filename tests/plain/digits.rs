//! §3, "Permutations" to "Phylogenies", and "Unrooted trees": the trees that stand for digits.

use super::growth::{Arrival, Grown};
use super::newick;
use num_bigint::BigUint;
use std::collections::BTreeSet;

/// The mixed-radix digits of `rank`, with the most significant first.
pub fn unrank(radices: &[u64], rank: &BigUint) -> Vec<usize> {
    let mut rest = rank.clone();
    let mut digits = Vec::new();
    for &radix in radices.iter().rev() {
        digits.push(usize::try_from(&rest % radix).expect("a radix is at most 2^30"));
        rest /= radix;
    }
    digits.reverse();
    digits
}

/// The permutation with this Lehmer code.
fn permutation(digits: &[usize]) -> Vec<usize> {
    let mut left: Vec<usize> = (0..digits.len()).collect();
    digits.iter().map(|&digit| left.remove(digit)).collect()
}

pub fn permutation_text(digits: &[usize]) -> String {
    permutation(digits).iter().map(usize::to_string).collect::<Vec<_>>().join(" ")
}

pub fn labeled_text(d: usize, digits: &[usize]) -> String {
    let n = digits.len() / d;
    let mut children: Vec<Vec<usize>> = (0..n).map(|_| vec![0; d]).collect();
    children.resize(d * n + 1, Vec::new());
    let mut hung = vec![0; n];
    let (mut child, mut next_leaf) = (n, n + 1);
    for sprout in permutation(digits) {
        let node = sprout / d;
        children[node][sprout % d] = child;
        hung[node] += 1;
        if hung[node] == d {
            child = node;
        } else {
            child = next_leaf;
            next_leaf += 1;
        }
    }
    newick::write(&children, child, |node| node.to_string())
}

pub fn increasing_text(digits: &[usize]) -> String {
    let list: Vec<usize> = permutation(digits).iter().map(|element| element + 1).collect();
    let mut children = vec![Vec::new(); list.len() + 1];
    for (i, &node) in list.iter().enumerate() {
        let parent = list[..i].iter().copied().rfind(|&before| before < node).unwrap_or(0);
        children[parent].push(node);
    }
    children.iter_mut().for_each(|list| list.sort());
    newick::write(&children, 0, |node| node.to_string())
}

pub fn rooted_text(digits: &[usize]) -> String {
    let n = digits.len() + 1;
    // How often each node is among the digits from here on.
    let mut to_come = vec![0; n];
    digits.iter().for_each(|&digit| to_come[digit] += 1);
    // The nodes that have no parent yet and are none of those digits.
    let mut ready: BTreeSet<usize> = (0..n).filter(|&node| to_come[node] == 0).collect();
    let mut children = vec![Vec::new(); n];
    for &parent in digits {
        children[parent].push(ready.pop_first().expect("more nodes are left than digits"));
        to_come[parent] -= 1;
        if to_come[parent] == 0 {
            ready.insert(parent);
        }
    }
    children.iter_mut().for_each(|list| list.sort());
    let root = ready.pop_first().expect("one node is left");
    newick::write(&children, root, |node| node.to_string())
}

pub fn phylogeny(digits: &[usize]) -> Grown {
    let arrival = |&id: &usize| {
        if id & 1 == 0 { Arrival::SplitsLeaf(id / 2) } else { Arrival::SplitsInner(id / 2) }
    };
    Grown::new(&digits.iter().map(arrival).collect::<Vec<_>>())
}
