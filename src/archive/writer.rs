//! Writing an archive: finding the trees, and cutting the text into blocks between them.

use std::boxed::Box;
use std::io::{self, Write};
use std::vec::Vec;

use super::encode::encode;
use super::layout::{self, Head, Index, Summary};
use super::options::Options;
use super::pool::Pool;
use super::text::Text;
use crate::error::{Error, ErrorKind, Result};
use crate::limits::Limit;
use crate::text::files::{Item, Scanner};
use crate::text::input::encoding::{Encoding, is_continuation};
use crate::text::{Input, NewickTree, Next, Notice};

/// Names cost most in a block's first tree, so a block with fewer trees than this may grow.
const FEW_TREES: usize = 16;
const GROWTH: usize = 4;

/// Writes an archive of the text that it is given through [`Write`]: Newick, NEXUS, or a table or
/// log with Newick trees in it.
///
/// The archive is complete only after [`finish`](Self::finish). Its bytes depend on the text alone,
/// not on how the text is cut into calls. An [`io::Error`] from here converts with `into` to the
/// [`Error`] that caused it, and every later call fails too.
pub struct Writer<W> {
    out: W,
    options: Options,
    input: Input,
    scanner: Scanner,
    on_malformed: Box<dyn FnMut(Error) + Send>,
    on_notice: Box<dyn FnMut(Notice) + Send>,
    block: Text,
    /// The blocks and the trees that have gone to the pool.
    started: (u64, u64),
    pool: Pool<(Head, Vec<u8>)>,
    index: Index,
    summary: Summary,
    failed: bool,
}

impl<W: Write> Writer<W> {
    /// A writer with the default options.
    pub fn new(out: W) -> Self {
        Self::with_options(out, Options::new())
    }

    /// A writer with other options.
    pub fn with_options(out: W, options: Options) -> Self {
        Self {
            out,
            options,
            input: Input::new(options.limits),
            scanner: Scanner::new(options.strict, None),
            on_malformed: Box::new(drop),
            on_notice: Box::new(drop),
            block: Text::default(),
            started: (0, 0),
            pool: Pool::new(options.threads),
            index: Index::default(),
            summary: Summary { level: options.level, ..Summary::default() },
            failed: false,
        }
    }

    /// Has `warn` told the line, column and cause of each malformed tree that is kept as text.
    pub fn on_malformed(&mut self, warn: impl FnMut(Error) + Send + 'static) {
        self.on_malformed = Box::new(warn);
    }

    /// Has `tell` told, at the finish, how much text stood around the trees that was neither Newick
    /// nor NEXUS. That text is stored like all the rest.
    pub fn on_notice(&mut self, tell: impl FnMut(Notice) + Send + 'static) {
        self.on_notice = Box::new(tell);
    }

    /// Writes a tree's text, as it displays, and a line end.
    pub fn write_tree(&mut self, tree: &NewickTree) -> Result<()> {
        let text = std::format!("{tree}\n");
        let encoded = self.input.encoding().restore(text.as_bytes());
        Ok(self.write_all(&encoded.expect("a str has only whole characters"))?)
    }

    /// Writes what is left and the index, flushes, and gives back the output. It fails with
    /// [`ErrorKind::NoTree`] if the text held no tree.
    pub fn finish(mut self) -> Result<(W, Summary)> {
        self.push(&[])?;
        if self.started.1 == 0 && self.block.trees.is_empty() {
            return Err(ErrorKind::NoTree.into());
        }
        self.cut(self.block.bytes.len())?;
        while self.write_block()? {}
        self.put(&self.index.to_bytes()?)?;
        self.out.flush()?;
        self.scanner.other_text.take_notice().into_iter().for_each(self.on_notice);
        Ok((self.out, self.summary))
    }

    /// Takes text. None at all marks its end.
    fn push(&mut self, bytes: &[u8]) -> Result<()> {
        if core::mem::replace(&mut self.failed, true) {
            return Err(io::Error::other("an earlier write to this archive failed").into());
        }
        self.input.push(bytes);
        while let Next::Item((item, len)) = self.scanner.item(&mut self.input)? {
            match item {
                Item::Tree(_) => self.add_tree(len)?,
                Item::Malformed(error) if self.options.strict => return Err(error),
                Item::Malformed(error) => {
                    (self.on_malformed)(error);
                    self.add_gap(len)?;
                }
                Item::Gap => self.add_gap(len)?,
            }
        }
        self.failed = false;
        Ok(())
    }

    /// The most that a block may hold, and what it should.
    fn room(&self) -> (usize, usize) {
        let most = self.options.limits.get(Limit::BlockBytes);
        (most, self.options.block_bytes.min(most / (2 * GROWTH)).max(1))
    }

    fn gap_start(&self) -> usize {
        self.block.trees.last().map_or(0, |tree| tree.end)
    }

    fn add_tree(&mut self, len: usize) -> Result<()> {
        let ((most, aim), held) = (self.room(), self.block.bytes.len());
        let aim = if self.block.trees.len() < FEW_TREES { GROWTH * aim } else { aim };
        if held + len > aim && !self.block.trees.is_empty() {
            // A tree keeps its line end, so that what survives damage is whole lines.
            let line = crate::text::line_len(&self.block.bytes[self.gap_start()..]);
            self.cut(line.map_or(held, |len| self.gap_start() + len))?;
        }
        if self.block.bytes.len() + len > most {
            self.cut(self.block.bytes.len())?;
        }
        let start = self.block.bytes.len();
        self.block.trees.push(start..start + len);
        self.block.bytes.extend_from_slice(self.input.take(len));
        Ok(())
    }

    fn add_gap(&mut self, len: usize) -> Result<()> {
        let ((most, aim), gap) = (self.room(), self.input.take(len).to_vec());
        let mut rest = &gap[..];
        loop {
            // A long gap is cut, but not inside a character that must turn back into UTF-16.
            let end = (self.gap_start() + GROWTH * aim).min(most.max(GROWTH));
            let mut fits = rest.len().min(end.saturating_sub(self.block.bytes.len()));
            let is_utf16 = self.input.encoding() != Encoding::Bytes;
            while is_utf16 && rest.get(fits).copied().is_some_and(is_continuation) {
                fits -= 1;
            }
            self.block.bytes.extend_from_slice(&rest[..fits]);
            rest = &rest[fits..];
            if rest.is_empty() {
                return Ok(());
            }
            self.cut(self.block.bytes.len())?;
        }
    }

    /// Sends the first `len` bytes, which hold all the trees, off as a block.
    fn cut(&mut self, len: usize) -> Result<()> {
        if len == 0 {
            return Ok(());
        }
        let rest = Text { bytes: self.block.bytes.split_off(len), ..Text::default() };
        let text =
            Text { encoding: self.input.encoding(), ..core::mem::replace(&mut self.block, rest) };
        let (number, first_tree) = self.started;
        self.started = (number + 1, first_tree + text.trees.len() as u64);
        if self.pool.is_full() {
            self.write_block()?;
        }
        let options = self.options;
        self.pool.start(move || Ok(encode(&text, number, first_tree, &options)));
        Ok(())
    }

    /// Writes the oldest block in the pool, if there is one.
    fn write_block(&mut self) -> Result<bool> {
        let Some((head, streams)) = self.pool.next().transpose()? else { return Ok(false) };
        if head.block == 0 {
            self.put(&layout::start(self.options.level))?;
        }
        let stored = [head.to_bytes(), streams].concat();
        self.index.add(stored.len() as u64, head.trees);
        self.summary.add(&head);
        self.put(&stored).map(|()| true)
    }

    fn put(&mut self, bytes: &[u8]) -> Result<()> {
        self.summary.stored_bytes += bytes.len() as u64;
        Ok(self.out.write_all(bytes)?)
    }
}

impl<W: Write> Write for Writer<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        // A part at a time, so that a caller's large buffer is not copied whole.
        let part = &bytes[..bytes.len().min(1 << 20)];
        if !part.is_empty() {
            self.push(part)?;
        }
        Ok(part.len())
    }

    /// Flushes the blocks written so far. It does not end the current one.
    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}

impl<W> core::fmt::Debug for Writer<W> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("Writer").field("options", &self.options).finish_non_exhaustive()
    }
}
