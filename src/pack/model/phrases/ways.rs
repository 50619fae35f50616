//! The symbols of steps (SPEC.md §16, "A step").

/// How the next step is told.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(in crate::pack) enum Way {
    #[default]
    End,
    /// From here on forms give their keys sorted, or no longer do. A form follows.
    Resort,
    /// The leaf or the whole subtree of one of the guesses.
    Guessed(u32),
    /// An earlier subtree, whose distance follows.
    Subtree,
    /// An integer, whose digits are spelled.
    Digits {
        inner: bool,
    },
    /// An integer, whose difference from an earlier one follows.
    Difference {
        from_last: bool,
        is_down: bool,
    },
    Spelled {
        inner: bool,
    },
    /// A rare word, whose number follows.
    Rare {
        inner: bool,
    },
    /// An earlier label, whose distance follows.
    Repeat {
        inner: bool,
    },
    Listed {
        word: u32,
        inner: bool,
    },
    Form(u32),
}

/// The ways that have the first symbols. Each listed word has two after them, and then each form one.
const FIXED: [Way; 17] = [
    Way::End,
    Way::Resort,
    Way::Guessed(0),
    Way::Guessed(1),
    Way::Subtree,
    Way::Digits { inner: false },
    Way::Digits { inner: true },
    Way::Difference { from_last: false, is_down: false },
    Way::Difference { from_last: false, is_down: true },
    Way::Difference { from_last: true, is_down: false },
    Way::Difference { from_last: true, is_down: true },
    Way::Spelled { inner: false },
    Way::Spelled { inner: true },
    Way::Rare { inner: false },
    Way::Rare { inner: true },
    Way::Repeat { inner: false },
    Way::Repeat { inner: true },
];
pub(in crate::pack) const FIXED_WAYS: u32 = FIXED.len() as u32;

impl Way {
    /// Its symbol in a dictionary that has so many `listed` words.
    #[inline]
    pub fn symbol(self, listed: u32) -> u32 {
        match self {
            Self::Listed { word, inner } => FIXED_WAYS + 2 * word + u32::from(inner),
            Self::Form(form) => FIXED_WAYS + 2 * listed + form,
            _ => FIXED.iter().take_while(|&&other| other != self).count() as u32,
        }
    }

    #[inline(always)]
    pub fn of(symbol: u32, listed: u32) -> Self {
        match symbol.checked_sub(FIXED_WAYS) {
            None => FIXED[symbol as usize],
            Some(rest) if rest < 2 * listed => {
                Self::Listed { word: rest / 2, inner: rest % 2 == 1 }
            }
            Some(rest) => Self::Form(rest - 2 * listed),
        }
    }
}
