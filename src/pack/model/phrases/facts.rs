//! The facts that a context tree may ask for, by their numbers (SPEC.md §16, "Facts").

/// The facts of a step.
pub(in crate::pack) mod step {
    // Of the open node.

    /// The key of the next value. Outside a map it is the key that the open node stands under.
    pub const KEY: usize = 0;
    /// In a map that goes key by key, the last key.
    pub const LAST_KEY: usize = 1;
    /// The key that the nearest map stands under.
    pub const FIELD: usize = 2;
    pub const SIGN: usize = 3;
    /// Of its values so far: the first, the last two, the first value of the last, and their number.
    pub const FIRST: usize = 4;
    pub const ELDER: usize = 5;
    pub const SECOND_ELDER: usize = 6;
    pub const ELDER_FIRST: usize = 7;
    pub const COUNT: usize = 8;
    /// A hash of its label and its values so far.
    pub const HASH: usize = 9;
    pub const PARENT_SIGN: usize = 10;
    pub const PARENT_FIRST: usize = 11;
    pub const PARENT_ELDER: usize = 12;
    pub const PARENT_HASH: usize = 13;
    pub const GRANDPARENT_SIGN: usize = 14;
    pub const GRANDPARENT_FIRST: usize = 15;

    // Of the walk.

    pub const DEPTH: usize = 16;
    /// The last two values in preorder.
    pub const LAST: usize = 17;
    pub const SECOND_LAST: usize = 18;
    /// What the first guess that there is foretells.
    pub const GUESS: usize = 19;
    /// Which guesses there are and whether they agree, and whether forms give their keys sorted.
    pub const STATE: usize = 20;
    pub const ALL: usize = 21;
}

/// The facts of a part, or of a number that follows a symbol.
pub(in crate::pack) mod detail {
    use super::step;

    /// The first are these facts of the step.
    pub const OF_STEP: [usize; 4] = [step::KEY, step::SIGN, step::FIRST, step::ELDER];
    /// The step's symbol.
    pub const WAY: usize = 4;
    /// The last part's symbol and the text's last byte, each plus 1, and the text's length.
    pub const LAST_SYMBOL: usize = 5;
    pub const LAST_BYTE: usize = 6;
    pub const POSITION: usize = 7;
    /// The binary digits of the last bound on a number.
    pub const BOUND: usize = 8;
    pub const ALL: usize = 9;
}

/// What a fact says of a node. 0 is no node. Listed words have the last signs but those of forms.
pub(super) type Sign = u32;
/// In place of a key: the next step is one.
pub(in crate::pack) const KEY_NEXT: Sign = 1;
pub(super) const UNLISTED: Sign = 2;
pub(super) const FIRST_WORD: Sign = 3;

/// Counts, depths and positions from this one on are alike.
pub(super) const FARTHEST: u32 = 63;
