//! Canonical order: one arrangement of the children for all trees that differ only in that.
//!
//! Users store the result as a key, so the order must never change.

use alloc::vec;
use alloc::vec::Vec;
use core::cmp::{Ordering, Reverse};
use core::iter;
use core::ops::Range;

use super::shape::{BinaryTree, DaryTree, OrderedTree, Step, Word};
use super::valued::Tree;

impl OrderedTree {
    /// The same tree with its children in canonical order, in O(n log n) time at any depth.
    ///
    /// Two results are equal exactly when the trees differ only in the order of children, so the
    /// blob of the result is a key for the unordered tree. The order will never change:
    ///
    /// - Each node's children stand in descending order.
    /// - Of two subtrees, the one with more nodes is the greater.
    /// - Subtrees of one size compare by their lists of children, lexicographically.
    ///
    /// ```
    /// use treerank::OrderedTree;
    ///
    /// let tree: OrderedTree = "(,(,),(()));".parse()?;
    /// assert_eq!(tree.canonical().to_string(), "((()),(,),);");
    /// # Ok::<(), treerank::Error>(())
    /// ```
    #[must_use]
    pub fn canonical(&self) -> Self {
        let mut forest = Forest::new(Links::new(self.steps()));
        forest.sort_shapes();
        from_degrees(forest.degrees(0))
    }

    /// One form for all trees that differ only in their root and in the order of children.
    ///
    /// The root is the centroid, the node that has no branch of more than half the nodes, and the
    /// children are in [canonical](Self::canonical) order. If there are two centroids, the edge
    /// between them cuts the tree in halves. The root is then that of the greater half, and the
    /// other half is its first child. Every node is kept, even an old root with two children.
    ///
    /// ```
    /// use treerank::OrderedTree;
    ///
    /// let path: OrderedTree = "(((())));".parse()?;
    /// assert_eq!(path.canonical_unrooted().to_string(), "((),());");
    /// # Ok::<(), treerank::Error>(())
    /// ```
    #[must_use]
    pub fn canonical_unrooted(&self) -> Self {
        let mut links = Links::new(self.steps());
        let (centroid, twin) = links.hang_from_centroids();
        let mut forest = Forest::new(links);
        let ranks = forest.sort_shapes();
        let Some(twin) = twin else { return from_degrees(forest.degrees(centroid)) };
        let mut halves = [centroid, twin];
        halves.sort_by_key(|&root| ranks[root]);
        let [lesser, greater] = halves;
        let root = iter::once(forest.children(greater).len() + 1);
        from_degrees(root.chain(forest.degrees(lesser)).chain(forest.degrees(greater).skip(1)))
    }
}

impl BinaryTree {
    /// The same tree with its children in the order of [`OrderedTree::canonical`].
    ///
    /// ```
    /// let tree: treerank::BinaryTree = "(,(,));".parse()?;
    /// assert_eq!(tree.canonical().to_string(), "((,),);");
    /// # Ok::<(), treerank::Error>(())
    /// ```
    #[must_use]
    pub fn canonical(&self) -> Self {
        Self::from_word(canonical_word(&self.0))
    }
}

impl DaryTree {
    /// The same tree with its children in the order of [`OrderedTree::canonical`].
    #[must_use]
    pub fn canonical(&self) -> Self {
        Self::from_word(canonical_word(&self.0))
    }
}

impl<T: Ord> Tree<T> {
    /// The same tree with its children in canonical order, in O(n log n) comparisons at any depth.
    ///
    /// Two results are equal exactly when the trees differ only in the order of children. The
    /// order will never change. Children stand in descending order. Subtrees compare by their
    /// shapes as in [`OrderedTree::canonical`], so the result has the canonical shape. Subtrees of
    /// one shape compare by their values in preorder, lexicographically.
    ///
    /// ```
    /// use treerank::Tree;
    ///
    /// let tree = Tree::new("(,,());".parse()?, vec!["root", "ash", "elm", "box", "yew"])?;
    /// assert_eq!(tree.canonical().values(), ["root", "box", "yew", "elm", "ash"]);
    /// # Ok::<(), treerank::Error>(())
    /// ```
    #[must_use]
    pub fn canonical(self) -> Self {
        let mut forest = Forest::new(Links::new(self.shape.steps()));
        let shapes = forest.sort_shapes();
        let key = |node: usize| (shapes[node], &self.values[node]);
        forest.sort(|a, b| key(a).cmp(&key(b)));

        let mut unplaced: Vec<_> = self.values.into_iter().map(Some).collect();
        let mut values = Vec::with_capacity(unplaced.len());
        values.extend(forest.preorder(0).filter_map(|node| unplaced[node].take()));
        Self { shape: from_degrees(forest.degrees(0)), values }
    }
}

fn canonical_word(word: &Word) -> Word {
    let mut forest = Forest::new(Links::new(word.steps()));
    forest.sort_shapes();
    Word::new(forest.degrees(0).map(|degree| degree > 0).collect(), word.arity())
}

fn from_degrees(degrees: impl Iterator<Item = usize>) -> OrderedTree {
    OrderedTree::from_degrees(degrees).expect("a tree rearranged is still one tree")
}

/// Each node's parent and the size of its subtree, by its number in the tree as it was given.
struct Links {
    parents: Vec<Option<u32>>,
    sizes: Vec<u32>,
}

impl Links {
    fn new(steps: impl Iterator<Item = Step>) -> Self {
        let (mut parents, mut sizes) = (Vec::new(), Vec::new());
        let mut open = None;
        for step in steps {
            let entered = parents.len() as u32;
            if step == Step::Enter {
                parents.push(open.replace(entered));
                sizes.push(0);
            } else if let Some(node) = open {
                sizes[node as usize] = entered - node;
                open = parents[node as usize];
            }
        }
        Self { parents, sizes }
    }

    /// Makes the centroid the root. If it has a twin, each becomes the root of its own half.
    fn hang_from_centroids(&mut self) -> (usize, Option<usize>) {
        let nodes = self.sizes.len() as u32;
        // The subtrees of more than half the nodes are nested, so the last is the deepest.
        let centroid = self.sizes.iter().rposition(|&size| 2 * size > nodes).unwrap_or(0);
        // Only a child of that node can have exactly half.
        let twin = self.sizes.iter().position(|&size| 2 * size == nodes);

        // Turn the edges between the centroid and the old root around.
        let (mut next, mut new_parent, mut size_above) = (Some(centroid as u32), None, 0);
        while let Some(node) = next {
            next = core::mem::replace(&mut self.parents[node as usize], new_parent);
            size_above = core::mem::replace(&mut self.sizes[node as usize], nodes - size_above);
            new_parent = Some(node);
        }
        if let Some(twin) = twin {
            self.parents[twin] = None;
            self.sizes[centroid] = nodes / 2;
        }
        (centroid, twin)
    }
}

/// Trees whose lists of children can be rearranged.
struct Forest {
    sizes: Vec<u32>,
    /// Where each node's list begins in `lists`, and then where the last one ends.
    starts: Vec<u32>,
    lists: Vec<u32>,
}

impl Forest {
    fn new(Links { parents, sizes }: Links) -> Self {
        // Each entry is first the end of a list, and moves to its start as the list is filled.
        let mut starts = vec![0u32; sizes.len() + 1];
        parents.iter().flatten().for_each(|&parent| starts[parent as usize] += 1);
        let mut edges = 0;
        for start in &mut starts {
            edges += *start;
            *start = edges;
        }
        let mut lists = vec![0; edges as usize];
        for (node, parent) in parents.into_iter().enumerate() {
            let Some(parent) = parent else { continue };
            starts[parent as usize] -= 1;
            lists[starts[parent as usize] as usize] = node as u32;
        }
        Self { sizes, starts, lists }
    }

    fn list(&self, node: usize) -> Range<usize> {
        self.starts[node] as usize..self.starts[node + 1] as usize
    }

    fn children(&self, node: usize) -> &[u32] {
        &self.lists[self.list(node)]
    }

    fn sort_shapes(&mut self) -> Vec<u32> {
        self.sort(|_, _| Ordering::Equal)
    }

    /// Puts every list in descending order, and gives each node a rank that compares as its subtree
    /// does: by size, then by `compare_roots`, and then by the lists of children.
    ///
    /// Small subtrees are ranked first, so a comparison reads the children's ranks and goes no
    /// deeper. It costs at most the shorter list, and all the lists together hold n nodes.
    fn sort(&mut self, compare_roots: impl Fn(usize, usize) -> Ordering) -> Vec<u32> {
        let mut by_size: Vec<(u32, u32)> = self.sizes.iter().copied().zip(0..).collect();
        by_size.sort_unstable_by_key(|&(size, _)| size);
        let (mut ranks, mut next_rank) = (vec![0u32; by_size.len()], 0);
        for peers in by_size.chunk_by_mut(|a, b| a.0 == b.0) {
            for &(_, node) in &*peers {
                let list = self.list(node as usize);
                self.lists[list].sort_unstable_by_key(|&child| Reverse(ranks[child as usize]));
            }
            let compare = |ranks: &[u32], a: u32, b: u32| {
                let (a, b) = (a as usize, b as usize);
                let list = |node| self.children(node).iter().map(|&child| ranks[child as usize]);
                compare_roots(a, b).then_with(|| list(a).cmp(list(b)))
            };
            peers.sort_by(|a, b| compare(&ranks, a.1, b.1));
            let mut before = None;
            for &(_, node) in &*peers {
                if before.is_none_or(|before| compare(&ranks, before, node).is_ne()) {
                    next_rank += 1;
                }
                ranks[node as usize] = next_rank;
                before = Some(node);
            }
        }
        ranks
    }

    fn preorder(&self, root: usize) -> impl Iterator<Item = usize> {
        let mut waiting = vec![root as u32];
        iter::from_fn(move || {
            let node = waiting.pop()? as usize;
            waiting.extend(self.children(node).iter().rev());
            Some(node)
        })
    }

    fn degrees(&self, root: usize) -> impl Iterator<Item = usize> {
        self.preorder(root).map(|node| self.children(node).len())
    }
}
