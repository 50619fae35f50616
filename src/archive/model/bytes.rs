//! Predicts one byte of a string from the contexts that the string gives (SPEC.md §9, "Strings").
//! The softmax takes 16 symbols a step, so a common byte is one symbol, and others two or three.

use crate::code::adaptive::context::{BIT, Pack, Width};
use crate::code::adaptive::range::Coder;
use crate::code::adaptive::softmax::Softmax;

pub(super) const CONTEXTS: usize = 5;
const SYMBOLS: u8 = 16;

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

/// The symbols before this one in the byte.
const PATH: Width = Width(6);
/// The symbol that the predicted byte has here, or [`NO_HINT`].
const HINT: Width = Width(5);
const NO_HINT: u8 = SYMBOLS;

/// The sets of one kind of string.
enum Step {
    First,
    FirstAfterDigit,
    Later,
}

const STEPS: usize = Step::Later as usize + 1;

/// The bytes by their first and second symbol, and the reverse.
struct Alphabet {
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
}

/// Where a byte stands.
pub(super) struct Site {
    pub kind: usize,
    /// The first of these is joined by what `predicted` says of each symbol.
    pub contexts: [u64; CONTEXTS],
    pub previous: u8,
    pub predicted: u8,
}

pub(super) struct Bytes(Softmax<CONTEXTS>);

impl Bytes {
    pub fn new(kinds: usize) -> Self {
        Self(Softmax::new(STEPS * kinds))
    }

    #[inline]
    pub fn code(&mut self, coder: &mut impl Coder, site: Site, given: u8) -> u8 {
        let after_digit = site.previous.is_ascii_digit();
        let Alphabet { bytes, symbols } = &ALPHABETS[usize::from(after_digit)];
        let (given_first, given_second) = symbols[usize::from(given)];
        let (first_hint, second_hint) = symbols[usize::from(site.predicted)];
        let mut symbol = |step: Step, path: u8, hint: u8, given: u8| {
            let mut contexts = site.contexts;
            contexts[0] = contexts[0].then(HINT, hint);
            let contexts = contexts.map(|context| context.then(PATH, path).then(BIT, after_digit));
            let set = STEPS * site.kind + step as usize;
            self.0.symbol(coder, set, contexts, SYMBOLS.into(), given.into()) as u8
        };
        let step = if after_digit { Step::FirstAfterDigit } else { Step::First };
        match symbol(step, 0, first_hint, given_first) {
            common @ ..FIRST_GROUP => bytes[usize::from(common)][0],
            ANY_BYTE => {
                let high = symbol(Step::Later, ANY_BYTE, site.predicted / SYMBOLS, given / SYMBOLS);
                let path = SYMBOLS + high;
                high * SYMBOLS
                    + symbol(Step::Later, path, site.predicted % SYMBOLS, given % SYMBOLS)
            }
            group => {
                let hint = if first_hint == group { second_hint } else { NO_HINT };
                let second = symbol(Step::Later, group, hint, given_second);
                bytes[usize::from(group)][usize::from(second)]
            }
        }
    }
}
