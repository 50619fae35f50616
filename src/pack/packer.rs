//! From a labeled tree to a row and back: the tag, and the choice of a model (SPEC.md §12, "A row").

use alloc::vec::Vec;

use super::cursor::Cursor;
use super::dictionary::Dictionary;
use super::flat::{Flat, Steps};
use super::frame;
use super::model::{Encoding, Model};
use super::reader::{Reader, Stored};
use super::spare::Spare;
use crate::error::{ErrorKind, Result};
use crate::limits::{Limit, Limits};

/// Packs and unpacks rows and pages, with a dictionary or without, tagged or bare, under some limits.
///
/// ```
/// use treerank::pack::Packer;
/// use treerank::{Limit, Limits, TreeBuilder};
///
/// let mut builder = TreeBuilder::new();
/// builder.open("etc").leaf("hosts").leaf("passwd").close();
/// let row = Packer::new().pack_tree(&builder.finish()?)?;
/// assert_eq!(Packer::new().unpack_tree(&row)?.values()[1], b"hosts");
///
/// let strict = Packer::new().with_limits(Limits::new().with(Limit::Nodes, 2));
/// assert!(strict.unpack_tree(&row).is_err());
/// # Ok::<(), treerank::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Packer<'d> {
    dictionary: Option<&'d Dictionary>,
    bare: bool,
    pub(super) best: bool,
    pub(super) limits: Limits,
}

impl Dictionary {
    /// A packer that uses this dictionary: for trees of byte strings, bare rows or other limits.
    pub fn packer(&self) -> Packer<'_> {
        Packer { dictionary: Some(self), ..Packer::new() }
    }
}

impl<'d> Packer<'d> {
    /// A packer with no dictionary, whose model learns as it goes. That suits one large tree.
    pub fn new() -> Self {
        Self::default()
    }

    /// This packer with rows that are bare, or not. A bare row saves the tag of up to 3 bytes that
    /// names its dictionary, so with the wrong dictionary it may give another tree and no error.
    /// Pages are never bare.
    #[must_use]
    pub fn with_bare(self, bare: bool) -> Self {
        Self { bare, ..self }
    }

    /// This packer, set to find the smallest row or page at any cost in time, or not.
    ///
    /// It then also tries the model that needs no dictionary, which wins on a value that is unlike
    /// the samples. That model takes about a microsecond a byte, to pack and to unpack.
    #[must_use]
    pub fn with_best(self, best: bool) -> Self {
        Self { best, ..self }
    }

    /// This packer under other limits. [`Nodes`](Limit::Nodes) bounds the nodes of a row or of a whole
    /// page, [`BlockBytes`](Limit::BlockBytes) the bytes of all its labels, and
    /// [`Depth`](Limit::Depth) how deeply a value nests.
    #[must_use]
    pub fn with_limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// The row of what has been made flat.
    pub fn pack_flat(&self, flat: &Flat) -> Result<Vec<u8>> {
        flat.0.check(self.limits).and_then(|()| self.encode(&flat.0))
    }

    /// A reader of a row or of a page, whichever the bytes are. A bare packer takes them for a row.
    pub fn read<'a>(&self, bytes: &'a [u8]) -> Result<Reader<'a>>
    where
        'd: 'a,
    {
        if frame::is_page(bytes) && !self.bare {
            self.read_page(bytes)
        } else {
            self.read_row(bytes)
        }
    }

    /// A reader of a page, whose checksum is checked now.
    pub fn read_page<'a>(&self, page: &'a [u8]) -> Result<Reader<'a>>
    where
        'd: 'a,
    {
        let (id, values, code) = frame::read_page(page)?;
        let model = self.model_for(id)?;
        self.limits.check(Limit::Nodes, values)?;
        let values = values as usize;
        Ok(Reader::new(Cursor::new(model, (code, values), page.len(), self.limits), values))
    }

    /// A reader of a row.
    #[inline]
    pub fn read_row<'a>(&self, row: &'a [u8]) -> Result<Reader<'a>>
    where
        'd: 'a,
    {
        let (id, code) = if self.bare { (self.id(), row) } else { frame::read_tag(row)? };
        Ok(Reader::new(Cursor::new(self.model_for(id)?, (code, 1), row.len(), self.limits), 1))
    }

    #[inline]
    pub(super) fn id(&self) -> Option<u32> {
        self.dictionary.map(Dictionary::id)
    }

    #[inline]
    pub(super) fn model(&self) -> Option<&'d Model> {
        self.dictionary.map(Dictionary::model)
    }

    /// The model of a row whose tag has this id.
    #[inline]
    fn model_for(&self, id: Option<u32>) -> Result<Option<&'d Model>> {
        match id {
            Some(needed) if id != self.id() => {
                Err(ErrorKind::WrongDictionary { needed, given: self.id() }.into())
            }
            _ => Ok(id.and(self.model())),
        }
    }

    /// What `read` makes of a row's value.
    #[inline]
    pub(super) fn unpack_with<T>(
        &self,
        row: &[u8],
        read: impl FnOnce(Stored<'_, '_>) -> Result<T>,
    ) -> Result<T> {
        read(self.read_row(row)?.value(0)?)
    }

    /// The row of what `flatten` makes of no steps.
    #[inline]
    pub(super) fn pack_with(
        &self,
        flatten: impl FnOnce(&mut Steps) -> Result<()>,
    ) -> Result<Vec<u8>> {
        let mut flat = Spare::<Steps>::take();
        flatten(&mut flat).and_then(|()| self.encode(&flat))
    }

    /// The code of some trees under the adaptive model, though there is a dictionary.
    pub(super) fn encode_without<'a>(
        &self,
        trees: impl IntoIterator<Item = &'a Steps>,
    ) -> Result<Vec<u8>> {
        let mut encoding = Encoding::new(self.model(), true);
        trees.into_iter().try_for_each(|tree| encoding.add(tree)).map(|()| encoding.coder.seal())
    }

    pub(super) fn encode(&self, tree: &Steps) -> Result<Vec<u8>> {
        let mut encoding = Encoding::new(self.model(), false);
        encoding.add(tree)?;
        let tries_adaptive = self.dictionary.is_some() && (self.best || encoding.is_unusual());
        let mut code = encoding.coder.seal();
        if tries_adaptive {
            code = core::cmp::min_by_key(code, self.encode_without([tree])?, Vec::len);
        }
        let mut row = Vec::with_capacity(code.len() + frame::ID_LEN);
        if !self.bare {
            frame::write_tag(self.id(), &mut row);
        }
        row.extend(code);
        Ok(row)
    }
}
