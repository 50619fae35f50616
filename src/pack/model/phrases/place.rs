//! The walk around a tree, and what both sides know before each step (SPEC.md §16, "The place").
//!
//! Keys stand aside: a value is predicted from its own key and from the values around it, and so in
//! the same way whether its map has a form or goes key by key. Each open node has its facts ready
//! as a list, since few of them change in a step.

use alloc::vec::Vec;
use core::hint::select_unpredictable;
use core::ops::Range;

use super::facts::step::*;
use super::facts::{FARTHEST, FIRST_WORD, KEY_NEXT, Sign, UNLISTED, detail};
use super::guesses::{Guess, Guesses};
use crate::pack::model::walk::pair;

/// The guesses: what came in this place after the same elder sibling, and what came in it last.
pub(super) const AFTER_ELDER: usize = 0;
pub(super) const LIKE: usize = 1;

/// A hash that is a fact loses so many low bits, which keeps it to three bytes in a dictionary.
const HASH_SHIFT: u32 = 11;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Role {
    /// The open node is no map.
    #[default]
    Plain,
    /// It is a map that goes key by key, and this is next.
    Key,
    Value,
    /// It is a map whose form gives its keys.
    Formed,
}

/// What a form gives without a symbol.
pub(super) enum Due {
    Nothing,
    Key(u32),
    End,
}

/// An open node.
#[derive(Clone, Default)]
struct Frame {
    /// Those of the walk hold only while it is the innermost.
    facts: [u32; ALL],
    role: Role,
    /// The places of its form's keys that are still to come.
    keys: Range<u32>,
    /// Its place among the steps, and its label.
    start: u32,
    label: u32,
    /// A hash of its label and its field, and the number of its [`KEY`] plus 1. They make a *place*.
    base: u32,
    key: u32,
    /// A hash of its last value or, before the first, of where it stands itself.
    before: u32,
    /// The keys of the guesses at its next child.
    place: u32,
    place_after_elder: u32,
}

/// A node that is complete, as its parent sees it.
#[derive(Clone, Copy)]
struct Summary {
    label: u32,
    sign: Sign,
    first: Sign,
    hash: u32,
}

/// An inner node that has ended.
#[derive(Clone)]
pub(super) struct Subtree {
    pub steps: Range<u32>,
    summary: Summary,
}

impl Subtree {
    pub fn label(&self) -> u32 {
        self.summary.label
    }
}

#[derive(Default)]
pub(super) struct Place {
    /// The open nodes, above one of nothing.
    frames: Vec<Frame>,
    pub subtrees: Vec<Subtree>,
    /// The number of listed words.
    listed: u32,
    /// Whether forms give their keys sorted.
    pub sorted: bool,
    table: Guesses,
    pub guesses: [Guess; 2],
}

#[inline(always)]
fn hash(high: u32, low: u32) -> u32 {
    (pair(high, low).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> u32::BITS) as u32
}

#[inline(always)]
fn sign(label: u32, listed: u32) -> Sign {
    select_unpredictable(label < listed, FIRST_WORD + label, UNLISTED)
}

#[inline(always)]
fn innermost(frames: &mut [Frame]) -> &mut Frame {
    frames.last_mut().expect("the frame of nothing is never left")
}

impl Frame {
    /// Notes a node in preorder, unless it is a key.
    #[inline(always)]
    fn note(&mut self, sign: Sign) {
        if self.role != Role::Key {
            (self.facts[LAST], self.facts[SECOND_LAST]) = (sign, self.facts[LAST]);
        }
    }

    /// Gains a child that is complete.
    #[inline(always)]
    fn adopt(&mut self, table: &mut Guesses, listed: u32, guess: Guess, child: Summary) {
        table.set(self.place_after_elder, guess);
        table.set(self.place, guess);
        let facts = &mut self.facts;
        if self.role == Role::Key {
            let key = sign(child.label, listed);
            (self.role, self.key, facts[KEY], facts[LAST_KEY]) =
                (Role::Value, child.label + 1, key, key);
            return;
        } else if self.role == Role::Value {
            (self.role, facts[KEY]) = (Role::Key, KEY_NEXT);
        }
        facts[FIRST] = select_unpredictable(facts[COUNT] == 0, child.sign, facts[FIRST]);
        facts[SECOND_ELDER] = facts[ELDER];
        (facts[ELDER], facts[ELDER_FIRST]) = (child.sign, child.first);
        facts[COUNT] += u32::from(facts[COUNT] < FARTHEST);
        facts[HASH] = hash(facts[HASH], child.hash) >> HASH_SHIFT;
        self.before = child.hash;
    }
}

impl Place {
    #[inline]
    pub fn clear(&mut self) {
        self.subtrees.clear();
        self.table.clear();
        self.sorted = false;
    }

    /// The bytes of memory that it holds beside its table.
    #[inline]
    pub fn capacity(&self) -> usize {
        size_of::<Frame>() * self.frames.capacity()
            + size_of::<Subtree>() * self.subtrees.capacity()
    }

    /// Begins a tree.
    #[inline]
    pub fn restart(&mut self, listed: u32) {
        self.frames.clear();
        self.frames.push(Frame::default());
        self.listed = listed;
    }

    /// The depth of the next child. It is 0 only before the root and after it.
    #[inline(always)]
    pub fn depth(&self) -> usize {
        self.frames.len() - 1
    }

    /// Whether a node is open that no form will end.
    #[inline(always)]
    pub fn may_end(&self) -> bool {
        self.depth() > 0 && self.frames[self.depth()].role != Role::Formed
    }

    #[inline(always)]
    pub fn facts(&self) -> &[u32; ALL] {
        &self.frames[self.depth()].facts
    }

    /// Looks up the guesses at the next step, which completes its facts.
    #[inline(always)]
    pub fn guess(&mut self) {
        let open = innermost(&mut self.frames);
        // A key is guessed from the key before it.
        let (key, before) =
            if open.role == Role::Key { (0, open.key) } else { (open.key, open.before) };
        open.place = hash(open.base, key);
        open.place_after_elder = hash(open.place, before + 1);
        let (after_elder, like) =
            (self.table.get(open.place_after_elder), self.table.get(open.place));
        self.guesses = [after_elder, like];
        let has_first = after_elder.packed != 0;
        open.facts[GUESS] = select_unpredictable(has_first, after_elder.fact, like.fact);
        let flags = [self.sorted, after_elder.packed == like.packed, like.packed != 0, has_first];
        open.facts[STATE] = flags.into_iter().fold(0, |high, flag| 2 * high + u32::from(flag));
    }

    /// The facts of the parts and numbers that follow the symbol `way`, as they are at first.
    #[inline(always)]
    pub fn detail_facts(&self, way: u32) -> [u32; detail::ALL] {
        let mut facts = [0; detail::ALL];
        facts[..detail::WAY].copy_from_slice(&detail::OF_STEP.map(|fact| self.facts()[fact]));
        facts[detail::WAY] = way;
        facts
    }

    /// What the open node's form calls for next. `keys` are those of all forms.
    #[inline(always)]
    pub fn follow_form(&mut self, keys: &[u32]) -> Due {
        let open = innermost(&mut self.frames);
        if open.role != Role::Formed {
            return Due::Nothing;
        }
        let Some(key) = open.keys.next().map(|at| keys[at as usize]) else { return Due::End };
        (open.key, open.facts[KEY]) = (key + 1, sign(key, self.listed));
        Due::Key(key)
    }

    #[inline(always)]
    pub fn add_leaf(&mut self, label: u32) {
        let (open, sign) = (innermost(&mut self.frames), sign(label, self.listed));
        open.note(sign);
        let summary = Summary { label, sign, first: 0, hash: label + 1 };
        open.adopt(&mut self.table, self.listed, Guess::new(label, false, sign), summary);
    }

    /// Adds an earlier subtree again.
    #[inline]
    pub fn add_subtree(&mut self, subtree: u32) {
        let (open, summary) =
            (innermost(&mut self.frames), self.subtrees[subtree as usize].summary);
        open.note(summary.sign);
        open.adopt(&mut self.table, self.listed, Guess::new(subtree, true, summary.sign), summary);
    }

    /// Opens the node that is step number `start`. A map of a `form` has its number and its keys.
    #[inline(always)]
    pub fn enter(&mut self, start: u32, label: u32, is_map: bool, form: Option<(u32, Range<u32>)>) {
        let (role, sign, keys) = match form {
            Some((form, keys)) => (Role::Formed, FIRST_WORD + self.listed + form, keys),
            None => (if is_map { Role::Key } else { Role::Plain }, sign(label, self.listed), 0..0),
        };
        let depth = self.frames.len() as u32;
        self.frames.push(Frame { role, keys, start, label, ..Frame::default() });
        let [parent, open] = self.frames.last_chunk_mut().expect("one has been added to one");
        parent.note(sign);
        let (above, facts) = (&parent.facts, &mut open.facts);
        // A list hands its key on to its items, and a map makes it the field of its values.
        (open.key, facts[KEY], facts[FIELD]) = match role {
            Role::Plain => (parent.key, above[KEY], above[FIELD]),
            _ => (0, KEY_NEXT, above[KEY]),
        };
        (facts[SIGN], facts[HASH]) = (sign, hash(0, label + 1) >> HASH_SHIFT);
        (facts[PARENT_SIGN], facts[PARENT_FIRST]) = (above[SIGN], above[FIRST]);
        (facts[PARENT_ELDER], facts[PARENT_HASH]) = (above[ELDER], above[HASH]);
        (facts[GRANDPARENT_SIGN], facts[GRANDPARENT_FIRST]) =
            (above[PARENT_SIGN], above[PARENT_FIRST]);
        (facts[LAST], facts[SECOND_LAST]) = (above[LAST], above[SECOND_LAST]);
        facts[DEPTH] = depth.min(FARTHEST);
        (open.base, open.before) =
            (hash(facts[FIELD], label + 1), parent.place_after_elder >> HASH_SHIFT);
    }

    /// Notes an end that was coded, before [`leave`](Self::leave).
    #[inline(always)]
    pub fn note_end(&mut self) {
        self.table.set(innermost(&mut self.frames).place_after_elder, Guess::END);
    }

    /// Ends the open node, which is not the one of nothing. Its end is the step before number `end`.
    #[inline(always)]
    pub fn leave(&mut self, end: u32) {
        let [parent, open] = self.frames.last_chunk_mut().expect("a node is open");
        let [sign, first, hash] = [SIGN, FIRST, HASH].map(|fact| open.facts[fact]);
        let (subtree, summary) =
            (self.subtrees.len() as u32, Summary { label: open.label, sign, first, hash });
        self.subtrees.push(Subtree { steps: open.start..end, summary });
        (parent.facts[LAST], parent.facts[SECOND_LAST]) =
            (open.facts[LAST], open.facts[SECOND_LAST]);
        parent.adopt(&mut self.table, self.listed, Guess::new(subtree, true, sign), summary);
        self.frames.pop();
    }
}
