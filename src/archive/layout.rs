//! The bytes around the coded streams: the file's start, a block's head, and the index.

use core::ops::Range;
use std::vec::Vec;

use crc32fast::hash as crc;

use super::level::Level;
use super::streams::STREAMS;
use crate::base::format::{Format, START_LEN, Start};
use crate::base::varint;
use crate::error::{Error, ErrorKind, Result};
use crate::text::input::encoding::Encoding;

/// The levels of the versions from 1 on.
const VERSIONS: [Level; 2] = [Level::Default, Level::Fast];
/// The first byte of every mark.
pub(super) const MARK: u8 = 0xb7;
const MARK_LEN: usize = 2;
pub(super) const INDEX_MARK: &[u8; 2] = b"\xb7I";
const END_MARK: &[u8; 2] = b"\xb7E";
/// The index's length and the end mark.
pub(super) const END_LEN: usize = 6;

const ENCODINGS: [Encoding; 3] = [Encoding::Bytes, Encoding::Utf16Le, Encoding::Utf16Be];
const FIELDS: usize = 8 + STREAMS;
pub(super) const MOST_HEAD_LEN: usize = MARK_LEN + FIELDS * varint::MAX_LEN + 12;

/// The model that codes a block. Its mark tells it, so a block decodes without the file's start.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum ModelKind {
    Full,
    Fast,
}

impl ModelKind {
    fn mark(self) -> [u8; MARK_LEN] {
        match self {
            Self::Full => [MARK, b'B'],
            Self::Fast => [MARK, b'F'],
        }
    }
}

/// The version of the format that an archive of this level has.
fn version(level: Level) -> u8 {
    1 + VERSIONS.iter().take_while(|&&own| own != level).count() as u8
}

pub(super) fn start(level: Level) -> [u8; START_LEN] {
    Format::Archive.start(version(level))
}

/// The level of the intact start that `bytes` begin with.
pub(super) fn level_of(bytes: &[u8]) -> Option<Level> {
    VERSIONS.into_iter().find(|&level| bytes.starts_with(&start(level)))
}

/// Whether a file that begins with these bytes, six or more if it has them, is meant as an archive.
/// It may still be damaged, or of a newer version. A dictionary or a view is no archive.
pub fn is_archive(start: &[u8]) -> bool {
    let is_close = |level| {
        let wrong = start.iter().zip(self::start(level)).filter(|(found, own)| *found != own);
        wrong.count() <= usize::from(start.len() >= START_LEN)
    };
    match Format::of(start) {
        Some(format) => format == Format::Archive,
        None => !start.is_empty() && VERSIONS.into_iter().any(is_close),
    }
}

/// The level of the member that begins with `start` at `offset`. Only a member comes after another.
pub(super) fn check_start(start: &[u8], offset: u64) -> Result<Level> {
    Err(match Format::Archive.classify(start, VERSIONS.len() as u8) {
        Start::Known(version) => return Ok(VERSIONS[usize::from(version) - 1]),
        Start::Newer(found) => ErrorKind::NewerVersion { found }.into(),
        Start::Cut => damaged(offset, "the file is cut short in its header"),
        _ if is_archive(start) => damaged(offset, "the file's header has changed"),
        _ if offset == 0 => Format::Archive.refusal_of(start),
        _ => damaged(offset, "bytes follow the end mark"),
    })
}

/// Damage outside all blocks.
pub(super) fn damaged(offset: u64, cause: &'static str) -> Error {
    ErrorKind::Damaged { offset, block: None, trees: None, cause }.into()
}

/// Where a block is, and which trees it has, counted over all members. An end of `u64::MAX` is not
/// known.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Place {
    pub offset: u64,
    pub block: u64,
    pub trees: Range<u64>,
}

/// The blocks and the trees before some point.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Before {
    pub blocks: u64,
    pub trees: u64,
}

impl Before {
    /// A damaged head or index may claim any numbers.
    pub fn plus(self, more: Self) -> Self {
        Self {
            blocks: self.blocks.saturating_add(more.blocks),
            trees: self.trees.saturating_add(more.trees),
        }
    }

    /// The place of the block that comes next.
    pub fn place(self, offset: u64, trees: u64) -> Place {
        Place { offset, block: self.blocks, trees: self.trees..self.trees.saturating_add(trees) }
    }
}

impl Place {
    pub fn damaged(&self, cause: &'static str) -> Error {
        let (block, trees) = (Some(self.block), Some(self.trees.clone()));
        ErrorKind::Damaged { offset: self.offset, block, trees, cause }.into()
    }
}

#[derive(Clone)]
pub(super) struct Head {
    pub model: ModelKind,
    pub encoding: Encoding,
    pub block: u64,
    pub first_tree: u64,
    pub trees: u64,
    pub nodes: u64,
    pub leaves: u64,
    /// The bytes of text that the models code, and those that they stand for in the encoding.
    pub text_len: u64,
    pub original_len: u64,
    pub streams: [u64; STREAMS],
    pub original_crc: u32,
    pub streams_crc: u32,
}

impl Head {
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut out = self.model.mark().to_vec();
        let counts = [self.block, self.first_tree, self.trees, self.nodes, self.leaves];
        let fields = [
            &[self.encoding as u64][..],
            &counts,
            &[self.text_len, self.original_len],
            &self.streams,
        ];
        fields.concat().into_iter().for_each(|field| varint::put(field, &mut out));
        out.extend([self.original_crc, self.streams_crc].map(u32::to_le_bytes).as_flattened());
        out.extend(crc(&out).to_le_bytes());
        out
    }

    /// The intact head that `bytes` begin with, and its length.
    pub fn parse(bytes: &[u8]) -> Option<(Self, usize)> {
        let (mark, mut rest) = bytes.split_first_chunk()?;
        let model =
            [ModelKind::Full, ModelKind::Fast].into_iter().find(|model| model.mark() == *mark)?;
        let mut fields = [0; FIELDS];
        for field in &mut fields {
            *field = take_varint(&mut rest)?;
        }
        let [
            encoding,
            block,
            first_tree,
            trees,
            nodes,
            leaves,
            text_len,
            original_len,
            streams @ ..,
        ] = fields;
        let (original_crc, streams_crc) = (take_u32(&mut rest)?, take_u32(&mut rest)?);
        let checked = bytes.len() - rest.len();
        let intact = take_u32(&mut rest)? == crc(&bytes[..checked]);
        let encoding = *ENCODINGS.get(usize::try_from(encoding).ok()?)?;
        let possible =
            trees <= leaves && leaves <= nodes && nodes <= text_len && text_len >> 31 == 0;
        let bounded = streams.iter().chain([&original_len]).all(|len| len >> 40 == 0);
        let head = Self {
            model,
            encoding,
            block,
            first_tree,
            trees,
            nodes,
            leaves,
            text_len,
            original_len,
            streams,
            original_crc,
            streams_crc,
        };
        (intact && possible && bounded).then_some((head, checked + 4))
    }

    pub fn streams_len(&self) -> u64 {
        self.streams.iter().sum()
    }

    /// What comes before the block in its member.
    pub fn before(&self) -> Before {
        Before { blocks: self.block, trees: self.first_tree }
    }
}

fn take_varint(bytes: &mut &[u8]) -> Option<u64> {
    let (value, len) = varint::get(bytes).ok()?;
    *bytes = &bytes[len..];
    Some(value)
}

fn take_u32(bytes: &mut &[u8]) -> Option<u32> {
    Some(u32::from_le_bytes(bytes.split_off(..4)?.try_into().ok()?))
}

/// The index of the blocks so far: the stored bytes and the trees of each.
#[derive(Default)]
pub(super) struct Index(Vec<u8>);

impl Index {
    pub fn add(&mut self, stored: u64, trees: u64) {
        varint::put(stored, &mut self.0);
        varint::put(trees, &mut self.0);
    }

    /// All that follows the last block.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        let mut out = [INDEX_MARK, &self.0[..]].concat();
        out.extend(crc(&out).to_le_bytes());
        crate::error::check_range(out.len() as u64, 0, u32::MAX.into())?;
        out.extend((out.len() as u32).to_le_bytes());
        out.extend(END_MARK);
        Ok(out)
    }

    /// The length of the index that these last bytes of a file follow.
    pub fn len_from_end(mut end: &[u8]) -> Option<u64> {
        take_u32(&mut end).filter(|_| end == END_MARK).map(u64::from)
    }

    /// The rows of an intact index.
    pub fn parse(bytes: &[u8]) -> Option<Vec<Row>> {
        let (checked, sum) = bytes.split_last_chunk()?;
        let mut rest =
            checked.strip_prefix(INDEX_MARK).filter(|_| crc(checked).to_le_bytes() == *sum)?;
        let mut rows = Vec::new();
        while !rest.is_empty() {
            rows.push(Row { stored: take_varint(&mut rest)?, trees: take_varint(&mut rest)? });
        }
        Some(rows)
    }
}

/// What the index says of a block.
pub(super) struct Row {
    pub stored: u64,
    pub trees: u64,
}

/// What an archive holds, and where its bytes went.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Summary {
    /// The level that it was written at. Joined archives are [`Level::Fast`] if one of them is.
    pub level: Level,
    /// The blocks, each of which decodes alone.
    pub blocks: u64,
    /// The trees. Malformed ones are plain text, and do not count.
    pub trees: u64,
    /// The nodes of all trees, leaves included.
    pub nodes: u64,
    /// The leaves of all trees.
    pub leaves: u64,
    /// The length of the text.
    pub original_bytes: u64,
    /// The length of the archive: the five kinds of bytes below, and the heads and index.
    pub stored_bytes: u64,
    /// Bytes for the trees' shapes.
    pub shape_bytes: u64,
    /// Bytes that say which name stands where.
    pub order_bytes: u64,
    /// Bytes that spell each name once in a block.
    pub name_bytes: u64,
    /// Bytes for lengths and other numbers.
    pub number_bytes: u64,
    /// Bytes for all other text.
    pub other_bytes: u64,
}

impl Summary {
    /// The version of its format, which follows from its [`level`](Self::level).
    pub fn version(&self) -> u8 {
        version(self.level)
    }

    /// Counts a block, all but its stored bytes.
    pub(super) fn add(&mut self, head: &Head) {
        let [shapes, order, names, numbers, other] = head.streams;
        for (sum, more) in [
            (&mut self.blocks, 1),
            (&mut self.trees, head.trees),
            (&mut self.nodes, head.nodes),
            (&mut self.leaves, head.leaves),
            (&mut self.original_bytes, head.original_len),
            (&mut self.shape_bytes, shapes),
            (&mut self.order_bytes, order),
            (&mut self.name_bytes, names),
            (&mut self.number_bytes, numbers),
            (&mut self.other_bytes, other),
        ] {
            *sum = sum.saturating_add(more);
        }
    }
}
