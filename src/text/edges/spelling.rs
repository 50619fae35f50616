//! Finds a parent that is an id spelled in another way, and so splits one tree in two.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::ops::RangeInclusive;

use crate::base::interner::Interner;

/// The full-width forms of the ASCII characters from `!` on.
const FULL_WIDTH: RangeInclusive<char> = '！'..='～';
const ACCENTS: RangeInclusive<char> = '\u{300}'..='\u{36f}';
const ACCENTED_LATIN: RangeInclusive<char> = 'À'..='ɏ';
/// Stands for any Latin letter with an accent, whether that is one character or two.
const ACCENTED: char = 'é';

/// What is left of an id without the differences that typing and spreadsheets make.
fn rough(id: &str) -> String {
    let mut rough = String::new();
    for sign in id.chars() {
        match sign {
            _ if FULL_WIDTH.contains(&sign) => {
                let ascii = b'!' + (u32::from(sign) - u32::from(*FULL_WIDTH.start())) as u8;
                rough.push(ascii.to_ascii_lowercase().into());
            }
            _ if ACCENTS.contains(&sign) => {
                rough.pop();
                rough.push(ACCENTED);
            }
            _ if ACCENTED_LATIN.contains(&sign) => rough.push(ACCENTED),
            _ if sign.is_whitespace() || sign == '_' => {}
            _ => rough.extend(sign.to_lowercase()),
        }
    }
    // A float tells whole numbers apart only up to this.
    let number = rough.parse::<f64>().ok().filter(|number| number.abs() < 1e15);
    number.map_or_else(|| rough.trim_end_matches('.').into(), |number| number.to_string())
}

/// The first of `orphans` whose name is roughly that of another of the `ids`.
pub(super) fn first_misspelled<'a>(
    orphans: impl Iterator<Item = u32>,
    ids: u32,
    name: impl Fn(u32) -> &'a str,
) -> Option<u32> {
    let (mut keys, mut owners) = (Interner::default(), Vec::new());
    owners.extend(orphans.filter(|&orphan| keys.add(rough(name(orphan)).as_bytes()).1));
    let namesake = |id: u32| {
        let owner = owners[keys.find(rough(name(id)).as_bytes())? as usize];
        (owner != id).then_some(owner)
    };
    (0..if owners.is_empty() { 0 } else { ids }).find_map(namesake)
}
