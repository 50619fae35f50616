//! §9.1, "Names of the fast model".

use super::super::notation::require;
use super::super::streams::Streams;
use super::super::strings::Strings;
use super::shelves::Shelves;
use super::tables::Tables;

/// Ids of names, the latest first.
type Followers = [Option<usize>; 14];

struct Name {
    text: Vec<u8>,
    /// The place in `steps` where it stood last.
    step: usize,
    followers: Followers,
}

#[derive(Default)]
pub struct Names {
    list: Vec<Name>,
    first: Followers,
    by_trust: Tables<(u8, u8, bool)>,
    pub last_name: Option<usize>,
    pub followed: bool,
    /// How far back the guessed step is. Only names change it.
    pub distance: usize,
}

impl Names {
    /// The followers of `last_name`, or `first` if that is none.
    fn f(&mut self) -> &mut Followers {
        self.last_name.map_or(&mut self.first, |id| &mut self.list[id].followers)
    }

    /// The text of the next name, where `step` is the length of `steps`.
    pub fn name(
        &mut self,
        streams: &mut Streams,
        strings: &mut Strings<Shelves>,
        role: u8,
        trust: u8,
        step: usize,
    ) -> Option<&[u8]> {
        let s = self.by_trust.at((role, trust, self.followed)).take(&mut streams.order)?;
        let id = match s {
            0..=13 => self.f()[s]?,
            14 => {
                require(!self.list.is_empty())?;
                streams.order.uniform(self.list.len() as u64)? as usize
            }
            _ => {
                let text = strings.string(&mut streams.names, usize::from(role) - 1)?;
                require(!text.is_empty())?;
                self.list.push(Name { text, step, followers: [None; 14] });
                self.list.len() - 1
            }
        };
        let f = self.f();
        f[..=s.min(13)].rotate_right(1);
        f[0] = Some(id);
        if s != 15 {
            self.distance = step - self.list[id].step;
        }
        self.list[id].step = step;
        (self.last_name, self.followed) = (Some(id), s == 0);
        Some(&self.list[id].text)
    }
}
