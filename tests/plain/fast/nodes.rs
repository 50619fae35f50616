//! §9.1, "Steps": the open nodes, and the moves among them.

use super::super::decimal::Number;

/// The way down to a node's nearest leaf so far.
#[derive(Clone, Copy, Default)]
struct Node {
    height: u128,
    edges: u64,
}

#[derive(Default)]
pub struct Nodes {
    /// The node that was opened last.
    node: Node,
    /// The other open nodes, from the root to the parent.
    above: Vec<Node>,
    pub length: Option<Number>,
    pub nodes: u64,
    pub leaves: u64,
}

impl Nodes {
    pub fn begin_tree(&mut self) {
        *self = Nodes { nodes: self.nodes + 1, leaves: self.leaves + 1, ..Nodes::default() };
    }

    pub fn only_root_is_open(&self) -> bool {
        self.above.is_empty()
    }

    /// `top` and `expected`, for a number that is a length.
    pub fn top_and_expected(&self) -> (u128, u128) {
        let top = self.above.last().map_or(0, |parent| parent.height);
        (top, top.saturating_sub(self.node.height))
    }

    /// `move(m)`.
    pub fn make_move(&mut self, m: u8) -> Option<()> {
        if m == b',' || m == b')' {
            let Node { height, edges } = self.node;
            let mut parent = self.above.pop()?;
            if parent.edges == 0 || edges < parent.edges {
                parent.height = height.saturating_add(self.length.map_or(0, Number::fixed));
                parent.edges = edges + 1;
            }
            self.node = parent;
        }
        if m == b'(' || m == b',' {
            self.above.push(std::mem::take(&mut self.node));
            self.nodes += 1;
        }
        self.leaves += u64::from(m == b',');
        self.length = None;
        Some(())
    }
}
