//! §16, "The place", with `guess()` and "Facts".

use super::dictionary::{DETAILS, STEP_FACTS};
use super::guesses::{Guess, Guesses, Item};

#[derive(Clone, Copy, Default)]
pub enum Role<'a> {
    #[default]
    Plain,
    Key,
    Value,
    /// With the keys that are still to come.
    Formed(&'a [usize]),
}

#[derive(Clone, Copy, Default)]
pub struct Frame<'a> {
    pub role: Role<'a>,
    label: usize,
    base: u64,
    key: u64,
    before: u64,
    guess_keys: [u64; 2],
    f: [u64; 16],
}

#[derive(Clone, Copy)]
struct Summary {
    label: usize,
    sign: u64,
    first: u64,
    hash: u64,
}

pub struct Place<'a> {
    listed: usize,
    pub open: Frame<'a>,
    /// The frames below the open one.
    below: Vec<Frame<'a>>,
    last: u64,
    second_last: u64,
    pub sorted: bool,
    subtrees: Vec<Summary>,
    table: Guesses,
    guesses: [Option<Guess>; 2],
}

fn hash(a: u64, b: u64) -> u64 {
    ((a << 32) | b).wrapping_mul(0x9e3779b97f4a7c15) >> 32
}

impl<'a> Place<'a> {
    pub fn new(listed: usize) -> Self {
        Place {
            listed,
            open: Frame::default(),
            below: Vec::new(),
            last: 0,
            second_last: 0,
            sorted: false,
            subtrees: Vec::new(),
            table: Guesses::new(),
            guesses: [None; 2],
        }
    }

    /// Forgets where it stood, at depth 0 and before the next tree of a page (§17).
    pub fn restart(&mut self) {
        (self.open, self.last, self.second_last) = (Frame::default(), 0, 0);
    }

    pub fn depth(&self) -> usize {
        self.below.len()
    }

    /// The length of `subtrees`.
    pub fn subtrees(&self) -> usize {
        self.subtrees.len()
    }

    pub fn sign(&self, label: usize) -> u64 {
        if label < self.listed { 3 + label as u64 } else { 2 }
    }

    fn note(&mut self, s: u64) {
        if !matches!(self.open.role, Role::Key) {
            (self.second_last, self.last) = (self.last, s);
        }
    }

    pub fn leaf(&mut self, label: usize) {
        let sign = self.sign(label);
        self.note(sign);
        self.adopt(Item::Leaf(label), Summary { label, sign, first: 0, hash: label as u64 + 1 });
    }

    pub fn enter(&mut self, label: usize, role: Role<'a>, s: u64) {
        self.note(s);
        let parent = self.open;
        let mut open = Frame { label, role, ..Frame::default() };
        let f = &mut open.f;
        (open.key, f[0], f[2]) = match role {
            Role::Plain => (parent.key, parent.f[0], parent.f[2]),
            _ => (0, 1, parent.f[0]),
        };
        f[3] = s;
        f[9] = hash(0, label as u64 + 1) >> 11;
        f[10..].copy_from_slice(&[3, 4, 5, 9, 10, 11].map(|i| parent.f[i]));
        open.base = hash(f[2], label as u64 + 1);
        open.before = parent.guess_keys[0] >> 11;
        self.below.push(parent);
        self.open = open;
    }

    /// At a depth above 0.
    pub fn leave(&mut self) {
        let Frame { label, f, .. } = self.open;
        let summary = Summary { label, sign: f[3], first: f[4], hash: f[9] };
        self.subtrees.push(summary);
        self.open = self.below.pop().unwrap_or_default();
        self.adopt(Item::Subtree(self.subtrees.len() - 1), summary);
    }

    pub fn again(&mut self, subtree: usize) {
        let summary = self.subtrees[subtree];
        self.note(summary.sign);
        self.adopt(Item::Subtree(subtree), summary);
    }

    pub fn set_key(&mut self, label: usize) {
        self.open.key = label as u64 + 1;
        self.open.f[0] = self.sign(label);
    }

    fn adopt(&mut self, item: Item, summary: Summary) {
        for key in self.open.guess_keys {
            self.table.set(key, item, summary.sign);
        }
        match self.open.role {
            Role::Key => {
                self.set_key(summary.label);
                (self.open.f[1], self.open.role) = (self.open.f[0], Role::Value);
                return;
            }
            Role::Value => (self.open.role, self.open.f[0]) = (Role::Key, 1),
            Role::Plain | Role::Formed(_) => {}
        }
        let f = &mut self.open.f;
        if f[8] == 0 {
            f[4] = summary.sign;
        }
        (f[6], f[5], f[7], f[8]) = (f[5], summary.sign, summary.first, (f[8] + 1).min(63));
        f[9] = hash(f[9], summary.hash) >> 11;
        self.open.before = summary.hash;
    }

    /// Makes an end the first guess in this place.
    pub fn set_end(&mut self) {
        self.table.set(self.open.guess_keys[0], Item::End, 0);
    }

    pub fn guess(&mut self) {
        let open = &mut self.open;
        let (k, b) = match open.role {
            Role::Key => (0, open.key),
            _ => (open.key, open.before),
        };
        let place = hash(open.base, k);
        open.guess_keys = [hash(place, b + 1), place];
        self.guesses = open.guess_keys.map(|key| self.table.get(key));
    }

    pub fn item_of_guess(&self, i: usize) -> Option<Item> {
        self.guesses[i].map(|guess| guess.item)
    }

    pub fn label_of_guess(&self, i: usize) -> Option<usize> {
        match self.item_of_guess(i)? {
            Item::End => None,
            Item::Leaf(label) => Some(label),
            Item::Subtree(subtree) => Some(self.subtrees[subtree].label),
        }
    }

    pub fn facts(&self) -> [u64; STEP_FACTS] {
        let [first, second] = self.guesses;
        let mut facts = [0; STEP_FACTS];
        facts[..16].copy_from_slice(&self.open.f);
        facts[16] = self.depth().min(63) as u64;
        (facts[17], facts[18]) = (self.last, self.second_last);
        facts[19] = first.or(second).map_or(0, |guess| guess.fact);
        facts[20] = 8 * u64::from(self.sorted)
            + 4 * u64::from(self.item_of_guess(0) == self.item_of_guess(1))
            + 2 * u64::from(second.is_some())
            + u64::from(first.is_some());
        facts
    }

    /// `d`, as it is made after the symbol `s`.
    pub fn details(&self, s: usize) -> [u64; DETAILS] {
        let f = &self.open.f;
        [f[0], f[3], f[4], f[5], s as u64, 0, 0, 0, 0]
    }
}
