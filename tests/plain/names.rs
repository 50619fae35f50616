//! §9, "Names".

use super::hashing::mix;
use super::memo::Memo;
use super::mixer::{Mixer, stretch};
use super::notation::{bits, require};
use super::range::RangeDecoder;

/// The unused ids, kept as all of `0..known` but those used, so that a tree begins at no cost.
#[derive(Default)]
struct Unused {
    known: u64,
    /// In increasing order.
    used: Vec<u64>,
}

impl Unused {
    /// How many unused ids are below `end`.
    fn below(&self, end: u64) -> u64 {
        end.min(self.known) - self.used.partition_point(|&id| id < end) as u64
    }

    /// How many unused ids x have `x >> level == prefix`.
    fn under(&self, prefix: u64, level: u64) -> u64 {
        self.below((prefix + 1) << level) - self.below(prefix << level)
    }

    fn contains(&self, id: u64) -> bool {
        self.under(id, 0) == 1
    }

    fn remove(&mut self, id: u64) {
        if self.contains(id) {
            self.used.insert(self.used.partition_point(|&other| other < id), id);
        }
    }
}

/// One of the two models of names.
pub struct Names {
    mixer: Mixer,
    list: Vec<Vec<u8>>,
    followers: Memo<u64>,
    last: u64,
    outcomes: u64,
    unused: Unused,
}

impl Names {
    pub fn new(text_len: usize) -> Self {
        Names {
            mixer: Mixer::new(),
            list: Vec::new(),
            followers: Memo::new(text_len, 17),
            last: 0,
            outcomes: 0,
            unused: Unused::default(),
        }
    }

    pub fn begin_tree(&mut self) {
        self.unused = Unused { known: self.list.len() as u64, used: Vec::new() };
    }

    /// A name and its id. `new_name` decodes a string from NAMES.
    pub fn name(
        &mut self,
        order: &mut RangeDecoder,
        c: [u64; 4],
        new_name: impl FnOnce() -> Option<Vec<u8>>,
    ) -> Option<(u64, &[u8])> {
        let key = mix(c[0], 0);
        let offer = self.followers.get(key).filter(|&id| self.unused.contains(id));
        let offers = u64::from(offer.is_some());
        let has_others = self.unused.below(self.unused.known) > offers;
        let (id, outcome) = if let Some(offer) = offer
            && self.takes(order, c, offer)?
        {
            (offer, 1)
        } else if has_others
            && !self.mixer.flag(order, 1, &[c[0], offers, self.outcomes % 256], 0)?
        {
            (self.pick(order, c, offer)?, 2)
        } else {
            let name = new_name()?;
            require(!name.is_empty())?;
            self.list.push(name);
            (self.list.len() as u64 - 1, 3)
        };
        self.unused.remove(id);
        self.followers.set(key, id);
        self.outcomes = ((self.outcomes << 2) | outcome) % 4096;
        self.last = id;
        Some((id, &self.list[id as usize]))
    }

    /// Whether the name is the one on offer.
    fn takes(&mut self, order: &mut RangeDecoder, c: [u64; 4], offer: u64) -> Option<bool> {
        let [c0, c1, c2, c3] = c.map(|c| mix(c, offer));
        self.mixer.flag(order, 0, &[c0, c1, c2, c3, self.outcomes % 4096], 0)
    }

    /// One of `others`: the unused ids without the offer.
    fn pick(&mut self, order: &mut RangeDecoder, c: [u64; 4], offer: Option<u64>) -> Option<u64> {
        let mut id = 0;
        for level in (0..bits(self.unused.known)).rev() {
            let [low, high] = [2 * id, 2 * id + 1].map(|prefix| {
                let has_offer = offer.is_some_and(|offer| offer >> level == prefix);
                self.unused.under(prefix, level) - u64::from(has_offer)
            });
            let b = if low == 0 || high == 0 {
                low == 0
            } else {
                let (above, node) = (self.last >> (level + 1), (id << 5) | level);
                let side =
                    if above == id { (self.last >> level) % 2 } else { 2 + u64::from(above > id) };
                let contexts =
                    [mix(c[0], node), mix(c[1], node), mix(c[3], (level << 2) | side), node];
                let prior = stretch((4096 * high / (low + high)).max(1) as usize);
                self.mixer.mixed(order, 2 + usize::from(above != id), &contexts, prior)?
            };
            id = 2 * id + u64::from(b);
        }
        Some(id)
    }
}
