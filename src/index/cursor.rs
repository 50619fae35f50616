//! Moving about an ordered tree, whose word is its parentheses less the first, with 1 for "(".

use core::cmp::Ordering;
use core::iter;

use super::scan::Limb;
use super::search::Index;

/// In a stretch of the word this short, a search goes from one child to the next.
const NEAR_BITS: usize = 64;

/// A node, as the position just after its "(". The excess there is its depth.
///
/// Even in a damaged word, a cursor's number is that of some node.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Cursor {
    at: usize,
    depth: usize,
}

impl Cursor {
    pub const ROOT: Self = Self { at: 0, depth: 0 };

    /// The node's number in preorder, which is the 1s before it.
    #[inline]
    pub fn number(self) -> usize {
        (self.at + self.depth) / 2
    }

    #[inline]
    pub fn depth(self) -> usize {
        self.depth
    }

    #[inline]
    fn excess(self) -> i64 {
        self.depth as i64
    }
}

impl<L: Limb> Index<'_, L> {
    #[inline]
    pub fn node_count(&self) -> usize {
        self.len() / 2 + 1
    }

    #[inline]
    fn cursor(&self, at: usize, depth: usize) -> Option<Cursor> {
        (at + depth < self.len()).then_some(Cursor { at, depth })
    }

    /// The node whose "(" is the bit after position `at`, if that is a "(".
    #[inline]
    fn opened_after(&self, at: usize, depth: usize) -> Option<Cursor> {
        self.cursor(at + 1, depth).filter(|_| self.bit(at))
    }

    /// The node of this `depth` that is open at position `at`, where the excess is `excess`.
    #[inline]
    fn open_at(&self, at: usize, excess: i64, depth: usize) -> Cursor {
        if depth == 0 {
            return Cursor::ROOT;
        }
        Cursor { at: self.backward(at, excess, depth as i64 - 1) + 1, depth }
    }

    /// The node of this `depth` whose ")" is the bit before position `at`.
    #[inline]
    fn closed_before(&self, at: usize, depth: usize) -> Option<Cursor> {
        let last_inside = at.checked_sub(1).filter(|&at| at > 0)?;
        self.cursor(self.open_at(last_inside, depth as i64, depth).at, depth)
    }

    /// The position just after a node's ")".
    #[inline]
    fn end(&self, node: Cursor) -> usize {
        self.forward(node.at, node.excess(), node.excess() - 1)
    }

    #[inline]
    pub fn node(&self, number: usize) -> Option<Cursor> {
        let Some(rank) = number.checked_sub(1) else { return Some(Cursor::ROOT) };
        let at = self.nth_one(rank)? + 1;
        Some(Cursor { at, depth: (2 * number).checked_sub(at)? })
    }

    #[inline]
    pub fn is_leaf(&self, node: Cursor) -> bool {
        !self.bit(node.at)
    }

    #[inline]
    pub fn subtree_size(&self, node: Cursor) -> usize {
        (self.end(node) - node.at).div_ceil(2).min(self.node_count() - node.number())
    }

    #[inline]
    pub fn ancestor(&self, node: Cursor, levels: usize) -> Option<Cursor> {
        Some(self.open_at(node.at, node.excess(), node.depth.checked_sub(levels)?))
    }

    #[inline]
    pub fn parent(&self, node: Cursor) -> Option<Cursor> {
        self.ancestor(node, 1)
    }

    #[inline]
    pub fn first_child(&self, node: Cursor) -> Option<Cursor> {
        self.opened_after(node.at, node.depth + 1)
    }

    pub fn last_child(&self, node: Cursor) -> Option<Cursor> {
        self.first_child(node)?;
        self.closed_before(self.end(node) - 1, node.depth + 1)
    }

    #[inline]
    pub fn next_sibling(&self, node: Cursor) -> Option<Cursor> {
        self.opened_after(self.end(node), node.depth)
    }

    pub fn previous_sibling(&self, node: Cursor) -> Option<Cursor> {
        let follows_a_close = !self.bit(node.at.checked_sub(2)?);
        follows_a_close.then(|| self.closed_before(node.at - 1, node.depth))?
    }

    pub fn children(self, node: Cursor) -> impl Iterator<Item = Cursor> {
        iter::successors(self.first_child(node), move |&child| self.next_sibling(child))
    }

    pub fn degree(&self, node: Cursor) -> usize {
        // Each child's ")" brings the excess back to the node's depth.
        let returns = self.nth_return(node.at, node.excess(), usize::MAX).err().unwrap_or(0);
        returns.min(self.node_count() - node.number() - 1)
    }

    pub fn child(&self, node: Cursor, elders: usize) -> Option<Cursor> {
        let Some(skip) = elders.checked_sub(1) else { return self.first_child(node) };
        self.opened_after(self.nth_return(node.at, node.excess(), skip).ok()?, node.depth + 1)
    }

    /// The word of a node's subtree: its parentheses less the first.
    pub fn word_under(&self, node: Cursor) -> impl Iterator<Item = bool> {
        (node.at..self.end(node).min(self.len())).map(|at| self.bit(at))
    }

    /// The child of the given `depth` that holds the bit `at`.
    #[inline]
    fn holder_of(&self, at: usize, depth: usize) -> Option<Cursor> {
        let inside = at + usize::from(self.bit(at));
        let holder = self.open_at(inside, self.excess_at(inside).max(depth as i64), depth);
        self.cursor(holder.at, depth)
    }

    /// The first child whose `key` is `Equal`, when the children's keys are in rising order.
    ///
    /// It halves the stretch of the word in which that child can begin, and climbs from the middle
    /// to the child above it. So a child is met the sooner, the more nodes it has.
    #[inline]
    pub fn search_children(
        &self,
        node: Cursor,
        key: impl Fn(Cursor) -> Ordering,
    ) -> Option<Cursor> {
        // The first children are tried in turn while they are small, which settles most nodes.
        let mut child = self.first_child(node)?;
        let near = child.at + NEAR_BITS;
        loop {
            match key(child) {
                Ordering::Less if child.at < near => child = self.next_sibling(child)?,
                Ordering::Less => break self.search_after(child, key),
                order => break order.is_eq().then_some(child),
            }
        }
    }

    /// Goes on among the siblings after `elder`.
    #[inline]
    fn search_after(&self, elder: Cursor, key: impl Fn(Cursor) -> Ordering) -> Option<Cursor> {
        // The answer is `found`, or has its "(" among the bits `low..high`. One begins at `low`.
        let mut low = self.end(elder);
        let mut high = self.forward(low, elder.excess() - 1, elder.excess() - 2) - 1;
        let mut found = None;
        while low < high {
            let (middle, probe) = match low.midpoint(high) {
                _ if high - low <= NEAR_BITS => (low, self.cursor(low + 1, elder.depth)?),
                middle => (middle, self.holder_of(middle, elder.depth)?),
            };
            match key(probe) {
                Ordering::Less => low = self.end(probe).max(middle + 1),
                Ordering::Greater => high = middle.min(probe.at - 1),
                Ordering::Equal if probe.at - 1 <= low => return Some(probe),
                Ordering::Equal => match self.previous_sibling(probe) {
                    Some(twin) if key(twin).is_eq() => {
                        (found, high) = (Some(twin), middle.min(twin.at - 1));
                    }
                    _ => return Some(probe),
                },
            }
        }
        found
    }

    pub fn is_ancestor(&self, above: Cursor, below: Cursor) -> bool {
        above.at <= below.at && below.at < self.end(above)
    }

    pub fn lca(&self, one: Cursor, other: Cursor) -> Cursor {
        let (first, second) = (one.min(other), one.max(other));
        let depth = self.least(first.at, first.excess(), second.at).max(0);
        let common = self.open_at(first.at, first.excess(), depth as usize);
        self.cursor(common.at, common.depth).unwrap_or(Cursor::ROOT)
    }
}
