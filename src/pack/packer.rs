//! From a labeled tree to a row and back: the tag, the choice of a model, and the row's end
//! (SPEC.md §12, "A row").

use alloc::vec::Vec;

use super::adaptive;
use super::dictionary::Dictionary;
use super::flat::{Budget, Flat};
use super::frozen::facts::{STEP_FACTS, UNIT_FACTS};
use super::frozen::row::{self, Channel, MATCHED};
use super::frozen::stored::Model;
use super::tag;
use crate::coder::adaptive::range::{Coder, Decoder, Encoder};
use crate::error::{Error, ErrorKind, Result};
use crate::limits::Limits;
use crate::tree::Tree;

/// The chance, in 4,096ths, that a row with a dictionary does without it.
const UNLIKE_SAMPLES: u32 = 16;
/// A row is unusual if it takes this many times the bytes that were to be expected, and a few more, or
/// has this many times the steps of the longest sample.
const UNUSUAL: u64 = 2;
const UNUSUAL_SLACK: u64 = 8;
const SMALL_ROW_BYTES: usize = 64;

/// Packs and unpacks rows, with a dictionary or without, tagged or bare, under some limits.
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
    #[must_use]
    pub fn with_bare(self, bare: bool) -> Self {
        Self { bare, ..self }
    }

    /// This packer under other limits. [`Nodes`](crate::Limit::Nodes) bounds a row's nodes,
    /// [`BlockBytes`](crate::Limit::BlockBytes) the bytes of all its labels, and
    /// [`Depth`](crate::Limit::Depth) how deeply serde recurses.
    #[must_use]
    pub fn with_limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// The row of a tree with any bytes at each node, at any depth. If they are all UTF-8, it is
    /// also the row of that `Tree<String>`.
    pub fn pack_tree(&self, tree: &Tree<impl AsRef<[u8]>>) -> Result<Vec<u8>> {
        self.encode(&Flat::from_tree(tree, self.limits)?)
    }

    /// The tree whose row is all of `row`.
    pub fn unpack_tree(&self, row: &[u8]) -> Result<Tree<Vec<u8>>> {
        self.decode(row).map(|flat| flat.to_tree())
    }

    pub(super) fn encode(&self, flat: &Flat<'_>) -> Result<Vec<u8>> {
        let code = match self.dictionary {
            Some(dictionary) => self.encode_with(dictionary.model(), flat)?,
            None => self.encode_adaptive(Encoder::new(), flat)?,
        };
        if self.bare {
            return Ok(code);
        }
        let mut row = Vec::with_capacity(code.len() + 3);
        tag::write(self.dictionary.map(Dictionary::id), &mut row);
        row.extend(code);
        Ok(row)
    }

    fn encode_adaptive(&self, mut coder: Encoder, flat: &Flat<'_>) -> Result<Vec<u8>> {
        adaptive::code(&mut coder, flat, Budget::new(self.limits))?;
        Ok(coder.seal())
    }

    fn encode_with(&self, model: &Model, flat: &Flat<'_>) -> Result<Vec<u8>> {
        let start = |is_unlike| {
            let mut coder = Encoder::with_capacity(SMALL_ROW_BYTES);
            coder.bit(UNLIKE_SAMPLES, is_unlike);
            coder
        };
        let mut writer = Writer { model, coder: start(false), tally: Tally::default() };
        row::code(&mut writer, &model.vocabulary, flat, Budget::new(self.limits))?;
        let frozen = writer.coder.seal();
        if writer.tally.suits(model, frozen.len() as u64) {
            return Ok(frozen);
        }
        let adaptive = self.encode_adaptive(start(true), flat)?;
        Ok(if adaptive.len() < frozen.len() { adaptive } else { frozen })
    }

    pub(super) fn decode(&self, row: &[u8]) -> Result<Flat<'d>> {
        let given = self.dictionary.map(Dictionary::id);
        let (id, code) = if self.bare { (given, row) } else { tag::read(row)? };
        if let Some(needed) = id.filter(|_| id != given) {
            return Err(ErrorKind::WrongDictionary { needed, given }.into());
        }
        let (mut coder, budget) = (Decoder::new(code), Budget::new(self.limits));
        let flat = match self.dictionary.filter(|_| id.is_some()).map(Dictionary::model) {
            Some(model) if !coder.bit(UNLIKE_SAMPLES, false) => {
                let mut reader = Reader { model, coder: &mut coder };
                row::code(&mut reader, &model.vocabulary, &Flat::EMPTY, budget)
            }
            _ => adaptive::code(&mut coder, &Flat::EMPTY, budget),
        };
        // Whatever else went wrong may have come from guessing the bytes that are missing.
        if coder.is_cut() {
            let found = row.len() as u64;
            return Err(ErrorKind::Truncated { needed: found + 1, found }.into());
        } else if flat.is_ok() && !coder.is_sealed() {
            return Err(Error::non_canonical("the row does not end where its tree does"));
        }
        flat
    }
}

/// What the frozen model has coded of a row.
#[derive(Default)]
struct Tally {
    steps: u64,
    units: u64,
    /// The steps, units and plain numbers that the row's own past did not foretell.
    surprises: u64,
}

impl Tally {
    /// Whether the dictionary has done so well on a row of `len` bytes that the adaptive model, which
    /// is slow, need not be tried.
    fn suits(&self, model: &Model, len: u64) -> bool {
        let is_within = |expected: u64| len <= UNUSUAL * expected + UNUSUAL_SLACK;
        let is_blind = model.steps.is_blank() || self.units > 0 && model.units.is_blank();
        let usual_len =
            (self.steps + self.units) * u64::from(model.usual.bytes_a_kibisymbol) / 1024;
        // The adaptive model takes about a byte for a surprise, and little for the rest.
        is_within(usual_len.min(self.surprises))
            && self.steps <= UNUSUAL * u64::from(model.usual.most_steps)
            && !is_blind
    }
}

struct Writer<'a> {
    model: &'a Model,
    coder: Encoder,
    tally: Tally,
}

impl Channel for Writer<'_> {
    const ENCODES: bool = true;

    #[inline(always)]
    fn step(&mut self, facts: &[u32; STEP_FACTS], given: u32) -> Option<u32> {
        self.tally.steps += 1;
        self.model.steps.encode(&mut self.coder, facts, given);
        Some(given)
    }

    #[inline(always)]
    fn unit(&mut self, facts: &[u32; UNIT_FACTS], given: u32) -> Option<u32> {
        self.tally.units += 1;
        self.tally.surprises += u64::from(given != MATCHED);
        self.model.units.encode(&mut self.coder, facts, given);
        Some(given)
    }

    fn uniform(&mut self, total: u32, given: u32) -> u32 {
        self.tally.surprises += 1;
        self.coder.uniform(total.into(), given.into()) as u32
    }

    #[inline]
    fn note_guess(&mut self, was_right: bool) {
        self.tally.surprises += u64::from(!was_right);
    }
}

struct Reader<'a, 'row> {
    model: &'a Model,
    coder: &'a mut Decoder<'row>,
}

impl Channel for Reader<'_, '_> {
    const ENCODES: bool = false;

    #[inline(always)]
    fn step(&mut self, facts: &[u32; STEP_FACTS], _: u32) -> Option<u32> {
        self.model.steps.decode(self.coder, facts)
    }

    #[inline(always)]
    fn unit(&mut self, facts: &[u32; UNIT_FACTS], _: u32) -> Option<u32> {
        self.model.units.decode(self.coder, facts)
    }

    fn uniform(&mut self, total: u32, _: u32) -> u32 {
        self.coder.uniform(total.into(), 0) as u32
    }
}
