//! The walk around a tree, and what both sides know before each step (SPEC.md §16, "The place").
//!
//! Keys stand aside: a value is predicted from its own key and from the values around it, and so in
//! the same way whether its map has a form or goes key by key. The facts are kept up to date where
//! they stand, since few of them change in a step.

use alloc::vec::Vec;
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

/// What is kept of an open node beside its facts.
#[derive(Clone, Default)]
pub(super) struct Open {
    pub role: Role,
    /// The places of its form's keys that are still to come.
    pub keys: Range<u32>,
    /// Its place among the steps, and its label.
    start: u32,
    label: u32,
    /// A hash of its label and its field, and the number of its [`KEY`] plus 1. They make a *place*.
    base: u32,
    key: u32,
    /// A hash of its last value or, before the first, of where it stands itself.
    before: u32,
    /// The keys of the guesses at its next child.
    guess_keys: [u32; 2],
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
    pub facts: [u32; ALL],
    /// Before the root, a node of nothing is open.
    pub open: Open,
    ancestors: Vec<([u32; OF_OPEN_NODE], Open)>,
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
        let ancestor = size_of::<([u32; OF_OPEN_NODE], Open)>();
        ancestor * self.ancestors.capacity() + size_of::<Subtree>() * self.subtrees.capacity()
    }

    /// Begins a tree.
    #[inline]
    pub fn restart(&mut self, listed: u32) {
        self.ancestors.clear();
        (self.facts, self.open, self.listed) = ([0; ALL], Open::default(), listed);
    }

    /// The depth of the next child. It is 0 only before the root and after it.
    #[inline(always)]
    pub fn depth(&self) -> usize {
        self.ancestors.len()
    }

    #[inline(always)]
    fn sign(&self, label: u32) -> Sign {
        core::hint::select_unpredictable(label < self.listed, FIRST_WORD + label, UNLISTED)
    }

    /// Looks up the guesses at the next step, which completes its facts.
    #[inline(always)]
    pub fn guess(&mut self) {
        let Open { role, base, key, before, .. } = self.open;
        // A key is guessed from the key before it.
        let (key, before) = if role == Role::Key { (0, key) } else { (key, before) };
        let place = hash(base, key);
        self.open.guess_keys = [hash(place, before + 1), place];
        self.guesses = self.open.guess_keys.map(|key| self.table.get(key));
        let [after_elder, like] = self.guesses;
        let has_first = after_elder.packed != 0;
        self.facts[GUESS] = core::hint::select_unpredictable(has_first, after_elder.fact, like.fact);
        let flags = [self.sorted, after_elder.packed == like.packed, like.packed != 0, has_first];
        self.facts[STATE] = flags.into_iter().fold(0, |high, flag| 2 * high + u32::from(flag));
    }

    /// The facts of the parts and numbers that follow the symbol `way`, as they are at first.
    #[inline(always)]
    pub fn detail_facts(&self, way: u32) -> [u32; detail::ALL] {
        let mut facts = [0; detail::ALL];
        facts[..detail::WAY].copy_from_slice(&detail::OF_STEP.map(|fact| self.facts[fact]));
        facts[detail::WAY] = way;
        facts
    }

    /// Notes a node in preorder, unless it is a key.
    #[inline(always)]
    fn note(&mut self, sign: Sign) {
        if self.open.role != Role::Key {
            (self.facts[LAST], self.facts[SECOND_LAST]) = (sign, self.facts[LAST]);
        }
    }

    /// Makes a label the key of the open map's next value.
    #[inline(always)]
    pub fn set_key(&mut self, label: u32) {
        (self.open.key, self.facts[KEY]) = (label + 1, self.sign(label));
    }

    /// Gives the open node a child that is complete.
    #[inline(always)]
    fn adopt(&mut self, guess: Guess, child: Summary) {
        for key in self.open.guess_keys {
            self.table.set(key, guess);
        }
        if self.open.role == Role::Key {
            self.set_key(child.label);
            (self.open.role, self.facts[LAST_KEY]) = (Role::Value, self.facts[KEY]);
            return;
        } else if self.open.role == Role::Value {
            (self.open.role, self.facts[KEY]) = (Role::Key, KEY_NEXT);
        }
        let facts = &mut self.facts;
        facts[FIRST] = core::hint::select_unpredictable(facts[COUNT] == 0, child.sign, facts[FIRST]);
        facts[SECOND_ELDER] = facts[ELDER];
        (facts[ELDER], facts[ELDER_FIRST]) = (child.sign, child.first);
        facts[COUNT] += u32::from(facts[COUNT] < FARTHEST);
        facts[HASH] = hash(facts[HASH], child.hash) >> HASH_SHIFT;
        self.open.before = child.hash;
    }

    #[inline(always)]
    pub fn add_leaf(&mut self, label: u32) {
        let sign = self.sign(label);
        self.note(sign);
        self.adopt(Guess::new(label, false, sign), Summary { label, sign, first: 0, hash: label + 1 });
    }

    /// Adds an earlier subtree again.
    #[inline]
    pub fn add_subtree(&mut self, subtree: u32) {
        let summary = self.subtrees[subtree as usize].summary;
        self.note(summary.sign);
        self.adopt(Guess::new(subtree, true, summary.sign), summary);
    }

    /// Opens the node that is step number `start`. A map of a `form` has its number and its keys.
    #[inline(always)]
    pub fn enter(&mut self, start: u32, label: u32, is_map: bool, form: Option<(u32, Range<u32>)>) {
        let (role, sign, keys) = match form {
            Some((form, keys)) => (Role::Formed, FIRST_WORD + self.listed + form, keys),
            None => (if is_map { Role::Key } else { Role::Plain }, self.sign(label), 0..0),
        };
        self.note(sign);
        let (parent, facts) = (*self.facts.first_chunk().expect("they come first"), &mut self.facts);
        self.ancestors.push((parent, self.open.clone()));

        // A list hands its key on to its items, and a map makes it the field of its values.
        let (key, key_sign, field) = match role {
            Role::Plain => (self.open.key, parent[KEY], parent[FIELD]),
            _ => (0, KEY_NEXT, parent[KEY]),
        };
        facts[..OF_OPEN_NODE].fill(0);
        (facts[KEY], facts[FIELD], facts[SIGN]) = (key_sign, field, sign);
        facts[HASH] = hash(0, label + 1) >> HASH_SHIFT;
        (facts[PARENT_SIGN], facts[PARENT_FIRST]) = (parent[SIGN], parent[FIRST]);
        (facts[PARENT_ELDER], facts[PARENT_HASH]) = (parent[ELDER], parent[HASH]);
        (facts[GRANDPARENT_SIGN], facts[GRANDPARENT_FIRST]) = (parent[PARENT_SIGN], parent[PARENT_FIRST]);
        facts[DEPTH] = (self.ancestors.len() as u32).min(FARTHEST);
        let (base, before) = (hash(field, label + 1), self.open.guess_keys[AFTER_ELDER] >> HASH_SHIFT);
        self.open = Open { role, keys, start, label, base, key, before, guess_keys: [0; 2] };
    }

    /// Notes an end that was coded, before [`leave`](Self::leave).
    #[inline(always)]
    pub fn note_end(&mut self) {
        self.table.set(self.open.guess_keys[AFTER_ELDER], Guess::END);
    }

    /// Ends the open node, which is not the one of nothing. Its end is the step before number `end`.
    #[inline(always)]
    pub fn leave(&mut self, end: u32) {
        let [sign, first, hash] = [SIGN, FIRST, HASH].map(|fact| self.facts[fact]);
        let (subtree, summary) = (self.subtrees.len() as u32, Summary { label: self.open.label, sign, first, hash });
        self.subtrees.push(Subtree { steps: self.open.start..end, summary });
        let (facts, parent) = self.ancestors.pop().unwrap_or_default();
        self.facts[..OF_OPEN_NODE].copy_from_slice(&facts);
        (self.open, self.facts[DEPTH]) = (parent, (self.ancestors.len() as u32).min(FARTHEST));
        self.adopt(Guess::new(subtree, true, sign), summary);
    }
}
