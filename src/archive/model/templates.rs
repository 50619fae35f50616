//! Which template each piece has: nearly always the one that its slot had last.

use core::ops::Range;

use super::strings::{Dictionary, Strings};
use crate::code::adaptive::mixer::{Mixer, mix};
use crate::code::adaptive::range::Coder;

/// Where a piece stands. A node is the root (0), a first child (1) or a later one (2).
#[derive(Clone, Copy)]
pub(super) enum Slot {
    Gap,
    Open(u8),
    Leaf(u8),
    Close(u8),
}

const SLOTS: usize = 10;
/// The templates of bare shapes, and the one that each slot starts with.
const PRESETS: [&[u8]; 8] = [b"", b"(", b",(", b";", b",", b");", b")", b"\n"];
const FIRST: [u32; SLOTS] = [0, 1, 1, 2, 3, 0, 4, 5, 6, 6];

// Each slot has a weight set, and then come these.
const NEW: usize = SLOTS;
const ID: usize = SLOTS + 1;

pub(super) struct Templates {
    mixer: Mixer<3>,
    dictionary: Dictionary,
    /// For each slot, its last template, and a bit for each time that said it was the same.
    last: [(u32, u8); SLOTS],
}

impl Templates {
    pub fn new(strings: &mut Strings) -> Self {
        let mut dictionary = Dictionary::default();
        dictionary.entries.extend(PRESETS.map(|preset| strings.preset(preset)));
        Self { mixer: Mixer::new(ID + 1), dictionary, last: FIRST.map(|id| (id, u8::MAX)) }
    }

    /// Codes a template, and returns its place in the history.
    pub fn code<C: Coder>(
        &mut self,
        coder: &mut C,
        strings: &mut Strings,
        slot: Slot,
        [clade, children]: [u64; 2],
        given: &[u8],
    ) -> Option<Range<usize>> {
        let slot = usize::from(match slot {
            Slot::Gap => 0,
            Slot::Open(place) => 1 + place,
            Slot::Leaf(place) => 4 + place,
            Slot::Close(place) => 7 + place,
        });
        let (last, repeats) = self.last[slot];
        let after = (slot as u64) << 32 | u64::from(last);
        let contexts =
            || [mix(after, children), (slot as u64) << 8 | u64::from(repeats), mix(after, clade)];
        let same = C::ENCODES && self.dictionary.is(last, strings, given);
        let same = self.mixer.flag(coder, slot, contexts, 256, same);
        let id = if same { last } else { self.other(coder, strings, contexts(), given)? };
        self.last[slot] = (id, repeats << 1 | u8::from(same));
        self.dictionary.entries.get(id as usize).filter(|_| !coder.failed()).cloned()
    }

    fn other<C: Coder>(
        &mut self,
        coder: &mut C,
        strings: &mut Strings,
        contexts: [u64; 3],
        given: &[u8],
    ) -> Option<u32> {
        let mut known = None;
        if C::ENCODES {
            self.dictionary.index(strings);
            known = self.dictionary.find(strings, given);
        }
        if self.mixer.bit(coder, NEW, contexts, 0, known.is_none()) {
            return Some(self.dictionary.add(strings.code(coder, 0, given)?));
        }
        let width = self.dictionary.entries.len().next_power_of_two().ilog2();
        let (given, mut id) = (known.unwrap_or(0), 0);
        for level in (0..width).rev() {
            let node = u64::from(id) << 5 | u64::from(level);
            let contexts = [contexts[0], contexts[1] >> 8, contexts[2]].map(|own| mix(own, node));
            id =
                2 * id + u32::from(self.mixer.bit(coder, ID, contexts, 0, given >> level & 1 == 1));
        }
        Some(id)
    }
}
