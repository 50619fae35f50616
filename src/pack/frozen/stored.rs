//! A dictionary's bytes (SPEC.md §12, "A dictionary"): reading them, with every check, and the frame
//! around what the trainer writes.

use alloc::vec::Vec;

use super::context_tree::{ContextTree, Node, Table};
use super::facts::{STEP_FACTS, UNIT_FACTS};
use super::row::UNIT_SYMBOLS;
use super::vocabulary::Vocabulary;
use crate::base::varint;
use crate::error::{Error, ErrorKind, Result};
use crate::pack::labels::Labels;

const MAGIC: &[u8; 4] = b"\x89TRD";
const VERSION: u8 = 1;
/// The magic number, the version and its complement.
const START_LEN: usize = MAGIC.len() + 2;
const CHECKSUM_LEN: usize = 4;

/// The most bytes in a dictionary, which bounds the memory that it takes.
pub(in crate::pack) const MOST_BYTES: usize = 1 << 24;
pub(in crate::pack) const MOST_WORDS: u32 = 1 << 18;
/// The most questions on the way to a table.
pub(in crate::pack) const MOST_DEPTH: usize = 24;
/// The most symbols in a table.
pub(in crate::pack) const MOST_LISTED: u32 = 1 << 13;

/// What the samples were like, for an encoder to tell when a row is not.
#[derive(Clone, Copy, Default)]
pub(in crate::pack) struct Usual {
    /// The bytes that 1,024 symbols took.
    pub bytes_a_kibisymbol: u32,
    /// The steps of the longest.
    pub most_steps: u32,
}

/// All that a dictionary holds.
#[derive(Clone)]
pub(in crate::pack) struct Model {
    pub checksum: u32,
    pub usual: Usual,
    pub vocabulary: Vocabulary,
    pub steps: ContextTree,
    pub units: ContextTree,
}

/// The bytes of a dictionary, from those of its two context trees.
pub(in crate::pack) fn write(usual: Usual, vocabulary: &Vocabulary, trees: &[u8]) -> Vec<u8> {
    let mut bytes = [&MAGIC[..], &[VERSION, !VERSION]].concat();
    let Vocabulary { words, common, listed, .. } = vocabulary;
    for number in [usual.bytes_a_kibisymbol, usual.most_steps, words.len(), *listed, *common] {
        varint::put(number.into(), &mut bytes);
    }
    for word in words.iter() {
        varint::put(word.len() as u64, &mut bytes);
        bytes.extend_from_slice(word);
    }
    bytes.extend_from_slice(trees);
    bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
    bytes
}

pub(in crate::pack) fn read(bytes: &[u8]) -> Result<Model> {
    if bytes.is_empty() || !bytes.iter().zip(MAGIC).all(|(byte, magic)| byte == magic) {
        return Err(ErrorKind::NotADictionary.into());
    }
    match bytes.get(MAGIC.len()..START_LEN) {
        Some(&[VERSION, check]) if check == !VERSION => {}
        Some(&[found, check]) if found > VERSION && check == !found => {
            return Err(ErrorKind::NewerVersion { found }.into());
        }
        _ => return Err(Error::damaged(0, "the dictionary's version is wrong or cut off")),
    }
    let sealed = bytes.split_last_chunk::<CHECKSUM_LEN>().filter(|_| bytes.len() <= MOST_BYTES);
    let sealed = sealed.map(|(body, checksum)| (body, u32::from_le_bytes(*checksum)));
    let Some((body, checksum)) = sealed.filter(|sealed| crc32fast::hash(sealed.0) == sealed.1)
    else {
        return Err(Error::damaged(0, "the dictionary's checksum is wrong"));
    };

    let mut reader = Reader { bytes: body, at: START_LEN };
    let usual = Usual {
        bytes_a_kibisymbol: reader.number(u32::MAX)?,
        most_steps: reader.number(u32::MAX)?,
    };
    let count = reader.number(MOST_WORDS)?;
    let listed = reader.number(count)?;
    let common = reader.number(listed)?;
    let mut words = Labels::default();
    for _ in 0..count {
        let len = reader.number(u32::MAX)?;
        words.push(reader.take(len as usize)?);
    }
    let vocabulary = Vocabulary::new(words, common, listed);
    let steps = reader.tree(vocabulary.symbols(), STEP_FACTS)?;
    let units = reader.tree(UNIT_SYMBOLS, UNIT_FACTS)?;
    if reader.at != body.len() {
        return Err(Error::damaged(reader.at, "bytes follow the dictionary's last part"));
    }
    Ok(Model { checksum, usual, vocabulary, steps, units })
}

struct Reader<'a> {
    bytes: &'a [u8],
    at: usize,
}

impl<'a> Reader<'a> {
    fn take(&mut self, len: usize) -> Result<&'a [u8]> {
        let taken = self.bytes.get(self.at..).and_then(|rest| rest.get(..len));
        let taken = taken.ok_or_else(|| Error::damaged(self.at, "the dictionary ends early"))?;
        self.at += len;
        Ok(taken)
    }

    fn byte(&mut self) -> Result<u8> {
        self.take(1).map(|taken| taken[0])
    }

    /// A varint of at most `most`.
    fn number(&mut self, most: u32) -> Result<u32> {
        match self.bytes.get(self.at..).map(varint::get) {
            Some(Ok((number, len))) if number <= most.into() => {
                self.at += len;
                Ok(number as u32)
            }
            _ => Err(Error::damaged(self.at, "a number of the dictionary is out of range")),
        }
    }

    /// The next of a rising list of numbers below `end`. `next` is the least that it can be.
    fn rising(&mut self, next: &mut u32, end: u32) -> Result<u32> {
        let room = (end - *next).checked_sub(1);
        let room = room.ok_or_else(|| Error::damaged(self.at, "a list runs past its range"))?;
        *next += self.number(room)? + 1;
        Ok(*next - 1)
    }

    fn tree(&mut self, symbols: u32, facts: usize) -> Result<ContextTree> {
        let mut tree = ContextTree::new(symbols);
        let top = tree.top();
        let root = self.node(&mut tree, facts, top, 0)?;
        tree.set_root(root);
        Ok(tree)
    }

    /// Reads a node under the table `above`. It recurses at most [`MOST_DEPTH`] deep.
    fn node(
        &mut self,
        tree: &mut ContextTree,
        facts: usize,
        above: Table,
        depth: usize,
    ) -> Result<Node> {
        let head = self.number(2 * MOST_LISTED + 1)?;
        let (len, asks) = (head / 2, head % 2 == 1);
        let mut table = above;
        if len > 0 {
            let (mut next, end) = (0, above.len);
            let entry = |_| Ok((self.rising(&mut next, end)?, self.byte()?));
            let listed = (0..len).map(entry).collect::<Result<Vec<_>>>()?;
            table = tree.add_table(above, &listed, self.byte()?);
        }
        if !asks {
            return Ok(table.into());
        } else if depth == MOST_DEPTH {
            return Err(Error::damaged(self.at, "a context tree is too deep"));
        }
        let fact = self.number(facts as u32 - 1)?;
        let (mut branches, mut next) = (Vec::new(), 0);
        for _ in 0..self.number(u32::MAX)? {
            let value = self.rising(&mut next, u32::MAX)?;
            branches.push((value, self.node(tree, facts, table, depth + 1)?));
        }
        let rest = self.node(tree, facts, table, depth + 1)?;
        Ok(tree.add_question(fact as u8, &branches, rest))
    }
}
