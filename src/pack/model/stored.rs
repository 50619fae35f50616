//! What the bytes of all versions of dictionaries share (SPEC.md §12, "A dictionary"): the frame,
//! the words and the context trees.

use alloc::vec::Vec;

use super::context_tree::{ContextTree, Node};
use super::tables::{TOP, TableId};
use super::words::Vocabulary;
use crate::base::format::{Format, START_LEN};
use crate::base::strings::Strings;
use crate::base::varint;
use crate::error::{Error, Result};

const CHECKSUM_LEN: usize = 4;

/// The most bytes in a dictionary, which bounds the memory that it takes.
pub(in crate::pack) const MOST_BYTES: usize = 1 << 24;
pub(in crate::pack) const MOST_WORDS: u32 = 1 << 18;
/// The most questions on the way to a table.
const MOST_DEPTH: usize = 24;
/// The most symbols in a table.
pub(in crate::pack) const MOST_LISTED: u32 = 1 << 13;

/// A dictionary of these parts.
pub(in crate::pack) fn frame(version: u8, parts: &[&[u8]]) -> Vec<u8> {
    let mut bytes = [&Format::Dictionary.start(version)[..], &parts.concat()].concat();
    bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
    bytes
}

pub(super) fn write_vocabulary(vocabulary: &Vocabulary, out: &mut Vec<u8>) {
    let Vocabulary { words, common, listed, .. } = vocabulary;
    for number in [words.len(), *listed, *common] {
        varint::put(number.into(), out);
    }
    for word in words.labels.iter() {
        varint::put(word.len() as u64, out);
        out.extend_from_slice(word);
    }
}

/// Reads the parts of a dictionary in turn.
pub(super) struct Parts<'a> {
    pub version: u8,
    pub checksum: u32,
    /// The name and the length of each part so far.
    pub lens: Vec<(&'static str, usize)>,
    body: &'a [u8],
    at: usize,
    part_start: usize,
}

impl<'a> Parts<'a> {
    /// Checks the frame of a dictionary whose version is at most `newest`.
    pub fn open(bytes: &'a [u8], newest: u8) -> Result<Self> {
        let version = Format::Dictionary.read_version(bytes, newest)?;
        let sealed = bytes.split_last_chunk::<CHECKSUM_LEN>().filter(|_| bytes.len() <= MOST_BYTES);
        let sealed = sealed.map(|(body, checksum)| (body, u32::from_le_bytes(*checksum)));
        let Some((body, checksum)) = sealed.filter(|sealed| crc32fast::hash(sealed.0) == sealed.1)
        else {
            return Err(Error::damaged(0, "the dictionary's checksum is wrong"));
        };
        Ok(Self { version, checksum, lens: Vec::new(), body, at: START_LEN, part_start: START_LEN })
    }

    /// Names what has been read since the last part.
    pub fn end_part(&mut self, name: &'static str) {
        self.lens.push((name, self.at - core::mem::replace(&mut self.part_start, self.at)));
    }

    /// Fails unless all has been read.
    pub fn finish(&mut self) -> Result<()> {
        if self.at != self.body.len() {
            return Err(self.damaged("bytes follow the dictionary's last part"));
        }
        self.lens.push(("frame", START_LEN + CHECKSUM_LEN));
        Ok(())
    }

    pub fn damaged(&self, cause: &'static str) -> Error {
        Error::damaged(self.at, cause)
    }

    pub fn take(&mut self, len: u32) -> Result<&'a [u8]> {
        let taken = self.body.get(self.at..).and_then(|rest| rest.get(..len as usize));
        let taken = taken.ok_or_else(|| self.damaged("the dictionary ends early"))?;
        self.at += taken.len();
        Ok(taken)
    }

    pub fn byte(&mut self) -> Result<u8> {
        self.take(1).map(|taken| taken[0])
    }

    /// A varint of at most `most`.
    pub fn number(&mut self, most: u32) -> Result<u32> {
        match self.body.get(self.at..).map(varint::get) {
            Some(Ok((number, len))) if number <= most.into() => {
                self.at += len;
                Ok(number as u32)
            }
            _ => Err(self.damaged("a number of the dictionary is out of range")),
        }
    }

    /// A varint below `end`.
    pub fn below(&mut self, end: u32) -> Result<u32> {
        self.number(end.checked_sub(1).ok_or_else(|| self.damaged("a list runs past its range"))?)
    }

    /// The next of a rising list of numbers below `end`. `next` is the least that it can be.
    fn rising(&mut self, next: &mut u32, end: u32) -> Result<u32> {
        *next += self.below(end - *next)? + 1;
        Ok(*next - 1)
    }

    pub fn vocabulary(&mut self) -> Result<Vocabulary> {
        let count = self.number(MOST_WORDS)?;
        let listed = self.number(count)?;
        let common = self.number(listed)?;
        let mut words = Strings::default();
        for _ in 0..count {
            let len = self.number(u32::MAX)?;
            words.push(self.take(len)?);
        }
        self.end_part("words");
        Ok(Vocabulary::new(words, common, listed))
    }

    /// Reads a context tree into one that is blank.
    pub fn tree(&mut self, tree: &mut ContextTree, facts: usize) -> Result<()> {
        self.node(tree, facts as u32, TOP, 0).map(|root| tree.root = root)
    }

    /// Reads a node under the table `above`. It recurses at most [`MOST_DEPTH`] deep.
    fn node(
        &mut self,
        tree: &mut ContextTree,
        facts: u32,
        above: TableId,
        depth: usize,
    ) -> Result<Node> {
        let head = self.number(2 * MOST_LISTED + 1)?;
        let (len, asks) = (head / 2, head % 2 == 1);
        let mut table = above;
        if len > 0 {
            let (mut next, end) = (0, tree.tables.len(above));
            let mut listed = Vec::with_capacity(len as usize);
            for _ in 0..len {
                listed.push((self.rising(&mut next, end)?, self.byte()?));
            }
            table = tree.tables.add(above, &listed, self.byte()?);
        }
        if !asks {
            return Ok(Node::answer(table));
        } else if depth == MOST_DEPTH {
            return Err(self.damaged("a context tree is too deep"));
        }
        let fact = self.below(facts)?;
        let (mut branches, mut next) = (Vec::new(), 0);
        for _ in 0..self.number(u32::MAX)? {
            let value = self.rising(&mut next, u32::MAX)?;
            branches.push((value, self.node(tree, facts, table, depth + 1)?));
        }
        let rest = self.node(tree, facts, table, depth + 1)?;
        Ok(tree.add_question(fact as u8, &branches, rest))
    }
}
