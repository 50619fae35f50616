//! §9.1, "Templates of the fast model".

use super::super::notation::require;
use super::super::streams::Streams;
use super::super::strings::Strings;
use super::shelves::Shelves;
use super::tables::Tables;
use std::collections::BTreeMap;

pub struct Template {
    pub role: u8,
    pub text: Vec<u8>,
    /// Each is `(`, `,` or `)`.
    pub moves: Vec<u8>,
}

impl Template {
    fn parse(string: Vec<u8>) -> Option<Self> {
        let mut bytes = string.into_iter();
        let mut template = Template { role: bytes.next()?, text: Vec::new(), moves: Vec::new() };
        while let Some(byte) = bytes.next() {
            // A string has no zero byte.
            template.text.push(if byte == 4 { bytes.next()? - 1 } else { byte });
            if b"(,)".contains(&byte) {
                template.moves.push(byte);
            }
        }
        Some(template)
    }
}

#[derive(Default)]
struct Favorite {
    id: Option<usize>,
    uses: u64,
}

#[derive(Default)]
pub struct Templates {
    pub list: Vec<Template>,
    /// Whether the last template was the guessed one.
    pub hit: bool,
    favorites: BTreeMap<u8, [Favorite; 13]>,
    without_guess: Tables<u8>,
    in_long_run: Tables<u8>,
    by_guess: Tables<(usize, bool)>,
}

impl Templates {
    /// The id of the next template, which is a place in `list`.
    pub fn template(
        &mut self,
        streams: &mut Streams,
        strings: &mut Strings<Shelves>,
        after: u8,
        guessed: Option<usize>,
        trust: u8,
    ) -> Option<usize> {
        let table = match guessed {
            None => self.without_guess.at(after),
            Some(_) if trust == 4 => self.in_long_run.at(after),
            Some(guessed) => self.by_guess.at((guessed % 256, self.hit)),
        };
        let s = table.take(&mut streams.shapes)?;
        self.hit = s == 0;
        let favorites = self.favorites.entry(after).or_default();
        let id = match s {
            0 => return guessed,
            1..=13 => {
                favorites[s - 1].uses += 1;
                return favorites[s - 1].id;
            }
            14 => {
                require(!self.list.is_empty())?;
                streams.shapes.uniform(self.list.len() as u64)? as usize
            }
            _ => {
                self.list.push(Template::parse(strings.string(&mut streams.other, 0)?)?);
                self.list.len() - 1
            }
        };
        // Of several least, this gives the first.
        let least_used = favorites.iter_mut().min_by_key(|favorite| favorite.uses)?;
        least_used.id = Some(id);
        least_used.uses += 1;
        Some(id)
    }
}
