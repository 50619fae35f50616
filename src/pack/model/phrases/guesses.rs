//! What stood in a like place earlier in the row or the page (SPEC.md §16, "Guesses").

use alloc::boxed::Box;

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

/// An [`Item`] in 32 bits.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Packed(u32);

impl Item {
    #[inline(always)]
    pub fn pack(self) -> Packed {
        Packed(match self {
            Self::None => 0,
            Self::End => 1,
            Self::Leaf(label) => Step::child(label, false).0,
            Self::Subtree(subtree) => Step::child(subtree, true).0,
        })
    }
}

impl Packed {
    #[inline(always)]
    pub fn item(self) -> Item {
        match (Step(self.0).label(), Step(self.0).is_inner()) {
            (None, false) => Item::None,
            (None, true) => Item::End,
            (Some(label), false) => Item::Leaf(label),
            (Some(subtree), true) => Item::Subtree(subtree),
        }
    }
}

const SLOTS: usize = 1 << 12;
const LONGEST_STREAK: u8 = 2;

#[derive(Clone, Copy, Default)]
struct Slot {
    item: Packed,
    /// The high half of its key.
    check: u16,
    /// A slot of another era than the table's is empty, so that emptying the table takes no time.
    era: u8,
    streak: u8,
}

/// An item, and how often in a row it has come again.
#[derive(Clone, Copy, Default)]
pub(super) struct Guess {
    pub item: Packed,
    pub streak: u8,
}

/// The last item that came after each key. Unlike a `Recall` it never grows, which is quicker.
pub(super) struct Guesses {
    slots: Box<[Slot; SLOTS]>,
    era: u8,
}

impl Default for Guesses {
    fn default() -> Self {
        Self { slots: Box::new([Slot::default(); SLOTS]), era: 1 }
    }
}

impl Guesses {
    pub fn clear(&mut self) {
        self.era = self.era.wrapping_add(1);
        if self.era == 0 {
            self.slots.fill(Slot::default());
            self.era = 1;
        }
    }

    #[inline(always)]
    pub fn get(&self, key: u32) -> Guess {
        let Slot { item, check, era, streak } = self.slots[key as usize % SLOTS];
        let is_own = (check == (key >> u16::BITS) as u16) & (era == self.era);
        core::hint::select_unpredictable(is_own, Guess { item, streak }, Guess::default())
    }

    #[inline(always)]
    pub fn set(&mut self, key: u32, item: Packed) {
        let old = self.get(key);
        let streak = u8::from(old.item == item) * (old.streak + 1).min(LONGEST_STREAK);
        let check = (key >> u16::BITS) as u16;
        self.slots[key as usize % SLOTS] = Slot { item, check, era: self.era, streak };
    }
}
