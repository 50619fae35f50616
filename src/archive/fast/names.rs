//! Predicts a name from the name before it (SPEC.md §9.1, "Names"): it is coded by how lately it
//! has followed that one.

use std::vec::Vec;

use super::speller::FastStrings;
use super::step::{Trust, role};
use crate::archive::model::append::append;
use crate::archive::model::string_list::StringList;
use crate::archive::model::strings::Kind;
use crate::archive::streams::{Stream, Streams};
use crate::coder::adaptive::range::ShareCoder;
use crate::coder::adaptive::table::Table;

/// The symbols below these two are places among the followers.
const KNOWN: usize = 14;
const NEW: usize = 15;
const NONE: u32 = u32::MAX;

/// The names that have followed one, the latest first.
type Followers = [u32; KNOWN];

/// What came of coding a name.
pub(super) struct Found {
    pub id: u32,
    /// Whether it followed the same name last time.
    pub as_before: bool,
    /// The step at which it stood last.
    pub last_step: Option<usize>,
}

/// Where a name stands.
pub(super) struct Site {
    pub role: u8,
    pub step: usize,
    pub trust: Trust,
}

pub(super) struct Names {
    list: StringList,
    /// For each name, its followers and its last step.
    entries: Vec<(Followers, usize)>,
    /// The names that trees have begun with.
    first: Followers,
    /// The last name in this tree.
    last: Option<u32>,
    /// By whether it is a leaf's, by the trust, and by whether the last name was as before.
    tables: [[[Table; 2]; Trust::COUNT]; 2],
    was_as_before: bool,
}

impl Names {
    pub fn new() -> Self {
        Self {
            list: StringList::default(),
            entries: Vec::new(),
            first: [NONE; KNOWN],
            last: None,
            tables: Default::default(),
            was_as_before: false,
        }
    }

    /// The names that have been spelled.
    pub fn count(&self) -> usize {
        self.entries.len()
    }

    pub fn begin_tree(&mut self) {
        self.last = None;
    }

    /// Appends a name.
    #[inline]
    pub fn write(&self, id: u32, strings: &FastStrings, out: &mut Vec<u8>) {
        let place = self.list.place(id).expect("it has been coded");
        append(out, &strings.history()[place.start..], place.len());
    }

    #[inline]
    pub fn code<C: ShareCoder>(
        &mut self,
        coders: &mut Streams<C>,
        strings: &mut FastStrings,
        site: Site,
        given: &[u8],
    ) -> Option<Found> {
        let followers =
            self.last.map_or(&mut self.first, |last| &mut self.entries[last as usize].0);
        let known = if C::ENCODES { self.list.find_again(given, strings) } else { None };
        let place = |id| followers.iter().position(|&follower| follower == id).unwrap_or(KNOWN);
        let is_leaf = site.role == role::LEAF_NAME;
        let tables = &mut self.tables[usize::from(is_leaf)][site.trust as usize];
        let table = &mut tables[usize::from(self.was_as_before)];
        let symbol = table.code(&mut coders[Stream::Order], known.map_or(NEW, place));
        let id = match symbol {
            KNOWN => self.list.code_id(&mut coders[Stream::Order], known)?,
            NEW => {
                let kind = if is_leaf { Kind::LeafName } else { Kind::InnerName };
                let place = strings.code(&mut coders[Stream::Names], kind, given);
                self.list.add(place.filter(|name| !name.is_empty())?)
            }
            place => Some(followers[place]).filter(|&id| id != NONE)?,
        };
        if symbol > 0 {
            followers.copy_within(..symbol.min(KNOWN - 1), 1);
            followers[0] = id;
        }
        (self.last, self.was_as_before) = (Some(id), symbol == 0);
        let last_step = match self.entries.get_mut(id as usize) {
            Some((_, step)) => Some(core::mem::replace(step, site.step)),
            None => {
                self.entries.push(([NONE; KNOWN], site.step));
                None
            }
        };
        Some(Found { id, as_before: symbol == 0, last_step })
    }
}
