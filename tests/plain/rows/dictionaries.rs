//! §12, "A dictionary".

use super::super::Refusal;
use super::super::notation::{DAMAGED, NEWER_VERSION, NOT_A_DICTIONARY, require, take, varint};
use super::context_trees::{Node, varint_below};
use super::phrases::Version2;

const MAGIC: [u8; 4] = [0x89, 0x54, 0x52, 0x44];
pub const STEP_FACTS: usize = 20;
pub const UNIT_FACTS: usize = 13;

pub struct Dictionary<'a> {
    pub id: u32,
    pub contents: Contents<'a>,
}

pub enum Contents<'a> {
    Version1(Version1<'a>),
    Version2(Version2<'a>),
}

pub struct Version1<'a> {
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
        let version = match bytes.get(4..6) {
            Some(&[version @ 1..=255, complement]) if complement == !version => version,
            _ => return Err(DAMAGED),
        };
        require(version <= 2).ok_or(NEWER_VERSION)?;
        let (body, checksum) = checked_body(bytes).ok_or(DAMAGED)?;
        let contents = match (version, body) {
            (1, _) => Version1::read(body).map(Contents::Version1),
            (_, [0, rest @ ..]) => Version2::read(rest).map(Contents::Version2),
            (_, [_extensions, ..]) => return Err(NEWER_VERSION),
            (_, []) => None,
        };
        Ok(Dictionary { id: checksum % (1 << 23), contents: contents.ok_or(DAMAGED)? })
    }
}

/// The bytes between the version and the checksum, and the checksum, if that is right.
fn checked_body(bytes: &[u8]) -> Option<(&[u8], u32)> {
    require(bytes.len() <= 1 << 24)?;
    let (before_checksum, checksum) = bytes.split_last_chunk()?;
    let checksum = u32::from_le_bytes(*checksum);
    require(crc32fast::hash(before_checksum) == checksum)?;
    Some((before_checksum.get(6..)?, checksum))
}

impl<'a> Version1<'a> {
    fn read(mut body: &'a [u8]) -> Option<Self> {
        let input = &mut body;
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
        Some(Version1 { words, listed, common, steps, units })
    }
}
