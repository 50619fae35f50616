//! A view's header, and where it puts each part.

use alloc::vec::Vec;

use super::labels::Labels;
use super::packed::{Packed, byte_len, width_for};
use super::summary::Summary;
use crate::base::format::Format;
use crate::error::{Error, ErrorKind, Result};
use crate::index::{Entry, Index, entry_count};
use crate::limits::MAX_NODES;

pub(super) const VERSION: u8 = 1;

pub(super) const FLAGS_AT: usize = 6;
const NODES_AT: usize = 8;
const DISTINCT_AT: usize = 12;
const TEXT_LEN_AT: usize = 16;
const SHAPE_HEADER_LEN: usize = DISTINCT_AT;
const LABELED_HEADER_LEN: usize = 24;
pub(super) const CHECKSUM_LEN: usize = 4;

/// The values of the flags.
const NO_LABELS: u16 = 0;
const LABELS: u16 = 1;
const SORTED_LABELS: u16 = 3;

#[derive(Clone, Copy)]
pub(super) struct Header {
    pub nodes: u32,
    pub labels: Option<LabelHeader>,
}

#[derive(Clone, Copy)]
pub(super) struct LabelHeader {
    pub distinct: u32,
    pub text_len: u64,
    pub are_sorted: bool,
}

impl LabelHeader {
    pub fn number_width(&self) -> u32 {
        width_for(u64::from(self.distinct) - 1)
    }

    pub fn end_width(&self) -> u32 {
        width_for(self.text_len)
    }
}

/// The `N` bytes from `at` on.
pub(super) fn field<const N: usize>(bytes: &[u8], at: usize) -> Result<[u8; N]> {
    let field = bytes.get(at..).and_then(<[u8]>::first_chunk);
    field.copied().ok_or_else(|| truncated((at + N) as u64, bytes))
}

fn truncated(needed: u64, bytes: &[u8]) -> Error {
    ErrorKind::Truncated { needed, found: bytes.len() as u64 }.into()
}

/// The field at `at` that has the number of nodes.
pub(super) fn read_nodes(bytes: &[u8], at: usize) -> Result<u32> {
    let nodes = u32::from_le_bytes(field(bytes, at)?);
    if !(1..=MAX_NODES as u32).contains(&nodes) {
        return Err(Error::damaged(at, "no tree has this many nodes"));
    }
    Ok(nodes)
}

/// Fails unless `bytes` are as many as their header calls for.
pub(super) fn check_len(bytes: &[u8], len: u64) -> Result<()> {
    if (bytes.len() as u64) < len {
        return Err(truncated(len, bytes));
    }
    if bytes.len() as u64 > len {
        return Err(Error::damaged(len as usize, "bytes follow the end of the view"));
    }
    Ok(())
}

/// Takes a part from the front of bytes whose length has been checked.
pub(super) fn take<'a>(rest: &mut &'a [u8], len: u64) -> &'a [u8] {
    let part;
    (part, *rest) = rest.split_at(len as usize);
    part
}

fn word_bits(nodes: u32) -> usize {
    2 * nodes as usize - 1
}

/// The bytes of a shape's word and of its index.
pub(super) fn shape_lens(nodes: u32) -> [u64; 2] {
    let bits = word_bits(nodes);
    [8 * bits.div_ceil(64) as u64, (size_of::<Entry>() * entry_count(bits)) as u64]
}

impl Header {
    pub fn read(bytes: &[u8]) -> Result<Self> {
        Format::View.read_version(bytes, VERSION)?;
        let flags = u16::from_le_bytes(field(bytes, FLAGS_AT)?);
        if ![NO_LABELS, LABELS, SORTED_LABELS].contains(&flags) {
            return Err(Error::damaged(FLAGS_AT, "the flags are unknown"));
        }
        let nodes = read_nodes(bytes, NODES_AT)?;
        if flags == NO_LABELS {
            return Ok(Self { nodes, labels: None });
        }
        let distinct = u32::from_le_bytes(field(bytes, DISTINCT_AT)?);
        if !(1..=nodes).contains(&distinct) {
            return Err(Error::damaged(DISTINCT_AT, "the tree cannot have this many labels"));
        }
        let text_len = u64::from_le_bytes(field(bytes, TEXT_LEN_AT)?);
        let are_sorted = flags == SORTED_LABELS;
        Ok(Self { nodes, labels: Some(LabelHeader { distinct, text_len, are_sorted }) })
    }

    pub fn write(&self, bytes: &mut Vec<u8>) {
        let flags = match self.labels {
            None => NO_LABELS,
            Some(LabelHeader { are_sorted: false, .. }) => LABELS,
            Some(LabelHeader { are_sorted: true, .. }) => SORTED_LABELS,
        };
        bytes.extend(Format::View.start(VERSION));
        bytes.extend(flags.to_le_bytes());
        bytes.extend(self.nodes.to_le_bytes());
        if let Some(labels) = self.labels {
            bytes.extend(labels.distinct.to_le_bytes());
            bytes.extend(labels.text_len.to_le_bytes());
        }
    }

    /// The bytes of the header, the word, the index, the labels' numbers, their ends and their text.
    fn part_lens(&self) -> [u64; 6] {
        let [word, index] = shape_lens(self.nodes);
        let Some(labels) = self.labels else {
            return [SHAPE_HEADER_LEN as u64, word, index, 0, 0, 0];
        };
        let numbers = byte_len(self.nodes, labels.number_width());
        let ends = byte_len(labels.distinct, labels.end_width());
        [LABELED_HEADER_LEN as u64, word, index, numbers, ends, labels.text_len]
    }

    /// The bytes of the whole view.
    pub fn view_len(&self) -> u64 {
        self.part_lens().into_iter().fold(CHECKSUM_LEN as u64, u64::saturating_add)
    }
}

/// A view's bytes, cut as its header says.
#[derive(Clone, Copy)]
pub(super) struct Parts<'a> {
    pub bytes: &'a [u8],
    pub index: Index<'a, [u8; 8]>,
    pub limbs: &'a [[u8; 8]],
    pub entries: &'a [Entry],
    pub labels: Option<Labels<'a>>,
}

impl<'a> Parts<'a> {
    pub fn new(bytes: &'a [u8]) -> Result<Self> {
        let header = Header::read(bytes)?;
        check_len(bytes, header.view_len())?;
        let mut rest = bytes;
        let [_, word, index, numbers, ends, text] =
            header.part_lens().map(|len| take(&mut rest, len));
        let labels = header.labels.map(|labels| Labels {
            numbers: Packed { bytes: numbers, width: labels.number_width() },
            ends: Packed { bytes: ends, width: labels.end_width() },
            text,
            distinct: labels.distinct as usize,
            are_sorted: labels.are_sorted,
        });
        Ok(Self { labels, ..Self::of_shape(bytes, header.nodes, [word, index]) })
    }

    /// The parts of `bytes` that have only a shape, in a word and its index.
    pub fn of_shape(bytes: &'a [u8], nodes: u32, [word, index]: [&'a [u8]; 2]) -> Self {
        let (limbs, entries) = (word.as_chunks().0, index.as_chunks().0);
        let index = Index::new(limbs, word_bits(nodes), entries);
        Self { bytes, index, limbs, entries, labels: None }
    }

    /// What any view can say of itself.
    pub fn summary(&self, version: u8) -> Summary {
        let label_bytes = self.labels.map_or(0, |labels| {
            labels.numbers.bytes.len() + labels.ends.bytes.len() + labels.text.len()
        });
        Summary {
            version,
            nodes: self.index.node_count() as u64,
            named_nodes: self.labels.map_or(0, |_| self.index.node_count() as u64),
            stored_bytes: self.bytes.len() as u64,
            shape_bytes: (size_of_val(self.limbs) + size_of_val(self.entries)) as u64,
            name_bytes: label_bytes as u64,
            ..Summary::default()
        }
    }

    /// Where `part`, which is a slice of the view, begins in it.
    pub fn offset_of<T>(&self, part: &[T]) -> usize {
        part.as_ptr().addr() - self.bytes.as_ptr().addr()
    }
}
