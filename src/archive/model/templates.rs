//! Predicts a piece's template from where the piece stands (SPEC.md §9, "Pieces and templates").
//! Nearly always it is the one that its slot had last.

use core::ops::Range;

use super::shape::{Place, Shape};
use super::speller::FullStrings;
use super::string_list::{StringList, fork};
use super::strings::Kind;
use crate::coder::adaptive::context::{BYTE, Fields, Width};
use crate::coder::adaptive::mixer::{Mixer, mix};
use crate::coder::adaptive::range::Coder;

const TEMPLATE_ID: Width = Width(32);
/// The logit that a template is the same as the last, before anything is learned.
const SAME_PRIOR: i32 = 256;

/// Where a piece stands.
#[derive(Clone, Copy)]
pub(super) enum Slot {
    Gap,
    Open(Place),
    Leaf(Place),
    Close(Place),
}

impl Slot {
    const COUNT: usize = 10;

    fn index(self) -> u8 {
        match self {
            Self::Gap => 0,
            Self::Open(place) => 1 + place as u8,
            Self::Leaf(place) => 4 + place as u8,
            Self::Close(place) => 7 + place as u8,
        }
    }
}

/// The templates of bare shapes, and the one that each slot starts with.
const PRESETS: [&[u8]; 8] = [b"", b"(", b",(", b";", b",", b");", b")", b"\n"];
const FIRST: [u32; Slot::COUNT] = [0, 1, 1, 2, 3, 0, 4, 5, 6, 6];

/// The mixer's sets.
enum Question {
    IsSame(Slot),
    IsNew,
    IdBit,
}

impl Question {
    const SETS: usize = Slot::COUNT + 2;

    fn set(self) -> usize {
        match self {
            Self::IsSame(slot) => slot.index().into(),
            Self::IsNew => Slot::COUNT,
            Self::IdBit => Slot::COUNT + 1,
        }
    }
}

/// What a slot has had.
#[derive(Clone, Copy)]
struct Past {
    last: u32,
    /// A bit for each of the last eight pieces: whether it had the template before it.
    repeats: u8,
}

/// What a template is predicted from.
#[derive(Clone, Copy)]
struct Contexts {
    slot: u64,
    repeats: u64,
    last_and_children: u64,
    last_and_clade: u64,
}

impl Contexts {
    #[inline]
    fn new(slot: Slot, past: Past, shape: &Shape) -> Self {
        let last = slot.index().then(TEMPLATE_ID, past.last);
        Self {
            slot: slot.index().into(),
            repeats: slot.index().then(BYTE, past.repeats),
            last_and_children: mix(last, shape.children().min(3).into()),
            last_and_clade: mix(last, shape.clade()),
        }
    }

    fn of_flags(self) -> [u64; 3] {
        [self.last_and_children, self.repeats, self.last_and_clade]
    }

    fn of_id_bit(self, fork: u64) -> [u64; 3] {
        [self.last_and_children, self.slot, self.last_and_clade].map(|context| mix(context, fork))
    }
}

pub(super) struct Templates {
    mixer: Mixer<3>,
    list: StringList,
    slots: [Past; Slot::COUNT],
}

impl Templates {
    pub fn new(strings: &mut FullStrings) -> Self {
        let mut list = StringList::default();
        for preset in PRESETS {
            list.add(strings.preset(preset));
        }
        let slots = FIRST.map(|last| Past { last, repeats: u8::MAX });
        Self { mixer: Mixer::new(Question::SETS), list, slots }
    }

    /// Codes a template, and returns its place in the history of `strings`.
    pub fn code<C: Coder>(
        &mut self,
        coder: &mut C,
        strings: &mut FullStrings,
        slot: Slot,
        shape: &Shape,
        given: &[u8],
    ) -> Option<Range<usize>> {
        let past = self.slots[usize::from(slot.index())];
        let contexts = || Contexts::new(slot, past, shape);
        let same = C::ENCODES && self.list.get(past.last, strings) == given;
        let set = Question::IsSame(slot).set();
        let same = self.mixer.flag(coder, set, || contexts().of_flags(), SAME_PRIOR, same);
        let id = if same { past.last } else { self.other(coder, strings, contexts(), given)? };
        let repeats = past.repeats << 1 | u8::from(same);
        self.slots[usize::from(slot.index())] = Past { last: id, repeats };
        self.list.place(id).filter(|_| !coder.failed())
    }

    /// Spells a new template, or codes a known one's id from its high bit down.
    fn other<C: Coder>(
        &mut self,
        coder: &mut C,
        strings: &mut FullStrings,
        contexts: Contexts,
        given: &[u8],
    ) -> Option<u32> {
        let known = if C::ENCODES { self.list.find(given, strings) } else { None };
        if self.mixer.bit(coder, Question::IsNew.set(), contexts.of_flags(), 0, known.is_none()) {
            return Some(self.list.add(strings.code(coder, Kind::Template, given)?));
        }
        let mut id = 0;
        for level in (0..self.list.len().next_power_of_two().ilog2()).rev() {
            let contexts = contexts.of_id_bit(fork(id, level));
            let given = known.unwrap_or(0) >> level & 1 == 1;
            id = 2 * id
                + u32::from(self.mixer.bit(coder, Question::IdBit.set(), contexts, 0, given));
        }
        Some(id)
    }
}
