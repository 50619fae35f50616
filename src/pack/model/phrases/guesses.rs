//! What stood in a like place earlier in the row or the page (SPEC.md §16, "Guesses").

use alloc::boxed::Box;
use core::hint::select_unpredictable;

use crate::pack::step::Step;

/// What a guess foretells.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Item {
    None,
    End,
    Leaf(u32),
    /// A whole subtree, by its number among those that have ended.
    Subtree(u32),
}

/// An [`Item`], and what a fact says of it.
#[derive(Clone, Copy, Default)]
pub(super) struct Guess {
    pub packed: u32,
    pub fact: u32,
}

impl Guess {
    pub const END: Self = Self { packed: 1, fact: 1 };

    /// The guess of a leaf with this label, or of the subtree with this number, whose root has `sign`.
    #[inline(always)]
    pub fn new(number: u32, is_subtree: bool, sign: u32) -> Self {
        let fact = (2 * sign + u32::from(is_subtree)).min(u16::MAX.into());
        Self { packed: Step::child(number, is_subtree).0, fact }
    }

    #[inline(always)]
    pub fn item(self) -> Item {
        match (Step(self.packed).label(), Step(self.packed).is_inner()) {
            (None, false) => Item::None,
            (None, true) => Item::End,
            (Some(label), false) => Item::Leaf(label),
            (Some(subtree), true) => Item::Subtree(subtree),
        }
    }
}

/// A key's highest bits are its slot, and the next eight its check.
const SLOT_BITS: u32 = 12;
const CHECK_SHIFT: u32 = u32::BITS - SLOT_BITS - u8::BITS;

#[derive(Clone, Copy, Default)]
struct Slot {
    packed: u32,
    fact: u16,
    /// An era above a check. A slot of another era than the table's is empty, so that emptying the
    /// table takes no time.
    stamp: u16,
}

/// The last item that came after each key. Unlike a `Recall` it never grows, which is quicker.
pub(super) struct Guesses {
    slots: Box<[Slot; 1 << SLOT_BITS]>,
    era: u8,
}

impl Default for Guesses {
    fn default() -> Self {
        let slots = alloc::vec![Slot::default(); 1 << SLOT_BITS].into_boxed_slice();
        Self { slots: slots.try_into().ok().expect("it has that length"), era: 1 }
    }
}

impl Guesses {
    #[inline]
    pub fn clear(&mut self) {
        self.era = self.era.wrapping_add(1);
        if self.era == 0 {
            self.slots.fill(Slot::default());
            self.era = 1;
        }
    }

    /// A key's slot, and the stamp that it has there.
    #[inline(always)]
    fn locate(&self, key: u32) -> (usize, u16) {
        let stamp = u16::from(self.era) << u8::BITS | u16::from((key >> CHECK_SHIFT) as u8);
        ((key >> (u32::BITS - SLOT_BITS)) as usize, stamp)
    }

    #[inline(always)]
    pub fn get(&self, key: u32) -> Guess {
        let (at, stamp) = self.locate(key);
        let slot = self.slots[at];
        let (packed, fact) =
            select_unpredictable(slot.stamp == stamp, (slot.packed, slot.fact), (0, 0));
        Guess { packed, fact: fact.into() }
    }

    #[inline(always)]
    pub fn set(&mut self, key: u32, guess: Guess) {
        let (at, stamp) = self.locate(key);
        self.slots[at] = Slot { packed: guess.packed, fact: guess.fact as u16, stamp };
    }
}
