//! §9, "Pieces and templates": which template a piece is.

use super::hashing::mix;
use super::mixer::Mixer;
use super::notation::bits;
use super::range::RangeDecoder;
use super::spelling::Spelling;
use super::strings::Strings;

pub const FIRST_TEMPLATES: [&[u8]; 8] = [b"", b"(", b",(", b";", b",", b");", b")", b"\n"];

pub struct Templates {
    mixer: Mixer,
    list: Vec<Vec<u8>>,
    last: [u64; 10],
    repeats: [u64; 10],
}

impl Templates {
    pub fn new() -> Self {
        Templates {
            mixer: Mixer::new(),
            list: FIRST_TEMPLATES.map(<[u8]>::to_vec).into(),
            last: [0, 1, 1, 2, 3, 0, 4, 5, 6, 6],
            repeats: [255; 10],
        }
    }

    /// All of `piece(slot)` but its last line.
    pub fn choose(
        &mut self,
        other: &mut RangeDecoder,
        strings: &mut Strings<Spelling>,
        slot: usize,
        children: u64,
        clade: u64,
    ) -> Option<Vec<u8>> {
        let after = ((slot as u64) << 32) | self.last[slot];
        let repeats = ((slot as u64) << 8) | self.repeats[slot];
        let contexts = [mix(after, children.min(3)), repeats, mix(after, clade)];
        let length = self.list.len() as u64;
        let same = self.mixer.flag(other, slot, &contexts, 256)?;
        let id = if same {
            self.last[slot]
        } else if self.mixer.mixed(other, 10, &contexts, 0)? {
            self.list.push(strings.string(other, 0)?);
            length
        } else {
            let mut id = 0;
            for level in (0..bits(length)).rev() {
                let node = (id << 5) | level;
                let contexts = [contexts[0], slot as u64, contexts[2]].map(|c| mix(c, node));
                id = 2 * id + u64::from(self.mixer.mixed(other, 11, &contexts, 0)?);
            }
            id
        };
        self.last[slot] = id;
        self.repeats[slot] = ((self.repeats[slot] << 1) | u64::from(same)) % 256;
        // Fails if the list has no such id.
        self.list.get(id as usize).cloned()
    }
}
