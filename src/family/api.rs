//! The public face of every family.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::{Debug, Display};
use core::hash::Hash;

use bitvec::prelude::{BitOrder, BitSlice, BitStore, BitVec, Msb0};
use num_bigint::BigUint;

use crate::codec::{Codec, Mark, Scheme, check_end};
use crate::error::Result;
use crate::limits::Limits;
use crate::text::{Form, Input, Readers};
#[cfg(feature = "std")]
use crate::text::{ReadOptions, TreeReader};
use crate::tree::Tree;

/// Seals [`Family`], and gives it the code behind its methods.
pub(crate) trait Sealed<T> {
    type Scheme: Scheme<Value = T>;

    fn codec(&self) -> Codec<'_, Self::Scheme>;
}

/// A kind of tree, with a number for each of its trees.
///
/// [`FamilyName`](crate::FamilyName) lists the families.
///
/// Every method that takes a tree or a size checks it against the [`Limits`], so what encodes also
/// decodes under the same limits. Ranks, indices, bit strings and blobs never change between
/// releases. None has a checksum: a flipped bit may give another valid tree. The trait is sealed.
///
/// ```
/// use treerank::{Binary, BinaryTree, Family};
///
/// let tree: BinaryTree = "((,),(,));".parse()?;
/// assert_eq!(Binary.count(3)?, 5u8.into());
/// assert_eq!(Binary.rank(&tree)?, 2u8.into());
/// assert_eq!(Binary.encode_bits(&tree)?.to_string(), "[0, 1, 0]");
/// assert_eq!(Binary.encode(&tree)?, [0x05]);
/// assert_eq!(Binary.decode(&[0x05])?, tree);
/// # Ok::<(), treerank::Error>(())
/// ```
#[expect(private_bounds, reason = "the supertrait seals this one")]
pub trait Family: Sealed<<Self as Family>::Tree> + Clone + Debug + Send + Sync + 'static {
    /// The type of the family's trees.
    type Tree: Clone + Debug + Display + Eq + Hash + Send + Sync + 'static;

    /// This family under other limits.
    fn with_limits(self, limits: Limits) -> Configured<Self> {
        let model = self.codec().model;
        Configured::new(self, limits, model)
    }

    /// This family with the shape model on, as it is by default, or off. Without it a record is
    /// written several times faster, and is always the blob. Records of both kinds still decode.
    fn with_model(self, model: bool) -> Configured<Self> {
        let limits = self.codec().limits;
        Configured::new(self, limits, model)
    }

    /// The least size n that has a tree: 0 or 1, and 3 for [`Unrooted`](crate::Unrooted).
    fn least_size(&self) -> usize {
        Self::Scheme::LEAST
    }

    /// The size n of a tree. It fails only on a tree of another arity.
    fn size(&self, tree: &Self::Tree) -> Result<usize> {
        self.codec().scheme.size_of(tree)
    }

    /// The number of trees of size `n`.
    fn count(&self, n: usize) -> Result<BigUint> {
        self.codec().count(n)
    }

    /// The tree's place among those of its size, from 0.
    fn rank(&self, tree: &Self::Tree) -> Result<BigUint> {
        self.codec().rank(tree)
    }

    /// The tree of size `n` with this rank.
    fn unrank(&self, n: usize, rank: impl Into<BigUint>) -> Result<Self::Tree> {
        self.codec().unrank(n, rank.into())
    }

    /// All trees of size `n`, in the order of their ranks.
    fn list(&self, n: usize) -> Result<impl Iterator<Item = Self::Tree>> {
        self.codec().list(n)
    }

    /// An exactly uniform tree of size `n`. A generator in the same state gives the same tree in
    /// every release.
    #[cfg(feature = "rand")]
    fn random<R: rand_core::Rng + ?Sized>(&self, n: usize, rng: &mut R) -> Result<Self::Tree> {
        self.codec().random(n, rng)
    }

    /// The tree's place among those of all sizes: its rank plus the number of smaller trees. Any
    /// binary tree of up to 36 inner nodes has one that fits a `u64`.
    ///
    /// n may be at most a fiftieth of the limit on ranks. Under
    /// [`Limit::Unordered`](crate::Limit::Unordered) it may be all of that, or a quarter without `std`.
    ///
    /// ```
    /// use treerank::{Binary, Family};
    ///
    /// let tree = "((,),(,));".parse()?;
    /// assert_eq!(u64::try_from(Binary.index(&tree)?), Ok(6));
    /// assert_eq!(Binary.at_index(6u64)?, tree);
    /// # Ok::<(), treerank::Error>(())
    /// ```
    fn index(&self, tree: &Self::Tree) -> Result<BigUint> {
        self.codec().index(tree)
    }

    /// The tree with this [`index`](Self::index).
    fn at_index(&self, index: impl Into<BigUint>) -> Result<Self::Tree> {
        self.codec().at_index(index.into())
    }

    /// The length of the bit strings of size `n`: ⌈log₂ count⌉. Above n = 20,000 it is one more in
    /// the rare case that the count lies just below a power of two.
    fn bit_width(&self, n: usize) -> Result<u64> {
        let codec = self.codec();
        codec.scheme.check_size(n, &codec.limits).map(|()| codec.width(n))
    }

    /// The bits of the natural encoding at size `n`, for comparison: a bit for each child place
    /// (two a node at any arity), and labels of a fixed width.
    fn natural_width(&self, n: usize) -> Result<u64> {
        let codec = self.codec();
        codec.scheme.check_size(n, &codec.limits).map(|()| codec.scheme.natural_bits(n as u64))
    }

    /// The tree's bit string. Its reader must know n.
    fn encode_bits(&self, tree: &Self::Tree) -> Result<BitVec<u8, Msb0>> {
        let mut bits = BitVec::new();
        self.append_bits(tree, &mut bits).map(|()| bits)
    }

    /// Appends the tree's bit string, so that many trees pack with no padding.
    ///
    /// ```
    /// use treerank::bitvec::vec::BitVec;
    /// use treerank::{Binary, Family};
    ///
    /// let mut bits: BitVec = BitVec::new();
    /// Binary.list(3)?.try_for_each(|tree| Binary.append_bits(&tree, &mut bits))?;
    /// assert_eq!(bits.len(), 5 * 3);
    /// let (third, rest) = Binary.read_bits(3, &bits[6..])?;
    /// assert_eq!((third.to_string(), rest.len()), ("((,),(,));".into(), 6));
    /// # Ok::<(), treerank::Error>(())
    /// ```
    fn append_bits<T: BitStore, O: BitOrder>(
        &self,
        tree: &Self::Tree,
        out: &mut BitVec<T, O>,
    ) -> Result<()> {
        self.codec().append_bits(tree, out)
    }

    /// The tree of size `n` whose bit string is all of `bits`.
    fn decode_bits<T: BitStore, O: BitOrder>(
        &self,
        n: usize,
        bits: &BitSlice<T, O>,
    ) -> Result<Self::Tree> {
        let (tree, rest) = self.read_bits(n, bits)?;
        check_end(rest.len()).map(|()| tree)
    }

    /// The tree of size `n` whose bit string `bits` begin with, and the bits after it.
    fn read_bits<'a, T: BitStore, O: BitOrder>(
        &self,
        n: usize,
        bits: &'a BitSlice<T, O>,
    ) -> Result<(Self::Tree, &'a BitSlice<T, O>)> {
        self.codec().read_bits(n, bits)
    }

    /// The tree's blob. Its reader must know its length, which tells n. Each tree has exactly one,
    /// so it serves as a key.
    fn encode(&self, tree: &Self::Tree) -> Result<Vec<u8>> {
        let mut blob = Vec::new();
        self.append_blob(tree, &mut blob).map(|()| blob)
    }

    /// Appends the tree's blob to a buffer that can be used again.
    fn append_blob(&self, tree: &Self::Tree, out: &mut Vec<u8>) -> Result<()> {
        self.codec().append_blob(tree, out)
    }

    /// The tree whose blob is all of `blob`.
    fn decode(&self, blob: &[u8]) -> Result<Self::Tree> {
        self.codec().read_blob(blob)
    }

    /// The tree's record, which tells its own length: a varint, then the blob or, for binary and
    /// ordered shapes, the shape model's code if that is smaller. A later release may write a
    /// smaller record for the same tree, so a record is no key.
    fn encode_record(&self, tree: &Self::Tree) -> Result<Vec<u8>> {
        let mut record = Vec::new();
        self.append_record(tree, &mut record).map(|()| record)
    }

    /// Appends the tree's record.
    fn append_record(&self, tree: &Self::Tree, out: &mut Vec<u8>) -> Result<()> {
        self.codec().append_record(tree, out)
    }

    /// The tree whose record is all of `record`.
    fn decode_record(&self, record: &[u8]) -> Result<Self::Tree> {
        self.codec().whole_record(record)
    }

    /// The tree whose record `bytes` begin with, and the bytes after it.
    fn read_record<'a>(&self, bytes: &'a [u8]) -> Result<(Self::Tree, &'a [u8])> {
        self.codec().read_record(bytes)
    }

    /// The tree as plain trees to draw or measure: one, or two where the family's trees are pairs.
    fn diagram(&self, tree: &Self::Tree) -> Result<Vec<Tree<Mark>>> {
        Self::Scheme::diagram(tree)
    }

    /// The family's text forms, the usual one first. One that has `newick` also reads `parents`.
    fn forms(&self) -> &'static [Form] {
        Self::Scheme::FORMS
    }

    /// The tree as text, with no line end after it.
    fn format(&self, tree: &Self::Tree, form: Form) -> Result<String> {
        self.codec().format(tree, form)
    }

    /// The one tree in `text`.
    ///
    /// ```
    /// use treerank::{Family, Form, Labeled};
    ///
    /// let family = Labeled::new(2)?;
    /// let tree = family.parse("[3, 2, 0, 1]", Form::Perm)?;
    /// assert_eq!(family.format(&tree, Form::Newick)?, "((3,2)1,4)0;");
    /// # Ok::<(), treerank::Error>(())
    /// ```
    fn parse(&self, text: &str, form: Form) -> Result<Self::Tree> {
        let (codec, mut readers) = (self.codec(), Readers::strict(form));
        codec.check_form(form, true)?;
        Input::whole(text, codec.limits).only(|input| codec.next_tree(form, &mut readers, input))
    }

    /// The trees in a stream of UTF-8, Latin-1 or UTF-16 text, one at a time. A bad one is an
    /// error with its line, and the rest follow unless reading failed or a limit was passed.
    #[cfg(feature = "std")]
    fn read_text(
        &self,
        source: impl std::io::Read,
        form: Form,
    ) -> Result<impl Iterator<Item = Result<Self::Tree>>> {
        self.codec().check_form(form, true)?;
        let options = ReadOptions::new().with_limits(self.codec().limits);
        let mut reader = TreeReader::with_options(source, form, options);
        Ok(core::iter::from_fn(move || self.read_next(&mut reader)))
    }

    /// The next tree of a reader, which has options and notices. It is under the reader's limits as
    /// well as this family's.
    ///
    /// ```
    /// use treerank::{Binary, Family, Form, ReadOptions, TreeReader};
    ///
    /// let options = ReadOptions::new().with_skip_bad(true);
    /// let mut reader = TreeReader::with_options(&b"(a,b,c);\n(a,b);"[..], Form::Newick, options);
    /// assert_eq!(Binary.read_next(&mut reader).unwrap()?.to_string(), "(,);");
    /// assert_eq!(reader.take_notices().len(), 1);
    /// # Ok::<(), treerank::Error>(())
    /// ```
    #[cfg(feature = "std")]
    fn read_next<R: std::io::Read>(
        &self,
        reader: &mut TreeReader<R>,
    ) -> Option<Result<Self::Tree>> {
        let codec = self.codec();
        reader.next_with(
            |form| codec.check_form(form, true),
            |form, readers, input| codec.next_tree(form, readers, input),
        )
    }
}

/// A family with other options, from [`Family::with_limits`] or [`Family::with_model`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Configured<F> {
    family: F,
    limits: Limits,
    model: bool,
}

impl<F> Configured<F> {
    pub(crate) fn new(family: F, limits: Limits, model: bool) -> Self {
        Self { family, limits, model }
    }
}

impl<F: Family> Sealed<F::Tree> for Configured<F> {
    type Scheme = F::Scheme;

    #[inline]
    fn codec(&self) -> Codec<'_, F::Scheme> {
        Codec { scheme: self.family.codec().scheme, limits: self.limits, model: self.model }
    }
}

impl<F: Family> Family for Configured<F> {
    type Tree = F::Tree;
}
