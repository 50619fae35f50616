//! The leaves of a tree, and their numbers from one tree of a stream to the next.

use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use super::grammar::Visitor;
use super::tokens::{comment_len, plain_len};
use super::tree::{NewickNode, NewickTree};
use crate::error::{Error, ErrorKind, Result};
use crate::text::input::Input;
use crate::text::names::Names;

/// Tells each leaf's number in preorder and its text.
struct Leaves<F>(usize, F);

impl<F: FnMut(usize, Range<usize>)> Visitor for Leaves<F> {
    fn open(&mut self, _: usize) {
        self.0 += 1;
    }

    fn leaf(&mut self, text: Range<usize>) {
        self.1(self.0, text);
        self.0 += 1;
    }

    fn close(&mut self, _: Range<usize>) {}
}

/// Whether a comment with its brackets says that a tree is rooted, if it is `[&R]` or `[&U]`.
pub(in crate::text) fn rooting_mark(comment: &[u8]) -> Option<bool> {
    match comment.strip_prefix(b"[&")?.strip_suffix(b"]")?.trim_ascii() {
        b"R" | b"r" => Some(true),
        b"U" | b"u" => Some(false),
        _ => None,
    }
}

impl NewickTree {
    /// Gives `take` each leaf's number in preorder and its name, from left to right.
    pub(crate) fn each_leaf(&self, mut take: impl FnMut(usize, &str)) {
        let utf8 = str::from_utf8(&self.text).ok();
        self.visit(&mut Leaves(0, |node, span: Range<usize>| {
            let mut give = |name: &str| take(node, self.translated(name).unwrap_or(name));
            let end = span.start + plain_len(&self.text[span.start..], *b":[;");
            match utf8.filter(|_| end == span.end || self.text[end] == b':') {
                Some(text) => give(&text[span.start..end]),
                None => give(&NewickNode::parse(&self.text[span]).name),
            }
        }));
    }

    /// The number of a leaf's name among `names`. In NEXUS any letter case will do.
    pub(crate) fn find_leaf(&self, name: &str, names: &Names) -> Option<u32> {
        names.find(name).or_else(|| names.find_in_any_case(name).filter(|_| self.any_case))
    }

    /// The comments before the tree, each with its brackets. Those in its own text come first.
    pub(crate) fn marks(&self) -> impl Iterator<Item = &[u8]> {
        [&self.text, &self.preface].into_iter().flat_map(|text| {
            let mut rest = text.trim_ascii_start();
            core::iter::from_fn(move || {
                let comment = rest.split_off(..rest.starts_with(b"[").then(|| comment_len(rest))??);
                rest = rest.trim_ascii_start();
                comment
            })
        })
    }

    /// Whether the tree is rooted, if a mark before it says so.
    pub(crate) fn marked_rooted(&self) -> Option<bool> {
        self.marks().find_map(rooting_mark)
    }

    /// Whether an inner node may have a name. It reads no node.
    pub(crate) fn may_name_inner_node(&self) -> bool {
        let is_bare =
            |close: usize| matches!(self.text.get(close + 1), Some(b':' | b',' | b')' | b';'));
        !memchr::memchr_iter(b')', &self.text).all(is_bare)
    }
}

/// Numbers the leaves of a stream's trees. The first tree fixes the numbers of its names, however
/// later trees spell them.
pub(crate) struct LeafNumbers {
    /// Whether the trees are to be read as unrooted.
    pub unrooted: bool,
    first: Names,
    /// The names of the last tree, if they are not those of the first.
    other: Option<Vec<String>>,
}

impl LeafNumbers {
    pub fn new(unrooted: bool) -> Self {
        Self { unrooted, first: Names::default(), other: None }
    }

    /// The last tree's names by number.
    #[cfg(feature = "std")]
    pub fn names(&self) -> &[String] {
        self.other.as_deref().unwrap_or(self.first.spellings())
    }

    /// Each leaf's number, from left to right.
    pub fn number(&mut self, tree: &NewickTree, input: &mut Input) -> Result<Vec<u32>> {
        if let Some(numbers) = self.as_in_first(tree) {
            self.other = None;
            return Ok(numbers);
        }
        let (numbers, spellings) = tree.numbered_leaves()?;
        if self.first.spellings().is_empty() {
            let mut names = Names::default();
            if let Some(name) = spellings.iter().find(|name| !names.add(name).1) {
                return Err(Error::from(ErrorKind::RepeatedName).named(name).at(tree.position));
            }
            self.first = names;
        } else {
            let cause = "this tree has other names than the first, and each tree's leaves are \
                numbered by its own";
            input.doubt(Error::syntax(cause).at(tree.position));
            self.other = Some(spellings);
        }
        Ok(numbers)
    }

    /// The numbers, if the tree has exactly the names of the first.
    fn as_in_first(&self, tree: &NewickTree) -> Option<Vec<u32>> {
        let count = Some(self.first.spellings().len()).filter(|&n| n == tree.shape.leaf_count())?;
        let (mut numbers, mut seen) = (Vec::with_capacity(count), vec![false; count]);
        tree.each_leaf(|_, name| {
            let number = tree.find_leaf(name, &self.first);
            numbers.extend(number.filter(|&at| !core::mem::replace(&mut seen[at as usize], true)));
        });
        (numbers.len() == count).then_some(numbers)
    }
}
