//! Going straight to one tree.

use std::io::{Read, Seek, SeekFrom};
use std::vec::Vec;

use super::block::{self, Text};
use super::frames::Frames;
use super::layout::{self, END_LEN, Index, Place, START};
use super::options::Options;
use crate::error::{ErrorKind, Result};
use crate::limits::{Limit, Limits};
use crate::text::NewickTree;

/// An archive from which any tree is read by decoding just its block.
///
/// Damage to one block does not keep the others from being read. If the index is damaged, opening
/// searches the whole file for blocks. A tree comes as it was written: a NEXUS `TRANSLATE` table
/// may be in another block, and only [`Reader::trees`](super::Reader::trees) applies it.
pub struct Archive<R> {
    source: R,
    limits: Limits,
    places: Vec<Place>,
    /// Whether `places` is the index. If not, there may have been more trees.
    indexed: bool,
    /// The block decoded last, by its number in `places`.
    cached: Option<(usize, Text)>,
}

impl<R: Read + Seek> Archive<R> {
    /// Opens the archive that is all of `source`, under the default limits.
    pub fn open(source: R) -> Result<Self> {
        Self::with_options(source, Options::new())
    }

    /// Opens it under other limits.
    pub fn with_options(mut source: R, options: Options) -> Result<Self> {
        let start = read_at(&mut source, 0, START.len() as u64)?;
        layout::check_start(&start).or_else(survive)?;
        let index = read_index(&mut source)?;
        let indexed = index.is_some();
        let places = index.map_or_else(|| search(&mut source), Ok)?;
        Ok(Self { source, limits: options.limits, places, indexed, cached: None })
    }

    /// The number of trees. Without an intact index, the number up to the last intact block.
    pub fn tree_count(&self) -> u64 {
        self.places.last().map_or(0, |place| place.trees.end)
    }

    /// The tree with this number, from 0. Trees of one block in turn decode it once.
    pub fn tree(&mut self, number: u64) -> Result<NewickTree> {
        let at = self.places.partition_point(|place| place.trees.end <= number);
        let Some(place) = self.places.get(at).filter(|place| place.trees.contains(&number)) else {
            return Err(self.absent(at));
        };
        let text = match self.cached.take_if(|cached| cached.0 == at) {
            Some((_, text)) => text,
            None => {
                self.source.seek(SeekFrom::Start(place.offset))?;
                let frame =
                    Frames::at(&mut self.source, place).next().map_err(|error| {
                        match *error.kind() {
                            ErrorKind::Damaged { cause, .. } => place.damaged(cause),
                            _ => error,
                        }
                    })?;
                let frame = frame.filter(|frame| frame.place == *place);
                block::decode(
                    &frame.ok_or_else(|| place.damaged("the index does not match it"))?,
                    &self.limits,
                )?
            }
        };
        let span = self.cached.insert((at, text)).1.tree((number - place.trees.start) as usize);
        NewickTree::from_span(span, self.limits.get(Limit::Nodes))
            .ok_or_else(|| place.damaged("a tree's text is not Newick"))
    }

    /// Why there is no tree just before `places[at]`.
    fn absent(&self, at: usize) -> crate::error::Error {
        if self.indexed {
            return ErrorKind::NoSuchTree { trees: self.tree_count() }.into();
        }
        let before = at.checked_sub(1).map(|at| &self.places[at]);
        let (offset, block, first) =
            before.map_or((0, 0, 0), |p| (p.offset, p.block + 1, p.trees.end));
        let end = self.places.get(at).map_or(u64::MAX, |place| place.trees.start);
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

fn read_index(source: &mut (impl Read + Seek)) -> Result<Option<Vec<Place>>> {
    let end = source.seek(SeekFrom::End(0))?.saturating_sub(END_LEN as u64);
    let len = Index::len_from_end(&read_at(source, end, END_LEN as u64)?);
    let Some(offset) = len.and_then(|len| end.checked_sub(len)) else { return Ok(None) };
    // A wrong length could be most of the file.
    if read_at(source, offset, 2)? != layout::INDEX_MARK {
        return Ok(None);
    }
    Ok(Index::parse(&read_at(source, offset, end - offset)?, offset))
}

/// The places of the intact blocks, as far as their trees are in order.
fn search(source: &mut (impl Read + Seek)) -> Result<Vec<Place>> {
    source.rewind()?;
    let (mut frames, mut places) = (Frames::new(source), Vec::<Place>::new());
    while let Some(frame) = frames.next().transpose() {
        match frame {
            Ok(frame)
                if places.last().is_some_and(|last| last.trees.end > frame.place.trees.start) => {}
            Ok(frame) => places.push(frame.place),
            Err(error) => survive(error)?,
        }
    }
    Ok(places)
}

impl<R> core::fmt::Debug for Archive<R> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("Archive").field("blocks", &self.places.len()).finish_non_exhaustive()
    }
}
