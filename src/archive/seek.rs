//! Going straight to one tree.

use core::ops::Range;
use std::io::{Read, Seek, SeekFrom};
use std::vec::Vec;

use super::decode::decode;
use super::frames::{Frame, Frames};
use super::layout::{self, Before, END_LEN, Index, Place, Row};
use super::options::Options;
use super::pool::Pool;
use super::text::Text;
use crate::base::format::START_LEN;
use crate::error::{ErrorKind, Result};
use crate::limits::Limit;
use crate::text::NewickTree;

/// Where a block is, and what the members before its own hold.
struct Block {
    place: Place,
    base: Before,
}

/// The blocks that are being decoded before their trees are asked for.
struct Ahead {
    pool: Pool<Text>,
    /// The first block that has not been started.
    next: usize,
}

impl Ahead {
    fn new(threads: usize) -> Self {
        Self { pool: Pool::new(threads), next: 0 }
    }
}

/// An archive from which any tree is read by decoding just its block.
///
/// In archives that are joined end to end, the trees' numbers run on. They stop where damage hides
/// how many trees one of them had.
///
/// Damage to one block does not keep the others from being read. If the index is damaged, opening
/// searches the whole file for blocks. A tree comes as it was written: a NEXUS `TRANSLATE` table
/// may be in another block, and only [`Reader::trees`](super::Reader::trees) applies it.
pub struct Archive<R> {
    source: R,
    options: Options,
    blocks: Vec<Block>,
    /// Whether `blocks` are from the indices. If not, there may have been more trees.
    indexed: bool,
    /// The block decoded last, by its number in `blocks`.
    cached: Option<(usize, Text)>,
}

impl<R: Read + Seek> Archive<R> {
    /// Opens the archive that is all of `source`, under the default limits.
    pub fn open(source: R) -> Result<Self> {
        Self::with_options(source, Options::new())
    }

    /// Opens it under other limits, or with more threads.
    pub fn with_options(mut source: R, options: Options) -> Result<Self> {
        let start = read_at(&mut source, 0, START_LEN as u64)?;
        layout::check_start(&start, 0).map(drop).or_else(survive)?;
        let index = read_indices(&mut source)?;
        let indexed = index.is_some();
        let blocks = index.map_or_else(|| search(&mut source), Ok)?;
        Ok(Self { source, options, blocks, indexed, cached: None })
    }

    /// The number of trees. Without an intact index, the number up to the last intact block.
    pub fn tree_count(&self) -> u64 {
        self.blocks.last().map_or(0, |block| block.place.trees.end)
    }

    /// The tree with this number, from 0. Trees of one block in turn decode it once.
    pub fn tree(&mut self, number: u64) -> Result<NewickTree> {
        self.tree_before(number, number, &mut Ahead::new(1))
    }

    /// The trees with these numbers, in order, up to the first error. Their blocks are decoded on
    /// as many threads as the options allow.
    pub fn trees(&mut self, numbers: Range<u64>) -> impl Iterator<Item = Result<NewickTree>> {
        let (end, mut ahead, mut failed) = (numbers.end, Ahead::new(self.options.threads), false);
        numbers.map_while(move |number| {
            let tree = (!failed).then(|| self.tree_before(number, end, &mut ahead))?;
            failed = tree.is_err();
            Some(tree)
        })
    }

    /// Tree `number`, when those before `end` will be asked for next.
    fn tree_before(&mut self, number: u64, end: u64, ahead: &mut Ahead) -> Result<NewickTree> {
        let at = self.blocks.partition_point(|block| block.place.trees.end <= number);
        if !self.blocks.get(at).is_some_and(|block| block.place.trees.contains(&number)) {
            return Err(self.absent(at));
        }
        let text = match self.cached.take_if(|cached| cached.0 == at) {
            Some((_, text)) => text,
            None => self.decode_from(at, end, ahead)?,
        };
        let place = &self.blocks[at].place;
        let span = self.cached.insert((at, text)).1.tree((number - place.trees.start) as usize);
        NewickTree::from_span(span, self.options.limits.get(Limit::Nodes))
            .ok_or_else(|| place.damaged("a tree's text is not Newick"))
    }

    /// The text of `blocks[at]`. It starts on the later blocks that have trees before `end`.
    fn decode_from(&mut self, at: usize, end: u64, ahead: &mut Ahead) -> Result<Text> {
        ahead.next = ahead.next.max(at);
        while !ahead.pool.is_full()
            && let Some(block) = self.blocks.get(ahead.next)
            && (ahead.next == at || block.place.trees.start < end)
        {
            ahead.next += 1;
            if !block.place.trees.is_empty() {
                let (frame, limits) = (read_frame(&mut self.source, block), self.options.limits);
                ahead.pool.start(move || decode(&frame?, &limits));
            }
        }
        ahead.pool.next().expect("the block has been started")
    }

    /// Why there is no tree just before `blocks[at]`.
    fn absent(&self, at: usize) -> crate::error::Error {
        if self.indexed {
            return ErrorKind::NoSuchTree { trees: self.tree_count() }.into();
        }
        let before = at.checked_sub(1).map(|at| &self.blocks[at].place);
        let (offset, block, first) =
            before.map_or((0, 0, 0), |p| (p.offset, p.block.saturating_add(1), p.trees.end));
        let end = self.blocks.get(at).map_or(u64::MAX, |block| block.place.trees.start);
        Place { offset, block, trees: first..end }.damaged("it is not intact, and nor is the index")
    }
}

/// Passes over damage, and no other error.
fn survive(error: crate::error::Error) -> Result<()> {
    if matches!(error.kind(), ErrorKind::Damaged { .. }) { Ok(()) } else { Err(error) }
}

fn read_at(source: &mut (impl Read + Seek), offset: u64, len: u64) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    source.seek(SeekFrom::Start(offset))?;
    source.take(len).read_to_end(&mut bytes)?;
    Ok(bytes)
}

fn read_frame(source: &mut (impl Read + Seek), block: &Block) -> Result<Frame> {
    let place = &block.place;
    source.seek(SeekFrom::Start(place.offset))?;
    let frame =
        Frames::at(source, place, block.base).next().map_err(|error| match *error.kind() {
            ErrorKind::Damaged { cause, .. } => place.damaged(cause),
            _ => error,
        })?;
    let frame = frame.filter(|frame| frame.place == *place);
    frame.ok_or_else(|| place.damaged("the index does not match it"))
}

/// Where the member that ends at `end` begins, and the rows of its index, if that is intact.
fn read_index(source: &mut (impl Read + Seek), end: u64) -> Result<Option<(u64, Vec<Row>)>> {
    let end = end.saturating_sub(END_LEN as u64);
    let len = Index::len_from_end(&read_at(source, end, END_LEN as u64)?);
    let Some(offset) = len.and_then(|len| end.checked_sub(len)) else { return Ok(None) };
    // A wrong length could be most of the file.
    if read_at(source, offset, 2)? != layout::INDEX_MARK {
        return Ok(None);
    }
    let Some(rows) = Index::parse(&read_at(source, offset, end - offset)?) else { return Ok(None) };
    let first_block = rows.iter().try_fold(offset, |at, row| at.checked_sub(row.stored));
    Ok(first_block.and_then(|at| at.checked_sub(START_LEN as u64)).map(|start| (start, rows)))
}

/// The blocks of all members, if each index leads back to the one before.
fn read_indices(source: &mut (impl Read + Seek)) -> Result<Option<Vec<Block>>> {
    let (mut members, mut end) = (Vec::new(), source.seek(SeekFrom::End(0))?);
    while end > 0 {
        let Some((start, rows)) = read_index(source, end)? else { return Ok(None) };
        let bytes = read_at(source, start, START_LEN as u64)?;
        layout::check_start(&bytes, start).map(drop).or_else(survive)?;
        members.push((start, rows));
        end = start;
    }
    let (mut blocks, mut before) = (Vec::new(), Before::default());
    for (start, rows) in members.into_iter().rev() {
        let (base, mut offset) = (before, start + START_LEN as u64);
        for Row { stored, trees } in rows {
            blocks.push(Block { place: before.place(offset, trees), base });
            (offset, before) = (offset + stored, before.plus(Before { blocks: 1, trees }));
        }
    }
    Ok(Some(blocks))
}

/// The intact blocks, as far as their trees are in order and their numbers are known.
fn search(source: &mut (impl Read + Seek)) -> Result<Vec<Block>> {
    source.rewind()?;
    let (mut frames, mut blocks) = (Frames::new(source), Vec::<Block>::new());
    while let Some(frame) = frames.next().transpose() {
        let trees_so_far = blocks.last().map_or(0, |last| last.place.trees.end);
        match frame {
            _ if frames.lost_count => break,
            Ok(frame) if frame.place.trees.start < trees_so_far => {}
            Ok(frame) => blocks.push(Block { place: frame.place, base: frame.base }),
            Err(error) => survive(error)?,
        }
    }
    Ok(blocks)
}

impl<R> core::fmt::Debug for Archive<R> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("Archive").field("blocks", &self.blocks.len()).finish_non_exhaustive()
    }
}
