//! The walk around a labeled tree, and what both sides know before each step (SPEC.md §12, "The
//! walk"). The adaptive and the frozen model predict from it.

use alloc::vec::Vec;

use super::recall::Recall;
use crate::coder::adaptive::mixer::mix;
use crate::pack::step::Step;

/// What tells labels apart in a context. 0 is no label.
pub(super) type Sign = u32;

/// An open node.
#[derive(Clone, Copy, Default)]
pub(super) struct Frame {
    pub sign: Sign,
    pub children: u32,
    /// Its last child so far, and the one before.
    pub elder: Sign,
    pub second_elder: Sign,
    /// Its second child, which in a map is the first value.
    pub second_child: Sign,
    /// Hashes of its own sign and its children's subtrees so far, and of the last of those.
    pub subtree: u32,
    pub elder_subtree: u32,
}

/// What followed in a like place earlier in the tree.
#[derive(Clone, Copy, Default)]
pub(super) struct Guesses {
    /// After the same parent, elder sibling and last nodes.
    pub close: Option<Step>,
    /// After the same elder sibling or, for a first child, the same parent.
    pub loose: Option<Step>,
}

impl Guesses {
    #[inline]
    pub fn best(self) -> Option<Step> {
        self.close.or(self.loose)
    }
}

/// The frames of nothing that stand above the root, so that every node has three ancestors.
const ABOVE_ROOT: usize = 3;

pub(super) struct Walk {
    /// The node whose next child is coded. Before the root, a frame of nothing.
    pub open: Frame,
    ancestors: Vec<Frame>,
    /// The last three nodes in preorder, and the last two leaves, the latest first.
    pub last: [Sign; 3],
    pub last_leaves: [Sign; 2],
    pub guesses: Guesses,
    /// A bit for each step, the latest lowest: whether the best guess was right.
    pub hits: u32,
    followers: Recall,
    keys: [u64; 2],
}

#[inline]
pub(super) fn pair(high: u32, low: u32) -> u64 {
    u64::from(high) << 32 | u64::from(low)
}

impl Default for Walk {
    fn default() -> Self {
        Self {
            open: Frame::default(),
            ancestors: alloc::vec![Frame::default(); ABOVE_ROOT - 1],
            last: [0; 3],
            last_leaves: [0; 2],
            guesses: Guesses::default(),
            hits: 0,
            followers: Recall::default(),
            keys: [0; 2],
        }
    }
}

impl Walk {
    /// Begins the next tree of a page. Only what followed where is kept of those before.
    pub fn restart(&mut self) {
        self.ancestors.truncate(ABOVE_ROOT - 1);
        (self.open, self.last, self.last_leaves) = Default::default();
        (self.guesses, self.keys) = Default::default();
    }

    pub fn clear(&mut self) {
        self.restart();
        self.hits = 0;
        self.followers.clear();
    }

    /// The bytes of memory that it holds.
    pub fn capacity(&self) -> usize {
        size_of::<Frame>() * self.ancestors.capacity() + self.followers.capacity()
    }

    /// The depth of the next child. It is 0 only before the root and after it.
    #[inline]
    pub fn depth(&self) -> usize {
        self.ancestors.len() + 1 - ABOVE_ROOT
    }

    /// The open node's parent and grandparent.
    #[inline]
    pub fn above(&self) -> [&Frame; 2] {
        let [.., grandparent, parent] = &self.ancestors[..] else { unreachable!("see ABOVE_ROOT") };
        [parent, grandparent]
    }

    /// Takes a step. `sign` is its label's, and is ignored for an end.
    #[inline(always)]
    pub fn advance(&mut self, step: Step, sign: Sign) {
        self.hits = self.hits << 1 | u32::from(self.guesses.best() == Some(step));
        self.keys.into_iter().for_each(|key| self.followers.set(key, step.0));
        if step == Step::END {
            let parent = self.ancestors.pop().unwrap_or_default();
            let child = core::mem::replace(&mut self.open, parent);
            self.open.adopt(child.sign, child.subtree);
        } else {
            self.last = [sign, self.last[0], self.last[1]];
            if step.is_inner() {
                self.ancestors.push(self.open);
                self.open = Frame { sign, subtree: sign, ..Frame::default() };
            } else {
                self.last_leaves = [sign, self.last_leaves[0]];
                self.open.adopt(sign, sign);
            }
        }
        let Frame { sign: parent, elder, children, .. } = self.open;
        let loose = if children == 0 { pair(parent, 0) } else { pair(0, elder) };
        self.keys = [mix(pair(parent, elder), pair(self.last[0], self.last[1])), mix(loose, 0)];
        let [close, loose] = self.keys.map(|key| self.followers.get(key).map(Step));
        self.guesses = Guesses { close, loose };
    }
}

impl Frame {
    /// Adds a child that is complete.
    #[inline]
    fn adopt(&mut self, sign: Sign, subtree: u32) {
        self.second_child = if self.children == 1 { sign } else { self.second_child };
        self.children += 1;
        (self.elder, self.second_elder) = (sign, self.elder);
        self.subtree = mix(self.subtree.into(), subtree.into()) as u32;
        self.elder_subtree = subtree;
    }
}
