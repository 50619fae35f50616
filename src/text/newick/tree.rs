//! A tree as Newick writes it, with names, lengths and comments.

use alloc::borrow::Cow;
use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::fmt::{self, Write};
use core::ops::Range;

use super::grammar::{self, Visitor};
use super::tokens::{Token, comment_len, node_tokens, plain_len, tokens, unquote};
use super::translation::Translation;
use super::write::{self, Quoted, QuotedLength};
use crate::error::{Error, Position, Result};
use crate::text::input::encoding::{to_str, with_whole_letters};
use crate::tree::{OrderedTree, Tree};

/// One tree of a Newick or NEXUS text: its shape, and its text as it was written.
///
/// `Display` writes it as Newick that stands alone: in UTF-8, with its `;`, and with the names of a
/// NEXUS `TRANSLATE` table or `TAXLABELS` list filled in.
///
/// ```
/// use treerank::NewickTree;
///
/// let tree: NewickTree = "((ash:1,'wych elm':2.5)90:1,oak:3);".parse()?;
/// assert_eq!(tree.shape().to_string(), "((,),);");
/// let nodes = tree.nodes();
/// assert_eq!(nodes.values()[3].name, "wych elm");
/// assert_eq!(nodes.values()[3].length.as_deref(), Some("2.5"));
/// # Ok::<(), treerank::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct NewickTree {
    pub(in crate::text) text: Vec<u8>,
    pub(in crate::text) shape: OrderedTree,
    pub(in crate::text) position: Position,
    pub(in crate::text) translation: Option<Arc<Translation>>,
    /// Whether letter case does not count in its names, as in NEXUS.
    pub(in crate::text) any_case: bool,
    /// Whether the text was made here, so that a place in it is no place in the input.
    pub(in crate::text) is_generated: bool,
    /// The comments that stood before the tree and after its `;`, and are no part of its text.
    pub(in crate::text) preface: Vec<u8>,
    pub(in crate::text) postscript: Vec<u8>,
}

/// What Newick says of one node.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct NewickNode<'a> {
    /// The name without its quotes, or empty. Underscores stay underscores.
    pub name: Cow<'a, str>,
    /// What follows the first colon, as it was spelled. It is not checked to be a number.
    pub length: Option<Cow<'a, str>>,
    /// The comments after the node's children, each without its outer brackets.
    pub comments: Vec<Cow<'a, str>>,
}

impl<'a> NewickNode<'a> {
    /// A node with a name and perhaps a length.
    pub fn new(name: impl Into<Cow<'a, str>>, length: Option<Cow<'a, str>>) -> Self {
        Self { name: name.into(), length, comments: Vec::new() }
    }

    /// The node at `span` of a tree, if it is a bare `name` or `name:length`, as most are. The scan
    /// runs on into the tree's text, to keep its stride.
    #[inline(always)]
    fn plain(tree: &'a str, span: Range<usize>) -> Option<Self> {
        let word_end = |start: usize| start + plain_len(&tree.as_bytes()[start..], *b":[;");
        let colon = word_end(span.start);
        let name = tree.get(span.start..colon)?;
        if colon == span.end {
            return Some(Self::new(name, None));
        }
        let length = tree.get(colon..span.end)?.strip_prefix(':')?;
        (!length.is_empty() && word_end(colon + 1) == span.end)
            .then(|| Self::new(name, Some(length.into())))
    }

    pub(crate) fn parse(text: &'a [u8]) -> Self {
        let mut node = Self::default();
        let (mut colons, mut blanks) = (0, &b""[..]);
        for (token, bytes) in node_tokens(text) {
            let word = match token {
                Token::Word => to_str(bytes),
                Token::Quoted => match unquote(bytes) {
                    Cow::Borrowed(plain) => to_str(plain),
                    Cow::Owned(plain) => to_str(&plain).into_owned().into(),
                },
                _ => {
                    match token {
                        Token::Comment => node.comments.push(to_str(&bytes[1..bytes.len() - 1])),
                        Token::Colon => colons += 1,
                        _ => blanks = bytes,
                    }
                    continue;
                }
            };
            let field = match colons {
                0 => &mut node.name,
                1 => node.length.get_or_insert_default(),
                _ => continue,
            };
            if field.is_empty() {
                *field = word;
            } else {
                // A line may break anywhere, and the break is no part of the word.
                let kept = !blanks.iter().any(|byte| matches!(byte, b'\n' | b'\r'));
                field.to_mut().extend([to_str(if kept { blanks } else { b"" }), word]);
            }
            blanks = b"";
        }
        node
    }
}

/// Collects a value for each node in preorder, from the node's text.
struct Collector<T, F> {
    values: Vec<T>,
    open: Vec<u32>,
    value: F,
}

impl<T: Default, F: FnMut(Range<usize>, bool) -> T> Visitor for Collector<T, F> {
    fn open(&mut self, _: usize) {
        self.open.push(self.values.len() as u32);
        self.values.push(T::default());
    }

    fn leaf(&mut self, text: Range<usize>) {
        self.values.push((self.value)(text, true));
    }

    fn close(&mut self, text: Range<usize>) {
        if let Some(node) = self.open.pop() {
            self.values[node as usize] = (self.value)(text, false);
        }
    }
}

/// Finds where a node begins: at its `(`, or a leaf at its text.
struct Finder {
    before: usize,
    found: Option<usize>,
}

impl Visitor for Finder {
    fn open(&mut self, at: usize) {
        self.found = self.found.or((self.before == 0).then_some(at));
        self.before = self.before.saturating_sub(1);
    }

    fn leaf(&mut self, text: Range<usize>) {
        self.open(text.start);
    }

    fn close(&mut self, _: Range<usize>) {}
}

impl NewickTree {
    /// Writes a tree of nodes as Newick, with quotes where a name needs them. Fails on what would
    /// not read back, such as a line break in a name or a comment whose brackets do not pair up.
    pub fn from_nodes(tree: &Tree<NewickNode<'_>>) -> Result<Self> {
        let mut words = tree.iter().flat_map(|node| node.length.iter().chain([&node.name]));
        words.try_for_each(|word| Quoted::check(word))?;
        for comment in tree.iter().flat_map(|node| &node.comments) {
            if comment_len(alloc::format!("[{comment}]").as_bytes()) != Some(comment.len() + 2) {
                return Err(Error::syntax("a comment's brackets do not pair up").named(&**comment));
            }
        }
        let text = write::newick(tree.shape().steps(), |node, out| {
            let node = &tree.values()[node];
            write!(out, "{}", Quoted(&node.name))?;
            if tree.node_count() == 1 && out.is_empty() && !node.comments.is_empty() {
                // Or the comments would stand before the tree.
                out.push_str("''");
            }
            match node.length.as_deref() {
                None => {}
                // A bare colon gives no length.
                Some("") => out.push_str(":''"),
                Some(length) => write!(out, ":{}", QuotedLength(length))?,
            }
            node.comments.iter().try_for_each(|comment| write!(out, "[{comment}]"))
        });
        Ok(Self::written(text, tree.shape().clone()))
    }

    /// The tree of nodes that were read at `position` from another form.
    pub(crate) fn placed(tree: &Tree<NewickNode<'_>>, position: Position) -> Result<Self> {
        Ok(Self { position, is_generated: true, ..Self::from_nodes(tree)? })
    }

    /// Like [`placed`](Self::placed), with `label` giving each value's name and length in turn.
    pub(crate) fn labeled<'a, T>(
        tree: Tree<T>,
        position: Position,
        label: impl Fn(&T) -> (Cow<'a, str>, Option<Cow<'a, str>>),
    ) -> Result<Self> {
        let mut checked = Ok(());
        let text = write::newick(tree.shape().steps(), |node, out| {
            let (name, length) = label(&tree.values()[node]);
            if checked.is_ok() {
                checked = length.iter().chain([&name]).try_for_each(|word| Quoted::check(word));
            }
            write!(out, "{}", Quoted(&name))?;
            length.map_or(Ok(()), |length| write!(out, ":{}", QuotedLength(&length)))
        });
        checked.map_err(|error| error.at(position))?;
        Ok(Self::generated(text, tree.shape, position))
    }

    pub(super) fn generated(text: String, shape: OrderedTree, position: Position) -> Self {
        Self { position, is_generated: true, ..Self::written(text, shape) }
    }

    pub(crate) fn written(text: String, shape: OrderedTree) -> Self {
        Self {
            text: text.into(),
            shape,
            position: Position::START,
            translation: None,
            any_case: false,
            is_generated: false,
            preface: Vec::new(),
            postscript: Vec::new(),
        }
    }

    /// The tree that is exactly this text, if it is one.
    pub(crate) fn from_span(text: &[u8], most_nodes: usize) -> Option<Self> {
        let mut builder = crate::tree::TreeBuilder::new();
        grammar::parse(text, true, most_nodes, &mut builder)
            .ok()
            .filter(|&len| len == text.len())?;
        let shape = builder.finish_balanced().shape;
        Some(Self { text: text.into(), ..Self::written(String::new(), shape) })
    }

    /// The shape.
    pub fn shape(&self) -> &OrderedTree {
        &self.shape
    }

    /// The shape, without the text.
    pub fn into_shape(self) -> OrderedTree {
        self.shape
    }

    /// The tree's own bytes in the input, with any `[&R]` before it. UTF-16 has become UTF-8.
    pub fn as_bytes(&self) -> &[u8] {
        &self.text
    }

    /// Where the tree begins in the input.
    pub fn position(&self) -> Position {
        self.position
    }

    /// The nodes' names, lengths and comments. Text that is not UTF-8 is read as Latin-1.
    pub fn nodes(&self) -> Tree<NewickNode<'_>> {
        self.map(|node, _| node)
    }

    /// The tree of `value` for each node and whether it is a leaf.
    pub(super) fn map<'a, T: Default>(
        &'a self,
        mut value: impl FnMut(NewickNode<'a>, bool) -> T,
    ) -> Tree<T> {
        let utf8 = str::from_utf8(&self.text).ok();
        let value = |text: Range<usize>, leaf: bool| {
            let plain = utf8.and_then(|utf8| NewickNode::plain(utf8, text.clone()));
            let mut node = plain.unwrap_or_else(|| NewickNode::parse(&self.text[text]));
            if let Some(name) = self.translated(&node.name).filter(|_| leaf) {
                node.name = name.into();
            }
            value(node, leaf)
        };
        Tree { shape: self.shape.clone(), values: self.collect(value) }
    }

    fn collect<T: Default>(&self, value: impl FnMut(Range<usize>, bool) -> T) -> Vec<T> {
        let values = Vec::with_capacity(self.shape.node_count());
        let mut collector = Collector { values, open: Vec::new(), value };
        self.visit(&mut collector);
        collector.values
    }

    /// The text in UTF-8. Each word is decoded alone, as in [`nodes`](Self::nodes), so a name keeps
    /// its letters where a file mixes UTF-8 with Latin-1.
    fn decoded_text(&self) -> String {
        let mut spans = self.collect(|span, _| span);
        spans.sort_unstable_by_key(|span| (span.start, span.end));
        let (mut text, mut done) = (String::new(), 0);
        for span in spans {
            text += &to_str(&self.text[done..span.start]);
            done = span.end;
            for (token, bytes) in node_tokens(&self.text[span]) {
                match token {
                    Token::Quoted => text += &to_str(&with_whole_letters(bytes)),
                    _ => text += &to_str(bytes),
                }
            }
        }
        text + &to_str(&self.text[done..])
    }

    pub(super) fn translated(&self, name: &str) -> Option<&str> {
        self.translation.as_ref()?.name(name)
    }

    pub(super) fn visit(&self, visitor: &mut impl Visitor) {
        let parsed = grammar::parse(&self.text, true, usize::MAX, visitor);
        debug_assert!(parsed.is_ok(), "the text has been read before");
    }

    /// Adds to `error` the place and name of the node with this number in preorder.
    pub(crate) fn blame(&self, node: usize, error: Error) -> Error {
        let mut finder = Finder { before: node, found: None };
        self.visit(&mut finder);
        let rest = self.text[finder.found.unwrap_or(0)..].trim_ascii_start();
        let position = match self.is_generated {
            true => self.position,
            false => self.position.after(&self.text[..self.text.len() - rest.len()]),
        };
        error.named(self.map(|node, _| node.name).values.swap_remove(node)).at(position)
    }
}

impl From<&OrderedTree> for NewickTree {
    fn from(shape: &OrderedTree) -> Self {
        Self::written(write::bare(shape.steps()), shape.clone())
    }
}

impl fmt::Display for NewickTree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if str::from_utf8(&self.text).is_err() {
            return Self { text: self.decoded_text().into_bytes(), ..self.clone() }.fmt(f);
        }
        let mut done = 0;
        if self.translation.is_some() {
            for leaf in self.collect(|text, leaf| leaf.then_some(text)).into_iter().flatten() {
                let text = &self.text[leaf.clone()];
                let Some(name) = self.translated(&NewickNode::parse(text).name) else { continue };
                write!(f, "{}{}", to_str(&self.text[done..leaf.start]), Quoted(name))?;
                done = leaf.start;
                for (token, bytes) in tokens(text).take_while(|token| token.0 != Token::Colon) {
                    if token == Token::Comment {
                        f.write_str(&to_str(bytes))?;
                    }
                    done += bytes.len();
                }
            }
        }
        f.write_str(&to_str(&self.text[done..]))?;
        if self.text.ends_with(b";") { Ok(()) } else { f.write_char(';') }
    }
}
