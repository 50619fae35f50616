//! Spells one byte, in a single step if it is a common one.

use crate::code::adaptive::range::Coder;
use crate::code::adaptive::softmax::Softmax;

pub(super) const CONTEXTS: usize = 5;
/// The sets that [`code`] uses.
pub(super) const SETS: usize = 3;

/// Ten bytes are a symbol each: the first of these after most bytes, and the second after a digit.
/// The other ten begin the first group.
const COMMON: [&[u8; 10]; 2] = [b"aeiounrstl", b"0123456789"];
/// The symbols from 10 on stand for groups, and 15 for any other byte.
const GROUPS: [&[u8; 16]; 5] = [
    b"..........|:=,&/",
    b"bcdfghjkmpqvwxyz",
    b"\0\x01\x02\x03\n _'.-[]();\"",
    b"ABCDEFGHIJKLMNOP",
    b"QRSTUVWXYZ\t\r+*#%",
];
const OTHER: u8 = 15;

/// For each kind of place: the byte of each pair of symbols, and the pair of each byte.
static TABLES: [([u8; 256], [u8; 256]); 2] = {
    let mut tables = [([0; 256], [OTHER << 4; 256]); 2];
    let mut at = 0;
    while at < 2 * 240 {
        let (place, first, second) = (at / 240, at % 240 / 16, at % 16);
        let byte = match first {
            ..10 => COMMON[place][first],
            10 if second < 10 => COMMON[1 - place][second],
            _ => GROUPS[first - 10][second],
        };
        tables[place].0[at % 240] = byte;
        tables[place].1[byte as usize] = (at % 240) as u8;
        at += 1;
    }
    tables
};

/// Codes the byte after `previous`. The first context is joined by what `predicted` says.
#[inline]
pub(super) fn code(
    model: &mut Softmax<CONTEXTS>,
    coder: &mut impl Coder,
    set: usize,
    contexts: [u64; CONTEXTS],
    [previous, predicted, given]: [u8; 3],
) -> u8 {
    let place = previous.is_ascii_digit();
    let (bytes, pairs) = &TABLES[usize::from(place)];
    let (pair, hint) = (pairs[usize::from(given)], pairs[usize::from(predicted)]);
    let mut step = |set: usize, path: u8, hint: u8, given: u8| {
        let mut contexts = contexts;
        contexts[0] = contexts[0] << 5 | u64::from(hint);
        let contexts =
            contexts.map(|context| (context << 6 | u64::from(path)) << 1 | u64::from(place));
        model.symbol(coder, set, contexts, 16, given.into()) as u8
    };
    match step(set + usize::from(place), 0, hint >> 4, pair >> 4) {
        first @ ..10 => bytes[usize::from(first << 4)],
        OTHER => {
            let high = step(set + 2, OTHER, predicted >> 4, given >> 4);
            high << 4 | step(set + 2, 16 + high, predicted & 15, given & 15)
        }
        first => {
            let hint = if hint >> 4 == first { hint & 15 } else { 16 };
            bytes[usize::from(first << 4 | step(set + 2, first, hint, pair & 15))]
        }
    }
}
