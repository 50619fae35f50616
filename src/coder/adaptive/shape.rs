//! Predicts each answer to "has this node another child?" from the answers before it, and from the
//! shapes of the node's children and siblings (SPEC.md §6, "The walk", and §7).

use alloc::vec::Vec;

use super::context::{BIT, Fields, NIBBLE, Width};
use super::mixer::{Mixer, mix};
use super::range::{Coder, Decoder, Encoder};
use crate::tree::{Bits, Word};

/// No answer is cheaper than 1/2840 of a bit, and each 1 of a word brings two.
const MOST_SIZE_PER_BYTE: usize = 12_000;

/// A number of a [`Frame`], and a position in its `path`.
const FRAME_FIELD: Width = Width(32);
const POSITION: Width = NIBBLE;
const LAST_POSITION: u32 = 15;

/// An open node. The hashes have 32 bits to keep a deep tree's stack small.
#[derive(Clone, Copy, Default)]
struct Frame {
    children: u32,
    /// The shapes of its children so far.
    shape: u32,
    /// The shape of its last child.
    last: u32,
    /// Its own position and its ancestors', a [`POSITION`] each.
    path: u32,
}

/// A walk around a tree, and what it has seen that predicts the next answer.
#[derive(Default)]
pub(crate) struct Walk {
    answers: u64,
    node: Frame,
    ancestors: Vec<Frame>,
}

impl Walk {
    pub const SETS: usize = 3;
    pub const CONTEXTS: usize = 8;

    pub fn depth(&self) -> usize {
        self.ancestors.len()
    }

    /// The children that the open node has so far.
    pub fn children(&self) -> u32 {
        self.node.children
    }

    /// Which child the open node is, from 1 and at most 15. 0 for the root.
    #[cfg(feature = "archive")]
    pub fn position(&self) -> u32 {
        self.node.path.newest(POSITION) as u32
    }

    /// The set of weights for the next answer: by whether it is the first, the second or a later one.
    pub fn set(&self) -> usize {
        self.node.children.min(2) as usize
    }

    /// The shortest of the contexts.
    pub fn last_answers(&self) -> u64 {
        self.answers.newest(BIT.times(10))
    }

    pub fn contexts(&self) -> [u64; Self::CONTEXTS] {
        let Frame { children, shape, last, path } = self.node;
        let parent = self.ancestors.last().copied().unwrap_or_default();
        let depth_and_children = (self.depth().min(32) as u32).then(FRAME_FIELD, children.min(32));
        let place_and_shape = parent.children.min(3).then(FRAME_FIELD, shape);
        // In a long list of children, the last one says more than all of them.
        let sibling_and_shape =
            parent.last.then(FRAME_FIELD, if children > 2 { last } else { shape });
        let path_and_shape = path.newest(POSITION.times(3)).then(FRAME_FIELD, shape);
        [
            self.last_answers(),
            self.answers.newest(BIT.times(20)),
            self.answers.newest(BIT.times(40)),
            self.answers,
            depth_and_children,
            place_and_shape,
            sibling_and_shape,
            path_and_shape,
        ]
    }

    /// Adds an answer that was coded to the history.
    pub fn note(&mut self, answer: bool) {
        self.answers = self.answers.then(BIT, answer);
    }

    /// Enters a new child.
    pub fn enter(&mut self) {
        self.node.children += 1;
        let path = self.node.path.then(POSITION, self.node.children.min(LAST_POSITION)) as u32;
        self.ancestors.push(core::mem::replace(&mut self.node, Frame { path, ..Frame::default() }));
    }

    /// Leaves the open node. After the root it returns `false`, ready for another tree.
    pub fn leave(&mut self) -> bool {
        let child = core::mem::take(&mut self.node);
        let Some(parent) = self.ancestors.pop() else { return false };
        let shape = mix(parent.shape.into(), child.shape.into()) as u32;
        self.node = Frame { shape, last: child.shape, ..parent };
        true
    }
}

/// How a word answers the questions.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Answers {
    /// An ordered tree's word is the list of all its answers.
    All,
    /// A binary tree's word has each node's first answer, and the others follow from it.
    First,
}

/// Codes the answers of one tree, at most `len` of them. `given` has them if `coder` encodes.
fn code(coder: &mut impl Coder, answers: Answers, len: usize, given: &Bits) -> Option<Bits> {
    let mut mixer = Mixer::<{ Walk::CONTEXTS }>::new(Walk::SETS);
    let (mut walk, mut bits) = (Walk::default(), Bits::default());
    loop {
        let mut answer = walk.children() == 1;
        if answers == Answers::All || walk.children() == 0 {
            if bits.len() == len || walk.depth() > len / 2 || coder.failed() {
                return None;
            }
            answer = mixer.bit(coder, walk.set(), walk.contexts(), 0, given.get(bits.len()));
            walk.note(answer);
            bits.push(answer);
        }
        if answer {
            walk.enter();
        } else if !walk.leave() {
            return (bits.len() == len).then_some(bits);
        }
    }
}

pub(crate) fn encode(answers: Answers, word: &Word) -> Vec<u8> {
    let mut coder = Encoder::new();
    code(&mut coder, answers, word.len(), word.bits());
    coder.finish()
}

/// The binary word with `inner` 1s that these bytes encode, if there is one.
pub(crate) fn decode(answers: Answers, inner: usize, bytes: &[u8]) -> Option<Word> {
    if inner / MOST_SIZE_PER_BYTE >= bytes.len() {
        return None;
    }
    let mut coder = Decoder::new(bytes);
    let bits = code(&mut coder, answers, 2 * inner + 1, &Bits::default())?;
    coder.is_finished().then(|| Word::new(bits, 2))
}
