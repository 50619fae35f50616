//! A tree as plain arrays, which the succinct queries must agree with.

use std::iter;

use rand::RngExt;

use crate::support::rng;

pub struct Arrays {
    pub parents: Vec<Option<usize>>,
    pub children: Vec<Vec<usize>>,
    pub sizes: Vec<usize>,
    pub depths: Vec<usize>,
    pub postorder: Vec<usize>,
    /// Which of its parent's children each node is.
    places: Vec<usize>,
}

impl Arrays {
    /// From Newick with no names.
    pub fn new(text: &str) -> Self {
        let (mut parents, mut open, mut postorder) = (vec![None], vec![0], Vec::new());
        for symbol in text.chars() {
            if symbol != '(' {
                postorder.extend(open.pop());
            }
            if matches!(symbol, '(' | ',') {
                parents.push(open.last().copied());
                open.push(parents.len() - 1);
            }
        }
        let count = parents.len();
        let (mut children, mut sizes) = (vec![vec![]; count], vec![1; count]);
        let (mut depths, mut places) = (vec![0; count], vec![0; count]);
        for node in 1..count {
            let parent = parents[node].unwrap();
            (depths[node], places[node]) = (depths[parent] + 1, children[parent].len());
            children[parent].push(node);
        }
        (1..count).rev().for_each(|node| sizes[parents[node].unwrap()] += sizes[node]);
        Self { parents, children, sizes, depths, postorder, places }
    }

    /// The previous and the next sibling.
    pub fn siblings(&self, node: usize) -> [Option<usize>; 2] {
        let places = [self.places[node].wrapping_sub(1), self.places[node] + 1];
        places.map(|place| self.children[self.parents[node]?].get(place).copied())
    }

    /// `node`, its parent, and so on.
    pub fn climb(&self, node: usize) -> impl Iterator<Item = usize> {
        iter::successors(Some(node), |&node| self.parents[node])
    }

    pub fn lca(&self, mut one: usize, mut other: usize) -> usize {
        while one != other {
            (one, other) = (one.min(other), self.parents[one.max(other)].unwrap());
        }
        one
    }

    /// Every pair of nodes of a small tree, and of a large one some pairs, both near and far.
    pub fn pairs(&self) -> Vec<(usize, usize)> {
        let (count, mut rng) = (self.parents.len(), rng(7));
        if count <= 10 {
            return (0..count * count).map(|pair| (pair / count, pair % count)).collect();
        }
        let pair = |turn: usize| {
            let one = rng.random_range(0..count);
            (one, (one + rng.random_range(0..[20, 600, count][turn % 3])) % count)
        };
        (0..60).map(pair).chain([(0, count - 1), (count - 1, count - 1)]).collect()
    }
}
