//! Writing pages (SPEC.md §17).

use alloc::vec::Vec;
use core::{fmt, mem};

use super::budget::Budget;
use super::flat::{Flat, Steps};
use super::frame;
use super::model::Encoding;
use super::packer::Packer;
use super::reader::Stored;
use super::spare::{Spare, Workspace};
use crate::error::{ErrorKind, Result};
use crate::limits::Limits;

/// Fills pages, one value at a time.
///
/// ```
/// # #[cfg(feature = "serde")] {
/// use treerank::pack::Packer;
///
/// let mut writer = Packer::new().page_writer().with_max_bytes(64);
/// let mut pages = Vec::new();
/// for event in (0..100).map(|number| format!("event {}", number * number)) {
///     if !writer.push(&event)? {
///         pages.push(writer.finish());
///         writer.push(&event)?;
///     }
/// }
/// pages.push(writer.finish());
/// assert!(pages.iter().all(|page| page.len() <= 64));
/// assert_eq!(Packer::new().unpack_page::<String>(&pages[0])?[2], "event 4");
/// # }
/// # Ok::<(), treerank::Error>(())
/// ```
pub struct PageWriter<'d> {
    packer: Packer<'d>,
    max_bytes: usize,
    encoding: Encoding<'d>,
    /// Whether the model has seen a value that was then left out. The code is right all the same.
    is_stale: bool,
    budget: Budget,
    len: usize,
    /// The values so far, if they may have to be coded again.
    kept: Vec<Steps>,
}

impl<'d> Packer<'d> {
    /// A writer of pages, which are bounded only by the limits until it is given a size.
    pub fn page_writer(&self) -> PageWriter<'d> {
        PageWriter {
            packer: *self,
            max_bytes: usize::MAX,
            encoding: Encoding::new(self.model(), false),
            is_stale: false,
            budget: Budget::new(self.limits),
            len: 0,
            kept: Vec::new(),
        }
    }

    /// The page of what `flatten` makes of each value.
    pub(super) fn pack_page_with<T>(
        &self,
        values: impl IntoIterator<Item = T>,
        mut flatten: impl FnMut(T, &mut Steps) -> Result<()>,
    ) -> Result<Vec<u8>> {
        let (mut writer, mut flat) = (self.page_writer(), Spare::<Steps>::take());
        for value in values {
            flat.clear();
            flatten(value, &mut flat)?;
            // Past the limits, the writer would only say that the page is full.
            flat.spend(&mut writer.budget.clone())?;
            writer.push_steps(&flat)?;
        }
        Ok(writer.finish())
    }

    /// What `read` makes of each value of a page.
    pub(super) fn unpack_page_with<T>(
        &self,
        page: &[u8],
        mut read: impl FnMut(Stored<'_, '_>) -> Result<T>,
    ) -> Result<Vec<T>> {
        let (mut reader, mut values) = (self.read_page(page)?, Vec::new());
        while let Some(value) = reader.next_value()? {
            values.push(read(value)?);
        }
        Ok(values)
    }
}

impl PageWriter<'_> {
    /// This writer for pages of at most so many bytes, with their header and checksum. Set it while
    /// the writer is empty: a page that was begun with no size may go on without one.
    #[must_use]
    pub fn with_max_bytes(self, max_bytes: usize) -> Self {
        Self { max_bytes, ..self }
    }

    /// The number of values in the page so far.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether the page has no value yet.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The most bytes that [`finish`](Self::finish) would give now.
    pub fn stored_len(&self) -> usize {
        frame::page_len(self.packer.id(), self.len, self.encoding.coder.sealed_len())
    }

    /// Adds a value if it fits, and returns whether it did.
    ///
    /// It does not fit if the page would pass its size or the packer's limits. The page is then as it
    /// was, and so it is after an error. A value that would not fit in a page of its own is an error
    /// once the page is empty, so a caller that starts a new page for it cannot loop. To push again after
    /// a refusal codes the page anew, so the usual next step is to finish it.
    pub fn push_flat(&mut self, flat: &Flat) -> Result<bool> {
        flat.0.check(self.packer.limits).and_then(|()| self.push_steps(&flat.0))
    }

    pub(super) fn push_with(
        &mut self,
        flatten: impl FnOnce(&mut Steps, Limits) -> Result<()>,
    ) -> Result<bool> {
        let mut flat = Spare::<Steps>::take();
        flatten(&mut flat, self.packer.limits).and_then(|()| self.push_steps(&flat))
    }

    fn push_steps(&mut self, tree: &Steps) -> Result<bool> {
        let mut budget = self.budget;
        if tree.spend(&mut budget).is_err() {
            return Ok(false);
        }
        if mem::take(&mut self.is_stale) {
            self.encoding = Encoding::new(self.packer.model(), false);
            self.kept.iter().try_for_each(|tree| self.encoding.add(tree))?;
        }
        // A page that began with no size has not kept its values, and so cannot refuse one.
        let has_size = self.max_bytes < usize::MAX && self.kept.len() == self.len;
        let mark = has_size.then(|| self.encoding.coder.mark());
        self.encoding.add(tree)?;
        self.len += 1;
        if let Some(mark) = mark.filter(|_| self.stored_len() > self.max_bytes) {
            let (needed, max) = (self.stored_len() as u64, self.max_bytes as u64);
            self.encoding.coder.rewind(mark);
            (self.len, self.is_stale) = (self.len - 1, true);
            return if self.is_empty() {
                Err(ErrorKind::PageTooSmall { needed, max }.into())
            } else {
                Ok(false)
            };
        }
        self.budget = budget;
        self.kept.extend((has_size || self.packer.best).then(|| tree.clone()));
        Ok(true)
    }

    /// The page of the values so far, which may be none. The writer then begins the next.
    pub fn finish(&mut self) -> Vec<u8> {
        let next = self.packer.page_writer().with_max_bytes(self.max_bytes);
        let Self { packer, encoding, len, kept, .. } = mem::replace(self, next);
        let code = encoding.coder.seal();
        let tries_adaptive = packer.best && packer.id().is_some();
        let adaptive = tries_adaptive.then(|| packer.encode_without(&kept).ok()).flatten();
        frame::write_page(
            packer.id(),
            len,
            &adaptive.filter(|own| own.len() < code.len()).unwrap_or(code),
        )
    }
}

impl fmt::Debug for PageWriter<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "PageWriter({} values, {} bytes)", self.len, self.stored_len())
    }
}
