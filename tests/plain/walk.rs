//! §6, "The walk".

use super::hashing::mix;

/// An open node's four numbers, each below 2³².
#[derive(Clone, Copy, Default)]
pub struct Node {
    pub children: u64,
    shape: u64,
    last: u64,
    pub path: u64,
}

/// A walk starts at a new root, and is at a new one again once it has left the root.
#[derive(Default)]
pub struct Walk {
    answers: u64,
    /// The node that the walk is at.
    pub node: Node,
    /// The other open nodes, from the root to the parent.
    above: Vec<Node>,
}

impl Walk {
    pub fn depth(&self) -> u64 {
        self.above.len() as u64
    }

    pub fn note(&mut self, answer: bool) {
        self.answers = (self.answers << 1) | u64::from(answer);
    }

    pub fn enter(&mut self) {
        self.node.children += 1;
        self.above.push(self.node);
        let path = ((self.node.path << 4) | self.node.children.min(15)) % (1 << 32);
        self.node = Node { path, ..Node::default() };
    }

    pub fn leave(&mut self) {
        let shape = self.node.shape;
        self.node = match self.above.pop() {
            Some(parent) => {
                Node { shape: mix(parent.shape, shape) % (1 << 32), last: shape, ..parent }
            }
            None => Node::default(),
        };
    }

    pub fn set(&self) -> usize {
        self.node.children.min(2) as usize
    }

    pub fn contexts(&self) -> [u64; 8] {
        let Node { children, shape, last, path } = self.node;
        let parent = self.above.last().copied().unwrap_or_default();
        [
            self.answers % (1 << 10),
            self.answers % (1 << 20),
            self.answers % (1 << 40),
            self.answers,
            (self.depth().min(32) << 32) | children.min(32),
            (parent.children.min(3) << 32) | shape,
            (parent.last << 32) | if children > 2 { last } else { shape },
            ((path % 4096) << 32) | shape,
        ]
    }
}
