//! The symbols that spell a label (SPEC.md §16, "Spelling in parts").

/// The symbols below this are bytes.
pub(in crate::pack) const STOP: u32 = 256;
/// Each copy and run has two symbols. After the second the label ends.
const FIRST_COPY: u32 = STOP + 1;
const COPIES: u32 = 2 * 3 * 2;
const FIRST_ECHO: u32 = FIRST_COPY + 2 * COPIES;
const FIRST_RUN: u32 = FIRST_ECHO + 2;
pub(in crate::pack) const FIRST_PIECE: u32 = FIRST_RUN + 2 * ALPHABETS.len() as u32;

/// Where in its source a copy begins.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::pack) enum Begin {
    Start,
    /// In step with the last copy, or at the position that the new label has reached.
    Column,
    Anywhere,
}

/// A stretch of a label that is no byte and no piece. After one that `ends`, the label does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::pack) enum Part {
    /// Bytes of an earlier label: of the present source, or of another whose distance follows.
    Copy { is_other: bool, begin: Begin, to_end: bool, ends: bool },
    /// Earlier bytes of this label.
    Echo { ends: bool },
    /// Digits of an alphabet, all equally likely.
    Run { alphabet: u32, ends: bool },
}

impl Part {
    #[inline]
    pub fn symbol(self) -> u32 {
        match self {
            Self::Copy { is_other, begin, to_end, ends } => {
                let copy = (u32::from(is_other) * 3 + begin as u32) * 2 + u32::from(to_end);
                FIRST_COPY + 2 * copy + u32::from(ends)
            }
            Self::Echo { ends } => FIRST_ECHO + u32::from(ends),
            Self::Run { alphabet, ends } => FIRST_RUN + 2 * alphabet + u32::from(ends),
        }
    }

    /// The part of a symbol between the stop and the first piece.
    #[inline(always)]
    pub fn of(symbol: u32) -> Self {
        let ends = symbol.wrapping_sub(FIRST_COPY) % 2 == 1;
        match symbol {
            ..FIRST_ECHO => {
                let copy = (symbol - FIRST_COPY) / 2;
                let begin = [Begin::Start, Begin::Column, Begin::Anywhere][copy as usize / 2 % 3];
                Self::Copy { is_other: copy >= COPIES / 2, begin, to_end: copy % 2 == 1, ends }
            }
            FIRST_ECHO..FIRST_RUN => Self::Echo { ends },
            FIRST_RUN.. => Self::Run { alphabet: (symbol - FIRST_RUN) / 2, ends },
        }
    }
}

/// A part as an encoder has planned it.
#[derive(Clone, Copy, Debug, Default)]
pub(in crate::pack) struct Planned {
    pub symbol: u32,
    /// The bytes that it stands for.
    pub len: u32,
    /// For a copy from another source, that label's distance. For an echo, the bytes back, less 1.
    pub distance: u32,
    /// For a copy, where it begins in its source.
    pub offset: u32,
}

/// The digits of a kind of run.
pub(in crate::pack) struct Alphabet {
    pub digits: &'static [u8],
    /// So many are coded as one number, which stays below 2⁴⁰.
    pub at_once: usize,
}

const ALL_BYTES: [u8; 256] = {
    let (mut bytes, mut byte) = ([0; 256], 0);
    while byte < bytes.len() {
        bytes[byte] = byte as u8;
        byte += 1;
    }
    bytes
};

pub(in crate::pack) const ALPHABETS: [Alphabet; 8] = [
    Alphabet { digits: b"0123456789", at_once: 12 },
    Alphabet { digits: b"0123456789abcdef", at_once: 10 },
    Alphabet { digits: b"0123456789ABCDEF", at_once: 10 },
    Alphabet { digits: b"0123456789abcdefghijklmnopqrstuvwxyz", at_once: 7 },
    Alphabet { digits: b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ", at_once: 7 },
    Alphabet {
        digits: b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/",
        at_once: 6,
    },
    Alphabet {
        digits: b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_",
        at_once: 6,
    },
    Alphabet { digits: &ALL_BYTES, at_once: 5 },
];

/// For each alphabet, the value of each byte that is a digit of it.
pub(super) static DIGIT_VALUES: [[u8; 256]; ALPHABETS.len()] = {
    let (mut values, mut alphabet) = ([[0; 256]; ALPHABETS.len()], 0);
    while alphabet < ALPHABETS.len() {
        let (digits, mut value) = (ALPHABETS[alphabet].digits, 0);
        while value < digits.len() {
            values[alphabet][digits[value] as usize] = value as u8;
            value += 1;
        }
        alphabet += 1;
    }
    values
};

/// For each byte, a bit for each alphabet that has it.
pub(super) static ALPHABETS_OF: [u8; 256] = {
    let (mut bits, mut at) = ([0; 256], 0);
    while at < 256 * ALPHABETS.len() {
        let (alphabet, byte) = (at / 256, at % 256);
        if ALPHABETS[alphabet].digits[DIGIT_VALUES[alphabet][byte] as usize] == byte as u8 {
            bits[byte] |= 1 << alphabet;
        }
        at += 1;
    }
    bits
};
