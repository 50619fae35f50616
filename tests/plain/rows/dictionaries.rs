//! §12, "A dictionary".

use super::super::Refusal;
use super::super::notation::{DAMAGED, NEWER_VERSION, NOT_A_DICTIONARY, require, take, varint};
use super::context_trees::{Node, varint_below};

const MAGIC: [u8; 4] = [0x89, 0x54, 0x52, 0x44];
pub const STEP_FACTS: usize = 20;
pub const UNIT_FACTS: usize = 13;

pub struct Dictionary<'a> {
    pub id: u32,
    pub words: Vec<&'a [u8]>,
    pub listed: usize,
    pub common: usize,
    pub steps: Node,
    pub units: Node,
}

impl<'a> Dictionary<'a> {
    pub fn read(bytes: &'a [u8]) -> Result<Self, Refusal> {
        if bytes.is_empty() || bytes.iter().zip(MAGIC).any(|(&byte, magic)| byte != magic) {
            return Err(NOT_A_DICTIONARY);
        }
        match bytes.get(4..6) {
            Some([0x01, 0xfe]) => Self::version_1(bytes).ok_or(DAMAGED),
            Some(&[version @ 2..=255, complement]) if complement == !version => Err(NEWER_VERSION),
            _ => Err(DAMAGED),
        }
    }

    fn version_1(bytes: &'a [u8]) -> Option<Self> {
        require(bytes.len() <= 1 << 24)?;
        let (before_checksum, checksum) = bytes.split_last_chunk()?;
        let checksum = u32::from_le_bytes(*checksum);
        require(crc32fast::hash(before_checksum) == checksum)?;

        let input = &mut before_checksum.get(6..)?;
        for _hint in 0..2 {
            varint_below(input, 1 << 32)?;
        }
        let count = varint_below(input, (1 << 18) + 1)?;
        let listed = varint_below(input, count + 1)? as usize;
        let common = varint_below(input, listed as u64 + 1)? as usize;
        let mut words = Vec::new();
        for _ in 0..count {
            let length = varint(input).ok()?;
            words.push(take(input, length).ok()?);
        }
        let steps = Node::read(input, 31 + 2 * listed, STEP_FACTS)?;
        let units = Node::read(input, 309, UNIT_FACTS)?;
        require(input.is_empty())?;
        Some(Dictionary { id: checksum % (1 << 23), words, listed, common, steps, units })
    }
}
