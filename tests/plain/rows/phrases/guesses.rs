//! §16, "Guesses": the table.

#[derive(Clone, Copy, PartialEq)]
pub enum Item {
    End,
    /// By its label.
    Leaf(usize),
    /// By its place in `subtrees`.
    Subtree(usize),
}

#[derive(Clone, Copy)]
pub struct Guess {
    pub item: Item,
    pub fact: u64,
}

pub struct Guesses {
    /// A check and a guess each.
    slots: Vec<Option<(u64, Guess)>>,
}

fn slot(key: u64) -> usize {
    (key >> 20) as usize
}

fn check(key: u64) -> u64 {
    (key >> 12) % 256
}

impl Guesses {
    pub fn new() -> Self {
        Guesses { slots: vec![None; 4096] }
    }

    pub fn set(&mut self, key: u64, item: Item, s: u64) {
        let fact = match item {
            Item::End => 1,
            Item::Leaf(_) => (2 * s).min(65535),
            Item::Subtree(_) => (2 * s + 1).min(65535),
        };
        self.slots[slot(key)] = Some((check(key), Guess { item, fact }));
    }

    pub fn get(&self, key: u64) -> Option<Guess> {
        let (stored_check, guess) = self.slots[slot(key)]?;
        (stored_check == check(key)).then_some(guess)
    }
}
