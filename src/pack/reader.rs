//! The values of a row or a page, one at a time, and each in the form that is asked for.

#[cfg(feature = "json")]
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

#[cfg(feature = "serde")]
use serde::de::{DeserializeOwned, DeserializeSeed};

use super::cursor::Cursor;
use super::newick;
#[cfg(feature = "serde")]
use super::value;
#[cfg(feature = "json")]
use super::{json, pointer::Pointer, values::Position, values::Values};
use crate::error::Result;
use crate::limits::Limit;
use crate::text::NewickTree;
use crate::tree::{Tree, TreeBuilder};

/// Gives the values of a page, or the one value of a row. [`Packer::read`](super::Packer::read)
/// makes one.
///
/// Nothing is decoded before it is asked for. To reach a value, all before it are decoded, though
/// nothing is built of them.
///
/// ```
/// # #[cfg(feature = "serde")] {
/// use serde_json::json;
/// use treerank::pack::Packer;
///
/// let page = Packer::new().pack_page((0..5).map(|id| json!({ "id": id, "ok": true })))?;
/// let mut reader = Packer::new().read(&page)?;
/// reader.seek(3);
/// let mut ids = Vec::new();
/// while let Some(value) = reader.next_value()? {
///     ids.extend(value.get("/id")?.map(|id| id.unpack::<u32>()).transpose()?);
/// }
/// assert_eq!(ids, [3, 4]);
/// # }
/// # Ok::<(), treerank::Error>(())
/// ```
pub struct Reader<'a> {
    pub(super) cursor: Cursor<'a>,
    len: usize,
    next: usize,
}

impl<'a> Reader<'a> {
    #[inline]
    pub(super) fn new(cursor: Cursor<'a>, len: usize) -> Self {
        Self { cursor, len, next: 0 }
    }

    /// The number of all its values. A row has one.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether it is a page of no values.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// Makes the value of this number, from 0, the next. Going back decodes nothing again.
    pub fn seek(&mut self, value: usize) {
        self.next = value;
    }

    /// The next value, or `None` after the last.
    #[inline]
    pub fn next_value(&mut self) -> Result<Option<Stored<'_, 'a>>> {
        if self.next >= self.len {
            return self.cursor.finish().map(|()| None);
        }
        self.next += 1;
        self.value(self.next - 1).map(Some)
    }

    #[inline]
    pub(super) fn value(&mut self, number: usize) -> Result<Stored<'_, 'a>> {
        let step = self.cursor.start_of(number)?;
        self.cursor.is_sparing = false;
        Ok(Stored {
            cursor: &mut self.cursor,
            step,
            #[cfg(feature = "json")]
            contents: None,
            whole: Some(number),
        })
    }

    /// Decodes all values now, and checks them to their end. Reading them then only builds what is
    /// asked for, so a caller can do the two halves of the work on different threads, or only one
    /// under a lock.
    pub fn decode_all(&mut self) -> Result<()> {
        self.cursor.finish()
    }
}

impl fmt::Debug for Reader<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Reader(value {} of {})", self.next, self.len)
    }
}

/// A value that a [`Reader`] has reached, or a part of one.
pub struct Stored<'r, 'a> {
    cursor: &'r mut Cursor<'a>,
    step: usize,
    #[cfg(feature = "json")]
    contents: Option<&'static [u8]>,
    /// The value's number, unless this is only a part of it.
    whole: Option<usize>,
}

impl<'a> Stored<'_, 'a> {
    /// What `read` makes of it. A whole value is decoded to its end, where a row's seal is checked.
    #[inline]
    fn read<T>(self, read: impl FnOnce(&mut Cursor<'a>) -> Result<T>) -> Result<T> {
        let result = read(self.cursor)?;
        self.whole.map_or(Ok(0), |number| self.cursor.start_of(number + 1)).map(|_| result)
    }

    /// It as a tree with bytes at each node, which every value is.
    pub fn to_tree(self) -> Result<Tree<Vec<u8>>> {
        let start = self.step;
        self.read(|cursor| {
            let (end, mut builder) = (cursor.after_subtree(start)?, TreeBuilder::new());
            let steps = &cursor.log.own.steps[start..end];
            let nodes = steps.iter().filter_map(|step| step.label()).count();
            cursor.limits.check(Limit::Nodes, nodes as u64)?;
            for step in steps {
                if let Some(label) = step.label() {
                    builder.open(cursor.log.label(label).into());
                }
                if !step.is_inner() {
                    builder.close();
                }
            }
            Ok(builder.finish_balanced())
        })
    }

    /// It as the Newick tree that was packed, or as that of a tree of plain names.
    pub fn to_newick(self) -> Result<NewickTree> {
        let start = self.step;
        self.read(|cursor| newick::read(cursor, start))
    }
}

#[cfg(feature = "json")]
impl Stored<'_, '_> {
    fn position(&self) -> Position {
        Position { step: self.step, contents: self.contents }
    }

    /// The part that a JSON Pointer (RFC 6901) names, or `None` if it has no such part.
    ///
    /// The pointer sees the value as its JSON does, but cannot go into a [`Tree`] or into bytes. Of
    /// several entries with one key it finds the first. Decoding stops after the part, so damage
    /// or a cut further on goes unseen. For a second part, [`seek`](Reader::seek) back to the value.
    pub fn get(self, pointer: &str) -> Result<Option<Self>> {
        let pointer = Pointer::parse(pointer)?;
        self.cursor.is_sparing = true;
        let start = self.position();
        let mut values = Values::new(self.cursor, start);
        let found = pointer.follow(&mut values)?.then(|| values.position());
        Ok(found.map(|Position { step, contents }| Self { step, contents, whole: None, ..self }))
    }

    /// It as one line of JSON, with its keys in their order and its numbers as they were spelled.
    /// The text is bounded by [`Limit::BlockBytes`].
    pub fn to_json(self) -> Result<String> {
        let start = self.position();
        self.read(|cursor| json::to_string(&mut Values::new(cursor, start)))
    }

    /// Writes what [`to_json`](Self::to_json) gives, a part at a time. A small row can stand for a
    /// huge text, and this takes memory only for its steps and its distinct labels. Nothing is written
    /// of a row that is cut.
    #[cfg(feature = "std")]
    pub fn write_json(self, mut out: impl std::io::Write) -> Result<()> {
        let (start, mut text) = (self.position(), String::new());
        match self.whole {
            Some(number) => self.cursor.start_of(number + 1)?,
            None => self.cursor.after_subtree(self.step)?,
        };
        let mut drain =
            |text: &mut String| Ok(out.write_all(text.as_bytes()).map(|()| text.clear())?);
        json::write(&mut Values::new(self.cursor, start), &mut text, &mut drain)?;
        drain(&mut text)
    }
}

#[cfg(feature = "serde")]
impl Stored<'_, '_> {
    /// It as a value of any type that serde knows. If a part has the wrong type, the error's
    /// [`name`](crate::Error::name) is a JSON Pointer to that part.
    #[inline]
    pub fn unpack<T: DeserializeOwned>(self) -> Result<T> {
        let start = self.position();
        self.read(|cursor| value::read(cursor, start))
    }

    /// What `seed` makes of it. The seed runs as the steps are decoded, so an error in the row may come
    /// after it has begun.
    pub fn unpack_seed<'de, S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value> {
        let start = self.position();
        self.read(|cursor| value::read_seed(seed, cursor, start))
    }
}

impl fmt::Debug for Stored<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Stored(at step {})", self.step)
    }
}
