//! The walk around a tree, and what both sides know before each step (SPEC.md §16, "The place").
//!
//! Keys stand aside: a value is predicted from its own key and from the values around it, and so in
//! the same way whether its map has a form or goes key by key.

use alloc::vec::Vec;
use core::ops::Range;

use super::guesses::{Guess, Guesses, Item};
use crate::coder::adaptive::mixer::mix;
use crate::pack::model::walk::pair;

pub(in crate::pack) const STEP_FACTS: usize = 28;
pub(in crate::pack) const DETAIL_FACTS: usize = 14;
/// The fact of a step that tells its key.
pub(in crate::pack) const KEY_FACT: usize = 0;

/// The places of the facts of parts and numbers that change while a label is spelled.
pub(super) mod detail {
    pub const LAST_SYMBOL: usize = 6;
    pub const SYMBOL_BEFORE: usize = 7;
    pub const LAST_BYTE: usize = 8;
    pub const BYTE_BEFORE: usize = 9;
    pub const POSITION: usize = 10;
    pub const SOURCE_BYTE: usize = 11;
    pub const SOURCE_LEFT: usize = 12;
    pub const BOUND: usize = 13;
}

/// What a fact says of a node. 0 is no node. Listed words have the last signs but those of forms.
type Sign = u32;
/// In place of a key: the next step is one.
pub(in crate::pack) const KEY_NEXT: Sign = 1;
const UNLISTED: Sign = 2;
const FIRST_WORD: Sign = 3;

/// Counts and positions from this one on are alike.
pub(super) const FARTHEST: u32 = 63;
/// Hashes of subtrees are below this, which keeps them to three bytes in a dictionary.
const HASHES: u32 = 1 << 21;

/// The guesses, by what is alike: the place and the child before; the place; the place and what
/// stood there last.
pub(super) const AFTER_ELDER: usize = 0;
pub(super) const LIKE: usize = 1;
pub(super) const AFTER_LIKE: usize = 2;
pub(super) const GUESSES: usize = 3;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Role {
    /// The open node is no map.
    #[default]
    Plain,
    /// It is a map that goes key by key, and this is next.
    Key,
    Value,
    /// It is a map whose form gives its keys.
    Formed,
}

/// An open node.
#[derive(Clone, Default)]
pub(super) struct Frame {
    pub role: Role,
    /// The places of its form's keys that are still to come.
    pub keys: Range<u32>,
    /// Its place among the steps.
    start: u32,
    label: u32,
    sign: Sign,
    /// The next child's key, as a label's number plus 1, and the key before. Outside a map it is the
    /// key that the open node stands under.
    key: u32,
    last_key: Sign,
    /// The key that the nearest map stands under.
    field: Sign,
    /// Of its values so far: their number, the first, and the last two.
    children: u32,
    first: Sign,
    elder: Sign,
    second_elder: Sign,
    /// The first value of its last value.
    elder_first: Sign,
    /// Hashes of itself with its values so far, and of its last value.
    hash: u32,
    elder_hash: u32,
    /// The keys of the guesses at its next child.
    guess_keys: [u32; GUESSES],
}

/// A node that is complete, as its parent sees it.
#[derive(Clone, Copy)]
struct Summary {
    sign: Sign,
    first: Sign,
    hash: u32,
}

/// An inner node that has ended.
#[derive(Clone)]
pub(super) struct Subtree {
    pub steps: Range<u32>,
    pub label: u32,
    summary: Summary,
}

/// The frames of nothing that stand above the root, so that every node has three ancestors.
const ABOVE_ROOT: usize = 3;

#[derive(Default)]
pub(super) struct Place {
    /// The number of listed words.
    listed: u32,
    frames: Vec<Frame>,
    pub subtrees: Vec<Subtree>,
    /// The last three values in preorder, and the last two leaves among them, the latest first.
    last: [Sign; 3],
    last_leaves: [Sign; 2],
    /// Whether forms give their keys sorted.
    pub sorted: bool,
    table: Guesses,
    pub guesses: [Guess; GUESSES],
    /// The steps in a row, up to the last, that some guess foretold.
    hits: u32,
}

#[inline(always)]
fn hash(high: u32, low: u32) -> u32 {
    (mix(0, pair(high, low)) >> u32::BITS) as u32
}

impl Place {
    pub fn clear(&mut self) {
        self.subtrees.clear();
        self.table.clear();
        (self.sorted, self.hits) = (false, 0);
    }

    /// The bytes of memory that it holds beside its table.
    pub fn capacity(&self) -> usize {
        size_of::<Frame>() * self.frames.capacity()
            + size_of::<Subtree>() * self.subtrees.capacity()
    }

    /// Begins a tree.
    #[inline]
    pub fn restart(&mut self, listed: u32) {
        self.frames.clear();
        self.frames.resize(ABOVE_ROOT, Frame::default());
        (self.listed, self.last, self.last_leaves) = (listed, [0; 3], [0; 2]);
    }

    /// The depth of the next child. It is 0 only before the root and after it.
    #[inline]
    pub fn depth(&self) -> usize {
        self.frames.len() - ABOVE_ROOT
    }

    #[inline(always)]
    pub fn open(&mut self) -> &mut Frame {
        self.frames.last_mut().expect("see ABOVE_ROOT")
    }

    #[inline(always)]
    fn nearest(&self) -> &[Frame; ABOVE_ROOT] {
        self.frames.last_chunk().expect("see ABOVE_ROOT")
    }

    pub fn role(&self) -> Role {
        self.nearest()[ABOVE_ROOT - 1].role
    }

    #[inline(always)]
    fn sign(&self, label: u32) -> Sign {
        if label < self.listed { FIRST_WORD + label } else { UNLISTED }
    }

    #[inline(always)]
    fn key_sign(&self, frame: &Frame) -> Sign {
        match frame.key.checked_sub(1) {
            _ if frame.role == Role::Key => KEY_NEXT,
            Some(label) => self.sign(label),
            None => 0,
        }
    }

    /// Looks up the guesses at the next step.
    #[inline(always)]
    pub fn guess(&mut self) {
        let [_, parent, open] = self.nearest();
        let (key, elder) = match open.role {
            Role::Key => (0, open.key),
            _ if open.children == 0 => (open.key, parent.guess_keys[AFTER_ELDER]),
            _ => (open.key, open.elder_hash),
        };
        let place = hash(hash(open.field, open.label), key);
        let like = self.table.get(place);
        let like_hash = match like.item.item() {
            Item::None | Item::End => 0,
            Item::Leaf(label) => leaf_hash(label),
            Item::Subtree(subtree) => self.subtrees[subtree as usize].summary.hash,
        };
        let keys = [hash(place, elder), place, hash(like_hash, place)];
        self.guesses = [self.table.get(keys[AFTER_ELDER]), like, self.table.get(keys[AFTER_LIKE])];
        self.open().guess_keys = keys;
    }

    #[inline(always)]
    fn guess_fact(&self, guess: usize) -> u32 {
        match self.guesses[guess].item.item() {
            Item::None => 0,
            Item::End => 1,
            Item::Leaf(label) => 2 * self.sign(label),
            Item::Subtree(subtree) => 2 * self.subtrees[subtree as usize].summary.sign + 1,
        }
    }

    /// Which guesses there are, how steady each has been, and which agree.
    #[inline(always)]
    fn trust(&self) -> u32 {
        let [elder, like, after] = self.guesses;
        let state =
            |guess: Guess| u32::from(guess.item != Item::None.pack()) + u32::from(guess.streak);
        let states = (state(elder) * 4 + state(like)) * 4 + state(after);
        states * 4 + 2 * u32::from(elder.item == like.item) + u32::from(elder.item == after.item)
    }

    /// The facts that the tree of steps may ask for. A fact's number is its place in this list.
    #[inline(always)]
    pub fn step_facts(&self) -> [u32; STEP_FACTS] {
        let [grandparent, parent, open] = self.nearest();
        [
            self.key_sign(open),
            open.last_key,
            open.field,
            parent.field,
            open.sign,
            parent.sign,
            grandparent.sign,
            open.first,
            parent.first,
            grandparent.first,
            open.elder,
            open.second_elder,
            open.elder_first,
            parent.elder,
            open.children.min(FARTHEST),
            (self.depth() as u32).min(FARTHEST),
            open.hash,
            parent.hash,
            parent.elder_hash,
            self.last[0],
            self.last[1],
            self.last[2],
            self.last_leaves[0],
            self.last_leaves[1],
            self.guess_fact(AFTER_ELDER),
            self.guess_fact(LIKE),
            self.trust(),
            2 * (u32::BITS - self.hits.min(FARTHEST).leading_zeros()) + u32::from(self.sorted),
        ]
    }

    /// The facts of the parts and numbers that follow the symbol `way`, as they are at first.
    #[inline(always)]
    pub fn detail_facts(&self, way: u32) -> [u32; DETAIL_FACTS] {
        let [_, parent, open] = self.nearest();
        let fixed = [way, self.key_sign(open), open.sign, open.first, open.elder, parent.elder];
        core::array::from_fn(|fact| fixed.get(fact).copied().unwrap_or(0))
    }

    /// Notes whether a guess foretold the step.
    #[inline(always)]
    fn score(&mut self, is_hit: bool) {
        self.hits = (self.hits.min(FARTHEST) + 1) * u32::from(is_hit);
    }

    #[inline(always)]
    fn was_guessed(&self, item: Item) -> bool {
        self.guesses.iter().fold(false, |any, guess| any | (guess.item == item.pack()))
    }

    #[inline(always)]
    fn note_value(&mut self, sign: Sign, is_leaf: bool) {
        if self.role() != Role::Key {
            self.last = [sign, self.last[0], self.last[1]];
            if is_leaf {
                self.last_leaves = [sign, self.last_leaves[0]];
            }
        }
    }

    /// Makes a label the key of the open map's next value.
    #[inline(always)]
    pub fn set_key(&mut self, label: u32) {
        let sign = self.sign(label);
        let open = self.open();
        open.key = label + 1;
        if open.role == Role::Key {
            (open.role, open.last_key) = (Role::Value, sign);
        }
    }

    /// Gives the open node a child that is complete.
    #[inline(always)]
    fn adopt(&mut self, item: Item, label: u32, child: Summary) {
        for key in self.open().guess_keys {
            self.table.set(key, item.pack());
        }
        let open = self.open();
        match open.role {
            Role::Key => return self.set_key(label),
            Role::Value => open.role = Role::Key,
            Role::Plain | Role::Formed => {}
        }
        open.first = if open.children == 0 { child.sign } else { open.first };
        open.children += 1;
        (open.elder, open.second_elder, open.elder_first) = (child.sign, open.elder, child.first);
        (open.hash, open.elder_hash) = (hash(open.hash, child.hash) % HASHES, child.hash);
    }

    #[inline(always)]
    pub fn add_leaf(&mut self, label: u32) {
        let sign = self.sign(label);
        self.score(self.was_guessed(Item::Leaf(label)));
        self.note_value(sign, true);
        self.adopt(Item::Leaf(label), label, Summary { sign, first: 0, hash: leaf_hash(label) });
    }

    /// Adds an earlier subtree again.
    pub fn add_subtree(&mut self, subtree: u32) {
        let Subtree { label, summary, .. } = self.subtrees[subtree as usize];
        self.score(self.was_guessed(Item::Subtree(subtree)));
        self.note_value(summary.sign, false);
        self.adopt(Item::Subtree(subtree), label, summary);
    }

    /// Opens the node that is step number `start`. A map of a `form` has its number and its keys.
    #[inline(always)]
    pub fn enter(&mut self, start: u32, label: u32, is_map: bool, form: Option<(u32, Range<u32>)>) {
        let (role, sign, keys) = match form {
            Some((form, keys)) => (Role::Formed, FIRST_WORD + self.listed + form, keys),
            None => (if is_map { Role::Key } else { Role::Plain }, self.sign(label), 0..0),
        };
        self.note_value(sign, false);
        let [.., parent] = self.nearest();
        let (key, field) = if role == Role::Plain {
            (parent.key, parent.field)
        } else {
            (0, self.key_sign(parent))
        };
        let (label, hash) = (label + 1, leaf_hash(label));
        self.frames.push(Frame {
            role,
            keys,
            start,
            label,
            sign,
            key,
            field,
            hash,
            ..Frame::default()
        });
    }

    /// Notes an end that was coded, before [`leave`](Self::leave).
    #[inline(always)]
    pub fn note_end(&mut self) {
        self.score(self.was_guessed(Item::End));
        let keys = self.open().guess_keys;
        self.table.set(keys[AFTER_ELDER], Item::End.pack());
        self.table.set(keys[AFTER_LIKE], Item::End.pack());
    }

    /// Ends the open node, whose end is the step before number `end`.
    #[inline(always)]
    pub fn leave(&mut self, end: u32) {
        let Frame { start, label, sign, first, hash, .. } = *self.open();
        self.frames.pop();
        let (subtree, summary) = (self.subtrees.len() as u32, Summary { sign, first, hash });
        self.subtrees.push(Subtree { steps: start..end, label: label - 1, summary });
        self.adopt(Item::Subtree(subtree), label - 1, summary);
    }
}

#[inline(always)]
fn leaf_hash(label: u32) -> u32 {
    (label + 1) % HASHES
}
