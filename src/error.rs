//! The one error type.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use crate::limits::{Limit, Limits, MAX_NODES};

/// The result of anything in this crate that can fail.
pub type Result<T, E = Error> = core::result::Result<T, E>;

/// What went wrong ([`kind`](Self::kind)), and where.
///
/// ```
/// use treerank::{BinaryTree, ErrorKind};
///
/// let error = "(a,(b,c,d)trio);".parse::<BinaryTree>().unwrap_err();
/// assert!(matches!(error.kind(), ErrorKind::WrongDegree { node: 2, children: 3, .. }));
/// assert_eq!(error.name(), Some("trio"));
/// assert_eq!(error.position().map(|at| (at.line, at.column)), Some((1, 4)));
/// ```
#[derive(Debug)]
pub struct Error(Box<Details>);

#[derive(Debug)]
struct Details {
    kind: ErrorKind,
    position: Option<Position>,
    name: Option<String>,
    hint: Option<Hint>,
}

/// Another way to read a text, which may cure an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Hint {
    /// The text looks like the form `newick`.
    Newick,
    /// The text looks like the form `edges`.
    Edges,
    /// The text looks like the form `brackets`.
    Brackets,
    /// The text is in some other form.
    Form,
    /// Choose the column of a table that holds the trees.
    Column,
    /// Choose the columns of the id and the parent.
    Columns,
    /// Say whether nodes count from 0 or from 1.
    FirstId,
    /// Read the trees as unrooted.
    Unrooted,
    /// Say whether the trees are rooted.
    Rooting,
    /// The text looks like JSON.
    Json,
    /// The text is in a format that is not read. The message says how to convert it.
    Convert,
    /// Count the trees by their weights.
    Weights,
}

/// A place in a text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Position {
    /// The line, from 1.
    pub line: u64,
    /// The character in the line, from 1.
    pub column: u64,
}

/// The kinds of [`Error`], each with its facts. The wording of a `cause` may change.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's message shows what its fields mean")]
pub enum ErrorKind {
    /// The input asks for more than a [`Limit`] allows. `found` may be only a lower bound.
    #[error("past the limit on {limit}: {found} is more than {max}")]
    #[non_exhaustive]
    LimitExceeded { limit: Limit, found: u64, max: u64 },
    /// The family has no tree this small.
    #[error("n is {n}, but this family starts at n = {least}")]
    #[non_exhaustive]
    SizeTooSmall { n: usize, least: usize },
    /// An arity is below 2, or too large for any tree.
    #[error("the arity is {arity}, but it must be from 2 to 2^30 - 1")]
    #[non_exhaustive]
    InvalidArity { arity: usize },
    /// A tree was given to a family of another arity.
    #[error("the tree has arity {found}, but the family has arity {expected}")]
    #[non_exhaustive]
    ArityMismatch { expected: usize, found: usize },

    /// A rank is not below the number of trees of its size.
    #[error("rank out of range: it must be below the number of trees with n = {n}")]
    #[non_exhaustive]
    RankOutOfRange { n: usize },
    /// The input stops early. At least `needed` bytes (bits, for a bit string) are required in all.
    #[error("truncated: the length is {found}, but at least {needed} is needed")]
    #[non_exhaustive]
    Truncated { needed: u64, found: u64 },
    /// No tree of the family has a blob this long.
    #[error("the blob is truncated or of another family: no tree here takes {bits} bits")]
    #[non_exhaustive]
    BlobLength { bits: u64 },
    /// No tree encodes to these bits.
    #[error("not canonical: {cause}")]
    #[non_exhaustive]
    NonCanonical { cause: &'static str },
    /// A mode or a format's version is one that this release does not know.
    #[error("written by a newer version of treerank (mode or version {found})")]
    #[non_exhaustive]
    NewerVersion { found: u8 },
    /// The input does not begin as an archive does.
    #[error("not a treerank file")]
    NotAnArchive,
    /// An archive, a dictionary or a view has changed since it was written. `offset` is the byte at
    /// which the damaged part begins. An archive's `block` and the range `trees` count from 0; the message counts from 1.
    #[error("damaged{} at byte {offset}: {cause}", Place(.block, .trees))]
    #[non_exhaustive]
    Damaged {
        offset: u64,
        block: Option<u64>,
        trees: Option<core::ops::Range<u64>>,
        cause: &'static str,
    },
    /// A tree past the end of an archive was asked for.
    #[error("there is no such tree: the archive holds {trees}")]
    #[non_exhaustive]
    NoSuchTree { trees: u64 },

    /// A row was packed with the dictionary that has the id `needed`, and was given another or none.
    #[error("the row needs the dictionary {needed:06x}, but {}", GivenDictionary(*.given))]
    #[non_exhaustive]
    WrongDictionary { needed: u32, given: Option<u32> },
    /// The input does not begin as a dictionary does.
    #[error("not a treerank dictionary")]
    NotADictionary,
    /// The input does not begin as a view does.
    #[error("not a treerank view")]
    NotAView,
    /// A value could not be serialized, or a row does not hold a value of the type asked for.
    #[error("{message}")]
    #[non_exhaustive]
    Value { message: String },

    /// Text is malformed.
    #[error("{cause}")]
    #[non_exhaustive]
    Syntax { cause: &'static str },
    /// The input holds no tree.
    #[error("the input holds no tree")]
    NoTree,
    /// The family cannot be read or written in this form.
    #[error("this family's trees cannot be read or written as {form}")]
    #[non_exhaustive]
    UnsupportedForm { form: &'static str },

    /// Degrees, parentheses or builder calls do not make exactly one tree. `at` counts from 0.
    #[error("not one tree: {cause} at item {at}")]
    #[non_exhaustive]
    Unbalanced { at: usize, cause: &'static str },
    /// A node, counted in preorder from 0, has a number of children that its family forbids.
    #[error(
        "node {node} has {children} {}, but a {} tree's nodes have 0 or {arity}",
        if *.children == 1 { "child" } else { "children" },
        Arity(*.arity)
    )]
    #[non_exhaustive]
    WrongDegree { node: usize, children: usize, arity: usize },
    /// A list does not have the length that the tree calls for.
    #[error("expected {expected} {what}, but found {found}")]
    #[non_exhaustive]
    LengthMismatch { what: &'static str, expected: u64, found: u64 },
    /// A label or value is outside the range of its place.
    #[error("{value} is out of range: it must be from {least} to {most}")]
    #[non_exhaustive]
    OutOfRange { value: u64, least: u64, most: u64 },
    /// A label is used twice.
    #[error("{label} is repeated")]
    #[non_exhaustive]
    RepeatedLabel { label: u64 },
    /// Two leaves have one name, or two rows one id. [`Error::name`] has it.
    #[error("a name or id is repeated")]
    RepeatedName,
    /// A node of an increasing tree is not larger than its parent.
    #[error("node {node} is not larger than its parent {parent}")]
    #[non_exhaustive]
    NotIncreasing { node: usize, parent: usize },
    /// Every node has a parent.
    #[error("there is no root")]
    NoRoot,
    /// Two nodes (or rows, from 0) have no parent.
    #[error("nodes {first} and {second} are both roots")]
    #[non_exhaustive]
    TwoRoots { first: usize, second: usize },
    /// A node (or row, from 0) is its own ancestor.
    #[error("node {node} is on a cycle")]
    #[non_exhaustive]
    Cycle { node: usize },
    /// A row of a table is its own ancestor. [`Error::name`] has its id.
    #[error("this row is on a cycle: its id is its own ancestor")]
    OwnAncestor,
    /// A leaf's name is not among the taxa. [`Error::name`] has it.
    #[error("this leaf is not in the list of names")]
    UnknownName,
    /// A row, counted from 0, names a parent that no row has as its id.
    #[error("row {row} is an orphan: no row has its parent's id")]
    #[non_exhaustive]
    Orphan { row: usize },
    /// The links of a twintree's node, counted from 1, are wrong. Node 0 stands for the roots.
    #[error("{}: {cause}", TwinNode(*.node))]
    #[non_exhaustive]
    BadLink { node: usize, cause: &'static str },
    /// The items at these positions, from 0, are ordered as 3 1 4 2 or 2 4 1 3, and the middle two
    /// are adjacent.
    #[error("not a Baxter permutation: see positions {positions:?}, counted from 0")]
    #[non_exhaustive]
    NotBaxter { positions: [usize; 4] },

    /// No node of a named view has any of these `names`. `nearest` has, for each, a name that is
    /// spelled almost alike, if one was found.
    #[error("{}", NoSuchNames(.names, .nearest))]
    #[non_exhaustive]
    NoSuchNames { names: Vec<String>, nearest: Vec<Option<String>> },
    /// Several nodes have a name that must stand for one. [`Error::name`] has it.
    #[error("{nodes} nodes have this name")]
    #[non_exhaustive]
    AmbiguousName { nodes: usize },

    /// A page was given where a row is needed.
    #[error("this is a page, and not a row")]
    NotARow,
    /// A row was given where a page is needed.
    #[error("this is a row, and not a page")]
    NotAPage,
    /// A value does not fit in a page of `max` bytes even alone. Its page would have `needed`.
    #[error("the value needs a page of {needed} bytes, but a page may have {max}")]
    #[non_exhaustive]
    PageTooSmall { needed: u64, max: u64 },

    /// Reading or writing failed.
    #[cfg(feature = "std")]
    #[error(transparent)]
    Io(std::io::Error),
}

struct Arity(usize);

impl fmt::Display for Arity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            2 => f.write_str("binary"),
            arity => write!(f, "{arity}-ary"),
        }
    }
}

struct GivenDictionary(Option<u32>);

impl fmt::Display for GivenDictionary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Some(id) => write!(f, "this is {id:06x}"),
            None => f.write_str("none was given"),
        }
    }
}

struct NoSuchNames<'a>(&'a [String], &'a [Option<String>]);

impl fmt::Display for NoSuchNames<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("no node is named ")?;
        for (at, (name, nearest)) in self.0.iter().zip(self.1).enumerate() {
            write!(f, "{}{name:?}", if at == 0 { "" } else { " or " })?;
            if let Some(nearest) = nearest {
                write!(f, " (did you mean {nearest:?}?)")?;
            }
        }
        Ok(())
    }
}

struct TwinNode(usize);

impl fmt::Display for TwinNode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            0 => f.write_str("the roots"),
            node => write!(f, "node {node}"),
        }
    }
}

struct Place<'a>(&'a Option<u64>, &'a Option<core::ops::Range<u64>>);

impl fmt::Display for Place<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(block) = self.0 else { return Ok(()) };
        write!(f, " in block {}", block + 1)?;
        match self.1 {
            Some(trees) if trees.end == u64::MAX => write!(f, " (trees from {})", trees.start + 1),
            Some(trees) if trees.is_empty() => f.write_str(" (no trees)"),
            Some(trees) => write!(f, " (trees {}-{})", trees.start + 1, trees.end),
            None => Ok(()),
        }
    }
}

impl Error {
    /// What went wrong.
    pub fn kind(&self) -> &ErrorKind {
        &self.0.kind
    }

    /// Where it went wrong, if the input was text.
    pub fn position(&self) -> Option<Position> {
        self.0.position
    }

    /// The name, id or word of the input that is at fault, if there is one.
    pub fn name(&self) -> Option<&str> {
        self.0.name.as_deref()
    }

    /// Another way to read the text that may cure this, if one is known.
    pub fn hint(&self) -> Option<Hint> {
        self.0.hint
    }

    pub(crate) fn hinted(mut self, hint: impl Into<Option<Hint>>) -> Self {
        self.0.hint = hint.into();
        self
    }

    /// Adds a position, unless the error has a closer one already.
    pub(crate) fn at(mut self, position: Position) -> Self {
        self.0.position.get_or_insert(position);
        self
    }

    pub(crate) fn named(mut self, name: impl Into<String>) -> Self {
        self.0.name = Some(name.into()).filter(|name| !name.is_empty());
        self
    }

    pub(crate) fn syntax(cause: &'static str) -> Self {
        ErrorKind::Syntax { cause }.into()
    }

    /// Damage to something that has no blocks.
    pub(crate) fn damaged(offset: usize, cause: &'static str) -> Self {
        ErrorKind::Damaged { offset: offset as u64, block: None, trees: None, cause }.into()
    }

    pub(crate) fn non_canonical(cause: &'static str) -> Self {
        ErrorKind::NonCanonical { cause }.into()
    }
}

/// Fails unless a list of `what` has the length `expected`.
pub(crate) fn check_length(what: &'static str, expected: usize, found: usize) -> Result<()> {
    if expected != found {
        let (expected, found) = (expected as u64, found as u64);
        return Err(ErrorKind::LengthMismatch { what, expected, found }.into());
    }
    Ok(())
}

/// Fails unless `value` is from `least` to `most`.
pub(crate) fn check_range(value: u64, least: u64, most: u64) -> Result<()> {
    if !(least..=most).contains(&value) {
        return Err(ErrorKind::OutOfRange { value, least, most }.into());
    }
    Ok(())
}

impl Limits {
    pub(crate) fn check(&self, limit: Limit, found: u64) -> Result<()> {
        check_limit(limit, found, self.get(limit) as u64)
    }

    /// Checks `n` against the cap divided by `divisor`.
    pub(crate) fn check_fraction(&self, limit: Limit, n: usize, divisor: u64) -> Result<()> {
        check_limit(limit, n as u64, self.get(limit) as u64 / divisor)
    }
}

fn check_limit(limit: Limit, found: u64, max: u64) -> Result<()> {
    if found > max {
        return Err(ErrorKind::LimitExceeded { limit, found, max }.into());
    }
    Ok(())
}

/// Checks a node count against what the tree types can hold at all.
pub(crate) fn check_capacity(nodes: usize) -> Result<()> {
    check_limit(Limit::Nodes, nodes as u64, MAX_NODES as u64)
}

impl From<ErrorKind> for Error {
    #[cold]
    fn from(kind: ErrorKind) -> Self {
        Self(Box::new(Details { kind, position: None, name: None, hint: None }))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(Position { line, column }) = self.0.position {
            write!(f, "line {line}, column {column}: ")?;
        }
        write!(f, "{}", self.0.kind)?;
        if let Some(name) = &self.0.name {
            // `{:?}` escapes control characters, so a name cannot drive a terminal.
            match name.char_indices().nth(80) {
                Some((cut, _)) => write!(f, " ({:?}...)", &name[..cut])?,
                None => write!(f, " ({name:?})")?,
            }
        }
        Ok(())
    }
}

impl core::error::Error for Error {
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        self.0.kind.source()
    }
}

/// An `Error` that travelled through `Read` or `Write` comes back as itself.
#[cfg(feature = "std")]
impl From<std::io::Error> for Error {
    fn from(error: std::io::Error) -> Self {
        error.downcast().unwrap_or_else(|error| ErrorKind::Io(error).into())
    }
}

#[cfg(feature = "std")]
impl From<Error> for std::io::Error {
    fn from(error: Error) -> Self {
        match error.0.kind {
            ErrorKind::Io(inner) => inner,
            _ => Self::new(std::io::ErrorKind::InvalidData, error),
        }
    }
}
