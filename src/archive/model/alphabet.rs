//! Turns a byte of a string into symbols, of which a step codes 16 (SPEC.md §9, "Strings"). A common
//! byte is one symbol, and others are two or three. Nothing is predicted here.

use crate::coder::adaptive::context::Width;

pub(super) const SYMBOLS: u8 = 16;

/// Ten bytes are a symbol each: the first of these after most bytes, and the second after a digit.
/// The other ten begin the first group.
const COMMON: [&[u8; FIRST_GROUP as usize]; 2] = [b"aeiounrstl", b"0123456789"];
/// The first symbols from [`FIRST_GROUP`] on stand for these, and a second picks the byte.
const GROUPS: [&[u8; SYMBOLS as usize]; 5] = [
    b"..........|:=,&/",
    b"bcdfghjkmpqvwxyz",
    b"\0\x01\x02\x03\n _'.-[]();\"",
    b"ABCDEFGHIJKLMNOP",
    b"QRSTUVWXYZ\t\r+*#%",
];
const FIRST_GROUP: u8 = 10;
/// The first symbol of any other byte. Its high and low halves follow.
const ANY_BYTE: u8 = 15;

/// The widths of a symbol's path and of its hint.
pub(in crate::archive) const PATH: Width = Width(6);
pub(super) const HINT: Width = Width(5);
pub(super) const FIRST_PATH: u8 = 0;
const NO_HINT: u8 = SYMBOLS;

/// One symbol of a byte, to be coded.
pub(in crate::archive) struct Symbol {
    /// Stands for the symbols before it in the byte.
    pub path: u8,
    /// The symbol that the predicted byte has here, or [`NO_HINT`].
    pub hint: u8,
    pub given: u8,
}

/// The bytes by their first and second symbol, and the reverse.
pub(in crate::archive) struct Alphabet {
    bytes: [[u8; SYMBOLS as usize]; SYMBOLS as usize],
    symbols: [(u8, u8); 256],
}

/// After most bytes, and after a digit.
static ALPHABETS: [Alphabet; 2] =
    [Alphabet::new(COMMON[0], COMMON[1]), Alphabet::new(COMMON[1], COMMON[0])];

impl Alphabet {
    const fn new(common: &[u8], rare: &[u8]) -> Self {
        let mut alphabet = Self { bytes: [[0; 16]; 16], symbols: [(ANY_BYTE, 0); 256] };
        let mut pair = 0;
        while pair < ANY_BYTE * SYMBOLS {
            let (first, second) = (pair / SYMBOLS, pair % SYMBOLS);
            let byte = match first {
                ..FIRST_GROUP => common[first as usize],
                FIRST_GROUP if (second as usize) < rare.len() => rare[second as usize],
                _ => GROUPS[(first - FIRST_GROUP) as usize][second as usize],
            };
            alphabet.bytes[first as usize][second as usize] = byte;
            alphabet.symbols[byte as usize] = (first, second);
            pair += 1;
        }
        alphabet
    }

    #[inline]
    pub fn of(after_digit: bool) -> &'static Self {
        &ALPHABETS[usize::from(after_digit)]
    }

    /// Codes a byte by having `code` code each of its symbols.
    #[inline]
    pub fn code(&self, given: u8, predicted: u8, mut code: impl FnMut(Symbol) -> u8) -> u8 {
        let (given_first, given_second) = self.symbols[usize::from(given)];
        let (first_hint, second_hint) = self.symbols[usize::from(predicted)];
        match code(Symbol { path: FIRST_PATH, hint: first_hint, given: given_first }) {
            common @ ..FIRST_GROUP => self.bytes[usize::from(common)][0],
            ANY_BYTE => {
                let high = code(Symbol {
                    path: ANY_BYTE,
                    hint: predicted / SYMBOLS,
                    given: given / SYMBOLS,
                });
                let path = SYMBOLS + high;
                high * SYMBOLS
                    + code(Symbol { path, hint: predicted % SYMBOLS, given: given % SYMBOLS })
            }
            group => {
                let hint = if first_hint == group { second_hint } else { NO_HINT };
                let second = code(Symbol { path: group, hint, given: given_second });
                self.bytes[usize::from(group)][usize::from(second)]
            }
        }
    }
}
