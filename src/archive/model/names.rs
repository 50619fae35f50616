//! Which name stands where. A name is spelled once; later trees pick among those that they have not
//! used yet, which makes each a permutation of the dictionary.

use core::ops::Range;
use std::vec::Vec;

use super::memo::{Memo, slots};
use super::strings::{Dictionary, Strings};
use crate::code::adaptive::mixer::{Mixer, mix, stretch};
use crate::code::adaptive::range::Coder;

const OFFER: usize = 0;
const NEW: usize = 1;
/// Two sets: while the id has the bits of the last one, and once it has parted from it.
const ID: usize = 2;

/// The names of earlier trees that this one has not used.
#[derive(Default)]
struct Unused {
    known: u32,
    /// At `[level][k]`, how many are used of the 2^level ids from k·2^level on.
    used: Vec<Vec<u32>>,
    taken: Vec<u32>,
}

impl Unused {
    fn reset(&mut self, known: u32) {
        while let Some(id) = self.taken.pop() {
            (0..).zip(&mut self.used).for_each(|(level, row)| row[id as usize >> level] = 0);
        }
        self.known = known;
        self.used.resize(self.width() as usize + 1, Vec::new());
        (0..)
            .zip(&mut self.used)
            .for_each(|(level, row)| row.resize((known as usize >> level) + 2, 0));
    }

    fn width(&self) -> u32 {
        self.known.next_power_of_two().ilog2()
    }

    fn count(&self, level: u32, k: u32) -> u32 {
        self.known.saturating_sub(k << level).min(1 << level)
            - self.used[level as usize][k as usize]
    }

    fn has(&self, id: u32) -> bool {
        id < self.known && self.count(0, id) == 1
    }

    fn change(&mut self, id: u32, by: i32) {
        for (level, row) in self.used.iter_mut().enumerate() {
            row[id as usize >> level] = row[id as usize >> level].wrapping_add_signed(by);
        }
    }
}

pub(super) struct Names {
    mixer: Mixer<5>,
    dictionary: Dictionary,
    unused: Unused,
    followers: Memo<u32>,
    last: u32,
    /// Two bits for each name: whether it was offered, picked or new.
    outcomes: u64,
}

impl Names {
    pub fn new(text_len: usize) -> Self {
        Self {
            mixer: Mixer::new(4),
            dictionary: Dictionary::default(),
            unused: Unused::default(),
            followers: Memo::new(slots(text_len, 17)),
            last: 0,
            outcomes: 0,
        }
    }

    pub fn begin_tree(&mut self) {
        self.unused.reset(self.dictionary.entries.len() as u32);
    }

    /// Codes a name, and returns its id and its place in the history. The first context is the key
    /// under which a name is offered again.
    pub fn code<C: Coder>(
        &mut self,
        order: &mut C,
        spelling: &mut C,
        strings: &mut Strings,
        leaf: bool,
        contexts: [u64; 4],
        given: &[u8],
    ) -> Option<(u32, Range<usize>)> {
        let key = mix(contexts[0], 0);
        // A block's first tree has nothing to be offered, and is spared the cache miss.
        let offer = (self.unused.known > 0).then(|| self.followers.get(key)).flatten();
        let offer = offer.filter(|&id| self.unused.has(id));
        let accepted = offer.filter(|&id| {
            let contexts = || {
                let [a, b, c, since] = contexts.map(|context| mix(context, id.into()));
                [a, b, c, since, self.outcomes & 0xfff]
            };
            let given = C::ENCODES && self.dictionary.is(id, strings, given);
            self.mixer.flag(order, OFFER, contexts, 0, given)
        });
        let picked = accepted.or_else(|| {
            offer.inspect(|&id| self.unused.change(id, 1));
            let picked = self.pick(order, strings, contexts, offer.is_some(), given);
            offer.inspect(|&id| self.unused.change(id, -1));
            picked
        });
        let id = match picked {
            Some(id) => {
                self.unused.change(id, 1);
                self.unused.taken.push(id);
                id
            }
            None => self.dictionary.add(strings.code(spelling, 2 - usize::from(leaf), given)?),
        };
        self.followers.set(key, id);
        self.outcomes =
            self.outcomes << 2 | (1 + u64::from(accepted.is_none()) + u64::from(picked.is_none()));
        self.last = id;
        let name = self.dictionary.entries[id as usize].clone();
        (!name.is_empty() && !order.failed()).then_some((id, name))
    }

    /// Codes the id of an unused name from its high bit down. `None` if the name is new.
    fn pick<C: Coder>(
        &mut self,
        coder: &mut C,
        strings: &Strings,
        [a, b, _, since]: [u64; 4],
        offered: bool,
        given: &[u8],
    ) -> Option<u32> {
        let width = self.unused.width();
        if self.unused.used.is_empty() || self.unused.count(width, 0) == 0 {
            return None;
        }
        let mut known = None;
        if C::ENCODES {
            self.dictionary.index(strings);
            known = self.dictionary.find(strings, given).filter(|&id| self.unused.has(id));
        }
        let contexts = [a, u64::from(offered), self.outcomes & 0xff];
        if self.mixer.flag(coder, NEW, || contexts, 0, known.is_none()) {
            return None;
        }
        let mut id = 0;
        for level in (0..width).rev() {
            let [low, high] = [0, 1].map(|bit| u64::from(self.unused.count(level, 2 * id + bit)));
            let mut bit = low == 0;
            if low > 0 && high > 0 {
                let (node, near) =
                    (u64::from(id) << 5 | u64::from(level), self.last >> level >> 1 == id);
                let side = if near {
                    self.last >> level & 1
                } else {
                    2 + u32::from(self.last >> level >> 1 > id)
                };
                let relation = u64::from(level << 2 | side);
                let contexts = [mix(a, node), mix(b, node), mix(since, relation), node];
                let prior = stretch((4096 * high / (low + high)).max(1) as u32);
                let given = known.unwrap_or(0) >> level & 1 == 1;
                bit = self.mixer.bit(coder, ID + usize::from(!near), contexts, prior, given);
            }
            id = 2 * id + u32::from(bit);
        }
        Some(id)
    }
}
