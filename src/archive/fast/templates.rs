//! Predicts a step's template: the guessed one, or one that has often followed the last step's role
//! (SPEC.md §9.1, "Templates").

use core::ops::Range;
use std::vec;
use std::vec::Vec;

use super::speller::FastStrings;
use super::step::{Trust, role};
use crate::archive::model::append::append;
use crate::archive::model::piece::op::ESCAPE;
use crate::archive::model::string_list::StringList;
use crate::archive::model::strings::Kind;
use crate::archive::streams::{Stream, Streams};
use crate::coder::adaptive::range::ShareCoder;
use crate::coder::adaptive::table::Table;

/// The symbols. Those between the first two of these stand for the favorites.
const GUESSED: usize = 0;
const KNOWN: usize = 14;
const NEW: usize = 15;
const FAVORITES: usize = KNOWN - 1;
const NONE: u32 = u32::MAX;
/// Guesses whose ids are alike modulo this share their tables.
const GUESS_TABLES: usize = 256;

/// A bracket or comma of a tree.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Move {
    Open,
    Comma,
    Close,
}

/// A template taken apart. The ranges are of the lists in [`Templates`].
struct Parts {
    role: u8,
    text: Range<usize>,
    moves: Range<usize>,
}

/// What has followed one role.
#[derive(Clone)]
struct Successors {
    favorites: [u32; FAVORITES],
    uses: [u32; FAVORITES],
    without_guess: Table,
    in_long_run: Table,
}

impl Successors {
    /// Puts a template in the place of the least used favorite.
    fn admit(&mut self, id: u32) {
        let least = (0..FAVORITES).min_by_key(|&place| self.uses[place]).unwrap_or(0);
        self.favorites[least] = id;
        self.uses[least] += 1;
    }
}

pub(super) struct Templates {
    list: StringList,
    parts: Vec<Parts>,
    texts: Vec<u8>,
    moves: Vec<Move>,
    successors: Vec<Successors>,
    /// For each guess: when the last template was not as guessed, and when it was.
    by_guess: Vec<[Table; 2]>,
    was_guessed: bool,
}

impl Templates {
    pub fn new() -> Self {
        let successors = Successors {
            favorites: [NONE; FAVORITES],
            uses: [0; FAVORITES],
            without_guess: Table::default(),
            in_long_run: Table::default(),
        };
        Self {
            list: StringList::default(),
            parts: Vec::new(),
            texts: Vec::new(),
            moves: Vec::new(),
            successors: vec![successors; role::COUNT],
            by_guess: vec![Default::default(); GUESS_TABLES],
            was_guessed: false,
        }
    }

    /// Whether the last template was the guessed one.
    pub fn was_guessed(&self) -> bool {
        self.was_guessed
    }

    /// A template's role and moves.
    #[inline]
    pub fn get(&self, id: u32) -> (u8, &[Move]) {
        let Parts { role, moves, .. } = &self.parts[id as usize];
        (*role, &self.moves[moves.clone()])
    }

    /// Appends a template's text.
    #[inline]
    pub fn write(&self, id: u32, out: &mut Vec<u8>) {
        let text = &self.parts[id as usize].text;
        append(out, &self.texts[text.start..], text.len());
    }

    /// Codes the template of the step after one with the role `after`, and returns its id.
    #[inline]
    pub fn code<C: ShareCoder>(
        &mut self,
        coders: &mut Streams<C>,
        strings: &mut FastStrings,
        after: u8,
        guess: Option<(u32, Trust)>,
        given: &[u8],
    ) -> Option<u32> {
        let successors = &mut self.successors[usize::from(after)];
        let known = if C::ENCODES { self.list.find_again(given, strings) } else { None };
        let symbol = known.map_or(NEW, |id| match guess {
            Some((guess, _)) if guess == id => GUESSED,
            _ => successors.favorites.iter().position(|&own| own == id).map_or(KNOWN, |at| 1 + at),
        });
        let table = match guess {
            None => &mut successors.without_guess,
            Some((_, Trust::LongRun)) => &mut successors.in_long_run,
            Some((id, _)) => {
                &mut self.by_guess[id as usize % GUESS_TABLES][usize::from(self.was_guessed)]
            }
        };
        let symbol = table.code_steady(&mut coders[Stream::Shapes], symbol);
        self.was_guessed = symbol == GUESSED;
        let id = match symbol {
            GUESSED => return Some(guess?.0),
            KNOWN => self.list.code_id(&mut coders[Stream::Shapes], known)?,
            NEW => {
                let place = strings.code(&mut coders[Stream::Other], Kind::Template, given)?;
                self.take_apart(&strings.history()[place.clone()])?;
                self.list.add(place)
            }
            favorite => {
                successors.uses[favorite - 1] += 1;
                return Some(successors.favorites[favorite - 1]).filter(|&id| id != NONE);
            }
        };
        self.successors[usize::from(after)].admit(id);
        Some(id)
    }

    fn take_apart(&mut self, mut template: &[u8]) -> Option<()> {
        let role = *template.split_off_first()?;
        let (text, moves) = (self.texts.len(), self.moves.len());
        while let Some(&byte) = template.split_off_first() {
            self.texts.push(if byte == ESCAPE { template.split_off_first()? - 1 } else { byte });
            self.moves.extend(match byte {
                b'(' => Some(Move::Open),
                b',' => Some(Move::Comma),
                b')' => Some(Move::Close),
                _ => None,
            });
        }
        self.parts.push(Parts {
            role,
            text: text..self.texts.len(),
            moves: moves..self.moves.len(),
        });
        Some(())
    }
}
