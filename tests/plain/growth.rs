//! §3 and §14: the trees that grow from leaf 0, one leaf at a time.

use super::newick;

/// Leaves are numbered from 0 as they arrive, and inner nodes from 0 as they arise.
#[derive(Clone, Copy)]
pub enum Arrival {
    SplitsLeaf(usize),
    SplitsInner(usize),
    Joins(usize),
}

impl Arrival {
    /// Leaf i splits leaf c if c < i, and otherwise the inner node c − i.
    pub fn split(i: usize, c: usize) -> Self {
        if c < i { Self::SplitsLeaf(c) } else { Self::SplitsInner(c - i) }
    }
}

/// A tree whose nodes have ids as in a phylogeny: 2i for leaf i, and 2k + 1 for inner node k.
pub struct Grown {
    children: Vec<Vec<usize>>,
    root: usize,
}

impl Grown {
    /// Lets the leaves 1, 2, … arrive in turn. Each must choose a node that is already there.
    pub fn new(arrivals: &[Arrival]) -> Self {
        let ids = 2 * arrivals.len() + 1;
        let mut children: Vec<Vec<usize>> = vec![Vec::new(); ids];
        // Each node's parent, and its place among that parent's children.
        let mut places: Vec<Option<(usize, usize)>> = vec![None; ids];
        let (mut root, mut next_inner) = (0, 1);
        for (i, &arrival) in (1..).zip(arrivals) {
            let mut split = |old: usize| {
                let inner = next_inner;
                next_inner += 2;
                match places[old] {
                    Some((parent, place)) => children[parent][place] = inner,
                    None => root = inner,
                }
                children[inner].push(old);
                places[inner] = places[old].replace((inner, 0));
                inner
            };
            let parent = match arrival {
                Arrival::SplitsLeaf(leaf) => split(2 * leaf),
                Arrival::SplitsInner(k) => split(2 * k + 1),
                Arrival::Joins(k) => 2 * k + 1,
            };
            // Leaf i is the greatest so far, so children stay in the order of their least leaves.
            places[2 * i] = Some((parent, children[parent].len()));
            children[parent].push(2 * i);
        }
        Grown { children, root }
    }

    /// Adds 1 to each leaf's number, and puts a leaf 0 in front of the root's children. A lone
    /// leaf becomes `(0,1)`.
    pub fn with_leaf_0(self) -> Self {
        // Adding 2 to every id does that, and frees the ids 0 and 1.
        let moved = self.children.iter().map(|list| list.iter().map(|id| id + 2).collect());
        let mut children: Vec<Vec<usize>> = [vec![], vec![]].into_iter().chain(moved).collect();
        let mut root = self.root + 2;
        if children[root].is_empty() {
            children[1].push(root);
            root = 1;
        }
        children[root].insert(0, 0);
        Grown { children, root }
    }

    /// The tree in Newick, where leaf i is called `name(i)`.
    pub fn text_with(&self, name: impl Fn(usize) -> String) -> String {
        let label = |id: usize| if id & 1 == 0 { name(id / 2) } else { String::new() };
        newick::write(&self.children, self.root, label)
    }

    pub fn text(&self) -> String {
        self.text_with(|leaf| leaf.to_string())
    }
}
