//! Where in the tree the next child stands, as contexts for a mixer.

use crate::coder::adaptive::mixer::mix;
use crate::pack::model::walk::{Frame, Walk, pair};

/// Positions among siblings, and depths, from these on are alike.
const FARTHEST_CHILD: u32 = 15;
const DEEPEST: u32 = 31;

pub(super) const PLACE_CONTEXTS: usize = 9;

/// Hashes of the labels around the next child.
pub(super) struct Place {
    pub elder_and_position: u64,
    pub parent_and_elder: u64,
    pub two_ancestors: u64,
    pub three_ancestors: u64,
    siblings: u64,
    elder_subtrees: u64,
    pub parents_elder_subtrees: u64,
    last_nodes: u64,
    parents_elder_and_depth: u64,
}

impl Place {
    pub fn of(walk: &Walk) -> Self {
        let Frame { sign: parent, children, elder, second_elder, subtree, .. } = walk.open;
        let [above, higher] = walk.above();
        let parent_and_elder = pair(parent, elder);
        let two_ancestors = mix(parent_and_elder, above.sign.into());
        let depth = (walk.depth() as u32).min(DEEPEST);
        Self {
            elder_and_position: pair(children.min(FARTHEST_CHILD), elder),
            parent_and_elder,
            two_ancestors,
            three_ancestors: mix(two_ancestors, higher.sign.into()),
            siblings: mix(pair(elder, second_elder), walk.open.second_child.into()),
            elder_subtrees: subtree.into(),
            parents_elder_subtrees: mix(above.subtree.into(), subtree.into()),
            last_nodes: mix(pair(walk.last[0], walk.last[1]), pair(walk.last[2], parent)),
            parents_elder_and_depth: mix(parent_and_elder, pair(above.elder, depth)),
        }
    }

    pub fn all(&self) -> [u64; PLACE_CONTEXTS] {
        [
            self.elder_and_position,
            self.parent_and_elder,
            self.two_ancestors,
            self.three_ancestors,
            self.siblings,
            self.elder_subtrees,
            self.parents_elder_subtrees,
            self.last_nodes,
            self.parents_elder_and_depth,
        ]
    }
}
