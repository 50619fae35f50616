//! §8: archives of both versions, alone or joined. Past a start, `None` means damaged.

use super::notation::{self, DAMAGED, LIMIT, NEWER_VERSION, NOT_AN_ARCHIVE, require};
use super::{Refusal, fast, streams};

/// The starts of versions 1 and 2.
const STARTS: [[u8; 6]; 2] =
    [[0x89, 0x54, 0x52, 0x4b, 0x01, 0xfe], [0x89, 0x54, 0x52, 0x4b, 0x02, 0xfd]];
const FULL_MARK: [u8; 2] = [0xb7, 0x42];
const FAST_MARK: [u8; 2] = [0xb7, 0x46];
const INDEX_MARK: [u8; 2] = [0xb7, 0x49];
const END_MARK: [u8; 2] = [0xb7, 0x45];

pub fn decode(bytes: &[u8], max_text: usize) -> Result<Vec<u8>, Refusal> {
    let is_other_format = matches!(bytes, [0x89, 0x54, 0x52, 0x44 | 0x56 | 0x4e, ..]);
    if is_other_format || !STARTS.iter().any(|start| resembles(bytes, start)) {
        return Err(NOT_AN_ARCHIVE);
    }
    let (mut input, mut original) = (Input(bytes), Vec::new());
    while !input.0.is_empty() {
        original.extend(read_member(&mut input, max_text)?);
    }
    Ok(original)
}

/// Whether a file begins enough like this start to count as an archive, if perhaps a damaged one.
fn resembles(bytes: &[u8], start: &[u8; 6]) -> bool {
    let right_of_six = bytes.iter().zip(start).filter(|(a, b)| a == b).count();
    let is_prefix = !bytes.is_empty() && start.starts_with(bytes);
    bytes.starts_with(&start[..4]) || right_of_six >= 5 || is_prefix
}

/// Reads a member's start, and gives its version.
fn read_start(input: &mut Input) -> Result<u8, Refusal> {
    let start = input.take(6).ok_or(DAMAGED)?;
    let (version, complement) = (start[4], start[5]);
    if start[..4] != STARTS[0][..4] || version == 0 || complement != !version {
        return Err(DAMAGED);
    }
    if version >= 3 { Err(NEWER_VERSION) } else { Ok(version) }
}

/// A member's original bytes.
fn read_member(input: &mut Input, max_text: usize) -> Result<Vec<u8>, Refusal> {
    let version = read_start(input)?;
    let mut original = Vec::new();
    // Each block's stored bytes and trees, as the index must give them.
    let mut rows: Vec<[u64; 2]> = Vec::new();
    let mut trees = 0;
    while input.0.starts_with(&FULL_MARK) || (version == 2 && input.0.starts_with(&FAST_MARK)) {
        let from = *input;
        let head = read_head(input, rows.len() as u64, trees).ok_or(DAMAGED)?;
        if head.text_len > max_text as u64 {
            return Err(LIMIT);
        }
        original.extend(read_streams(input, &head).ok_or(DAMAGED)?);
        rows.push([input.since(from).len() as u64, head.trees]);
        trees += head.trees;
    }
    read_index_and_end(input, &rows).ok_or(DAMAGED)?;
    Ok(original)
}

/// The bytes not yet read.
#[derive(Clone, Copy)]
struct Input<'a>(&'a [u8]);

impl<'a> Input<'a> {
    fn take(&mut self, length: u64) -> Option<&'a [u8]> {
        notation::take(&mut self.0, length).ok()
    }

    fn varint(&mut self) -> Option<u64> {
        notation::varint(&mut self.0).ok()
    }

    fn u32(&mut self) -> Option<u32> {
        Some(u32::from_le_bytes(self.take(4)?.try_into().ok()?))
    }

    /// The bytes read since the input was at `from`.
    fn since(self, from: Self) -> &'a [u8] {
        &from.0[..from.0.len() - self.0.len()]
    }

    /// Reads the CRC of the bytes since `from`.
    fn check_crc(&mut self, from: Self) -> Option<()> {
        let crc = crc32fast::hash(self.since(from));
        require(self.u32()? == crc)
    }
}

struct Head {
    is_fast: bool,
    encoding: u64,
    trees: u64,
    nodes: u64,
    leaves: u64,
    text_len: u64,
    original_len: u64,
    lengths: [u64; 5],
    original_crc: u32,
    streams_crc: u32,
}

fn read_head(input: &mut Input, blocks_before: u64, trees_before: u64) -> Option<Head> {
    let from = *input;
    let is_fast = input.take(2)? == FAST_MARK;
    let mut varints = [0; 13];
    for varint in &mut varints {
        *varint = input.varint()?;
    }
    let (original_crc, streams_crc) = (input.u32()?, input.u32()?);
    input.check_crc(from)?;

    let [encoding, block, first_tree, trees, nodes, leaves, text_len, last_six @ ..] = varints;
    require(encoding <= 2 && block == blocks_before && first_tree == trees_before)?;
    require(trees <= leaves && leaves <= nodes && nodes <= text_len && text_len < 1 << 31)?;
    require(last_six.iter().all(|&length| length < 1 << 40))?;
    let [original_len, lengths @ ..] = last_six;
    Some(Head {
        is_fast,
        encoding,
        trees,
        nodes,
        leaves,
        text_len,
        original_len,
        lengths,
        original_crc,
        streams_crc,
    })
}

/// A block's original bytes.
fn read_streams(input: &mut Input, head: &Head) -> Option<Vec<u8>> {
    let from = *input;
    let mut five: [&[u8]; 5] = [&[]; 5];
    for (stream, length) in five.iter_mut().zip(head.lengths) {
        *stream = input.take(length)?;
    }
    require(crc32fast::hash(input.since(from)) == head.streams_crc)?;

    let model = if head.is_fast { fast::decode } else { streams::decode };
    let (text, nodes, leaves) = model(head.text_len as usize, head.trees, five)?;
    require(text.len() as u64 == head.text_len && nodes == head.nodes && leaves == head.leaves)?;
    let original = match head.encoding {
        0 => text,
        1 => to_utf16(&text, u16::to_le_bytes)?,
        _ => to_utf16(&text, u16::to_be_bytes)?,
    };
    require(original.len() as u64 == head.original_len)?;
    require(crc32fast::hash(&original) == head.original_crc)?;
    Some(original)
}

/// Turns WTF-8 back into UTF-16.
fn to_utf16(text: &[u8], unit_bytes: fn(u16) -> [u8; 2]) -> Option<Vec<u8>> {
    let mut input = Input(text);
    let mut original = Vec::new();
    while let Some(&[first]) = input.take(1) {
        let (low_bits, further) = match first {
            0x00..=0x7f => (7, 0),
            0xc0..=0xdf => (5, 1),
            0xe0..=0xef => (4, 2),
            0xf0..=0xf7 => (3, 3),
            0xff => (0, 2),
            _ => return None,
        };
        let mut value = u32::from(first) % (1 << low_bits);
        for &byte in input.take(further)? {
            value = (value << 6) | u32::from(byte % 64);
        }
        if first == 0xff {
            original.push(u8::try_from(value).ok()?);
        } else if let Ok(unit) = u16::try_from(value) {
            original.extend(unit_bytes(unit));
        } else {
            require(value <= 0x10ffff)?;
            original.extend(unit_bytes(0xd800 + ((value - 0x10000) / 1024) as u16));
            original.extend(unit_bytes(0xdc00 + (value % 1024) as u16));
        }
    }
    Some(original)
}

fn read_index_and_end(input: &mut Input, rows: &[[u64; 2]]) -> Option<()> {
    let from = *input;
    require(input.take(2)? == INDEX_MARK)?;
    for &expected in rows.as_flattened() {
        require(input.varint()? == expected)?;
    }
    input.check_crc(from)?;
    let length = input.since(from).len();
    require(input.u32()? as usize == length && input.take(2)? == END_MARK)
}
