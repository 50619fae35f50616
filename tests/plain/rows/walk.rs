//! §12, "The walk of a row".

use super::super::Refusal;
use super::super::hashing::mix;
use super::super::range::RangeDecoder;
use super::recall::Recall;

pub fn pair(a: u64, b: u64) -> u64 {
    (a << 32) | b
}

#[derive(Clone, Copy, PartialEq)]
pub enum Step {
    End,
    Child { label: usize, inner: bool },
}

impl Step {
    pub fn number(self) -> u64 {
        match self {
            Step::End => 0,
            Step::Child { label, inner } => 2 * (label as u64 + 1) + u64::from(inner),
        }
    }

    pub fn label(self) -> Option<usize> {
        match self {
            Step::End => None,
            Step::Child { label, .. } => Some(label),
        }
    }
}

/// What a walk needs of either model.
pub trait Model {
    /// The next step, which is never an end at depth 0. It is a `limit` to spell a label of more
    /// than `max_bytes`.
    fn step(
        &mut self,
        stream: &mut RangeDecoder,
        walk: &Walk,
        max_bytes: usize,
    ) -> Result<Step, Refusal>;

    fn bytes(&self, label: usize) -> &[u8];

    fn sign(&self, label: usize) -> u64;
}

#[derive(Clone, Copy, Default)]
pub struct Frame {
    pub sign: u64,
    pub children: u64,
    pub elder: u64,
    pub second_elder: u64,
    pub second_child: u64,
    pub subtree: u64,
    pub elder_subtree: u64,
}

pub struct Walk {
    frames: Vec<Frame>,
    pub last: [u64; 3],
    pub leaves: [u64; 2],
    followers: Recall<Step>,
    keys: [u64; 2],
    pub hits: u32,
    pub close: Option<Step>,
    pub loose: Option<Step>,
}

impl Walk {
    pub fn new() -> Self {
        Walk {
            frames: vec![Frame::default(); 3],
            last: [0; 3],
            leaves: [0; 2],
            followers: Recall::new(),
            keys: [0; 2],
            hits: 0,
            close: None,
            loose: None,
        }
    }

    /// Forgets where it stood, before the next tree of a page (§17).
    pub fn restart(self) -> Self {
        Walk { followers: self.followers, hits: self.hits, ..Walk::new() }
    }

    pub fn open(&self) -> Frame {
        self.frames[self.frames.len() - 1]
    }

    pub fn parent(&self) -> Frame {
        self.frames[self.frames.len() - 2]
    }

    pub fn grandparent(&self) -> Frame {
        self.frames[self.frames.len() - 3]
    }

    pub fn depth(&self) -> u64 {
        self.frames.len() as u64 - 3
    }

    pub fn best(&self) -> Option<Step> {
        self.close.or(self.loose)
    }

    pub fn advance(&mut self, step: Step, sign: u64) {
        self.hits = (self.hits << 1) | u32::from(self.best() == Some(step));
        for key in self.keys {
            self.followers.set(key, step);
        }
        match step {
            Step::End => {
                let done = self.open();
                self.frames.pop();
                self.adopt(done.sign, done.subtree);
            }
            Step::Child { inner, .. } => {
                self.last = [sign, self.last[0], self.last[1]];
                if inner {
                    self.frames.push(Frame { sign, subtree: sign, ..Frame::default() });
                } else {
                    self.leaves = [sign, self.leaves[0]];
                    self.adopt(sign, sign);
                }
            }
        }
        let open = self.open();
        self.keys = [
            mix(pair(open.sign, open.elder), pair(self.last[0], self.last[1])),
            mix(if open.children == 0 { pair(open.sign, 0) } else { open.elder }, 0),
        ];
        self.close = self.followers.get(self.keys[0]);
        self.loose = self.followers.get(self.keys[1]);
    }

    /// The open node gains a complete child.
    fn adopt(&mut self, sign: u64, subtree: u64) {
        let top = self.frames.len() - 1;
        let open = &mut self.frames[top];
        if open.children == 1 {
            open.second_child = sign;
        }
        open.children += 1;
        open.second_elder = open.elder;
        open.elder = sign;
        open.subtree = mix(open.subtree, subtree) % (1 << 32);
        open.elder_subtree = subtree;
    }
}
