//! The symbols that a step is coded as.

/// The first place in the list of recent labels for each class of places, and then the list's length.
pub(super) const RECENCY_CLASSES: [u32; 13] = [0, 1, 2, 3, 4, 5, 6, 8, 12, 16, 32, 64, 128];

/// How a child's label is told.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Way {
    Spelled,
    /// A rare word, whose number follows.
    Rare,
    /// The label of the walk's best guess.
    Guessed,
    /// A label that stood lately in this row, with the class of its place in the list of those.
    Recent(u32),
    Listed(u32),
}

/// The symbol for the end of a node's children. Each way has the two after it.
pub(super) const END: u32 = 0;
const FIRST_RECENT: u32 = 3;
const FIRST_LISTED: u32 = FIRST_RECENT + RECENCY_CLASSES.len() as u32 - 1;

impl Way {
    #[inline]
    pub fn symbol(self, inner: bool) -> u32 {
        let number = match self {
            Self::Spelled => 0,
            Self::Rare => 1,
            Self::Guessed => 2,
            Self::Recent(class) => FIRST_RECENT + class,
            Self::Listed(word) => FIRST_LISTED + word,
        };
        1 + 2 * number + u32::from(inner)
    }

    /// The way of a symbol and whether the child is inner, unless it is the end.
    #[inline]
    pub fn of(symbol: u32) -> Option<(Self, bool)> {
        let number = symbol.checked_sub(1)?;
        let way = match number / 2 {
            word @ FIRST_LISTED.. => Self::Listed(word - FIRST_LISTED),
            0 => Self::Spelled,
            1 => Self::Rare,
            2 => Self::Guessed,
            class => Self::Recent(class - FIRST_RECENT),
        };
        Some((way, number % 2 == 1))
    }
}
