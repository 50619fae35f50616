//! Finds the trees in a Newick or NEXUS text, or among other text. What it finds does not depend on
//! how the text arrives.

use alloc::vec::Vec;
use core::ops::Range;
use core::str::FromStr;

use super::between::{self, Between};
use super::command::{Command, Ending, Keyword};
use super::nexus::Nexus;
use super::prose::{self, Verdict};
use super::recovery::{self, Layout, Recovery};
use super::row::{Row, Titled};
use crate::error::{Error, ErrorKind, Hint, Result};
use crate::limits::{Limit, Limits};
use crate::text::column::{Column, NO_SUCH_COLUMN};
use crate::text::input::encoding::BYTE_ORDER_MARK;
use crate::text::input::{Input, Next, line_len};
use crate::text::newick::NewickTree;
use crate::text::newick::grammar::{self, Stop, Visitor};
use crate::text::newick::tokens::{begins, past_comments};
use crate::text::notice::PassedText;
use crate::tree::{OrderedTree, TreeBuilder};

/// A stretch at the start of the input's text. The caller takes it from the input.
pub(crate) enum Item {
    /// What stands between trees.
    Gap,
    Tree(OrderedTree),
    Malformed(Error),
}

/// What a stretch is, before its place is known.
enum Found {
    Tree(OrderedTree),
    /// What Newick and NEXUS allow between trees.
    Gap,
    /// Any other text.
    Text,
    /// A fault at this byte of a stretch whose end is known.
    Fault(usize, &'static str),
}

#[derive(Default)]
pub(crate) struct Scanner {
    /// Whether text that is neither Newick nor NEXUS is a fault.
    strict: bool,
    column: Option<Column>,
    titled: Option<Titled>,
    nexus: Option<Nexus>,
    /// Whether `TREE name =` has just been passed.
    announced: bool,
    /// Whether that command was `UTREE`.
    announced_unrooted: bool,
    row: Row,
    /// The column of the last tree that had brackets.
    last_column: Option<usize>,
    /// Whether a line has had trees in two cells.
    pub several_columns: bool,
    found_tree: bool,
    /// Whether a tree has been in the column that was asked for.
    chose_tree: bool,
    found_fault: bool,
    pub other_text: PassedText,
    /// Whether that text has had a separator, as a table has.
    separated: bool,
    /// The comments since the last tree or command.
    preface: Vec<u8>,
    /// A tree that waits for the rest of its line.
    held: Option<NewickTree>,
    recovery: Recovery,
}

impl Visitor for TreeBuilder<()> {
    fn open(&mut self, _: usize) {
        self.open(());
    }

    fn leaf(&mut self, _: Range<usize>) {
        self.leaf(());
    }

    fn close(&mut self, _: Range<usize>) {
        self.close();
    }
}

fn parse(text: &[u8], ended: bool, most_nodes: usize) -> Result<(OrderedTree, usize), Stop> {
    let mut builder = TreeBuilder::new();
    let len = grammar::parse(text, ended, most_nodes, &mut builder)?;
    Ok((builder.finish_balanced().shape, len))
}

impl Scanner {
    /// A scanner of all trees, or of one column's. If it is `strict`, other text is a fault.
    pub fn new(strict: bool, column: Option<Column>) -> Self {
        Self { strict, column, ..Self::default() }
    }

    /// The next tree. After a malformed one, which is an error, it goes on with the rest.
    pub fn tree(&mut self, input: &mut Input) -> Result<Next<NewickTree>> {
        loop {
            let (item, len) = match self.item(input)? {
                Next::Item(found) => found,
                Next::More => return Ok(Next::More),
                Next::End => return Ok(Next::End),
            };
            let position = input.position(0);
            input.check_held(self.preface.len())?;
            let text = input.take(len);
            match item {
                Item::Gap if self.row.has_text => self.preface.clear(),
                Item::Gap => between::keep_comments(text, self.announced, &mut self.preface),
                Item::Malformed(error) => {
                    self.preface.clear();
                    self.announced_unrooted = false;
                    return Err(error);
                }
                Item::Tree(shape) => {
                    let nexus = self.nexus.as_ref();
                    let mut tree = NewickTree {
                        text: text.into(),
                        shape,
                        position,
                        translation: nexus.and_then(|nexus| nexus.translation.clone()),
                        any_case: nexus.is_some(),
                        is_generated: false,
                        preface: core::mem::take(&mut self.preface),
                        postscript: Vec::new(),
                    };
                    let is_unrooted = core::mem::take(&mut self.announced_unrooted);
                    if is_unrooted && tree.marked_rooted().is_none() {
                        tree.preface.extend(b"[&U]");
                    }
                    return Ok(Next::Item(tree));
                }
            }
        }
    }

    /// Like [`tree`](Self::tree), but it waits to see whether comments end the tree's line.
    #[cfg_attr(not(feature = "std"), expect(dead_code))]
    pub fn tree_with_postscript(&mut self, input: &mut Input) -> Result<Next<NewickTree>> {
        if self.held.is_none() {
            match self.tree(input)? {
                Next::Item(tree) => self.held = Some(tree),
                other => return Ok(other),
            }
        }
        if !input.is_ready() {
            return Ok(Next::More);
        }
        let Some(len) = between::postscript_len(input.text(), input.ended()) else {
            return input.want_more();
        };
        Ok(self.held.take().map_or(Next::More, |mut tree| {
            tree.postscript = input.take(len).trim_ascii_start().into();
            Next::Item(tree)
        }))
    }

    /// The next item and its length.
    pub fn item(&mut self, input: &mut Input) -> Result<Next<(Item, usize)>> {
        if !input.is_ready() {
            return Ok(Next::More);
        }
        let (text, ended) = (input.text(), input.ended());
        if text.is_empty() && ended && !self.announced {
            return Ok(self.lack().map_or(Next::End, |e| Next::Item((Item::Malformed(e), 0))));
        }
        let most_nodes = input.limits.get(Limit::Nodes);
        let (found, len) = match self.find(text, ended, most_nodes) {
            Ok(found) => found,
            Err(Stop::Short) => return input.want_more(),
            Err(Stop::TooManyNodes) => {
                let (limit, max) = (Limit::Nodes, most_nodes as u64);
                let kind = ErrorKind::LimitExceeded { limit, found: max + 1, max };
                return Err(Error::from(kind).at(input.position(0)));
            }
            Err(Stop::Malformed { at, reach, cause }) => {
                match self.recovery.resume(text, ended, reach, self.layout()) {
                    Some(len) => (Found::Fault(at, cause), len),
                    None => return input.want_more(),
                }
            }
        };
        input.check_held(len)?;
        self.recovery.passed += len as u64;
        Ok(Next::Item((self.pass(found, len, input), len)))
    }

    /// Notes that a stretch has been passed.
    fn pass(&mut self, found: Found, len: usize, input: &Input) -> Item {
        let text = &input.text()[..len];
        let item = match found {
            Found::Tree(shape) => return self.pass_tree(shape, input),
            Found::Gap => Item::Gap,
            Found::Text => {
                self.other_text.add(input.position(0));
                self.separated = self.separated || text.iter().any(|byte| b",;\t|".contains(byte));
                self.row.has_text = true;
                Item::Gap
            }
            Found::Fault(at, cause) => {
                (self.found_fault, self.announced) = (true, false);
                Item::Malformed(recovery::explain(input.text(), at, cause).at(input.position(at)))
            }
        };
        match item {
            // The commas of a broken tree in a cell part no columns.
            Item::Malformed(_) if line_len(text).is_none() => self.row.pass_tree(),
            _ => self.row.pass(text.strip_prefix(BYTE_ORDER_MARK).unwrap_or(text)),
        }
        item
    }

    fn pass_tree(&mut self, shape: OrderedTree, input: &Input) -> Item {
        let column = self.row.column();
        let is_chosen = match (&self.column, self.titled) {
            (None, _) => Ok(true),
            (Some(Column::Number(number)), _) => Ok(column == *number),
            (_, Some(titled)) => Ok(self.row.is_in(titled)),
            (Some(Column::Name(name)), None) => {
                let error = Error::syntax(NO_SUCH_COLUMN).named(name).hinted(Hint::Column);
                Err(error.at(input.position(0)))
            }
        };
        self.several_columns |=
            self.row.has_tree && self.row.begins_cell() && self.column.is_none();
        if shape.node_count() > 1 {
            self.last_column = Some(column);
        }
        (self.found_tree, self.announced) = (true, false);
        self.row.pass_tree();
        match is_chosen {
            Ok(true) => {
                self.chose_tree = true;
                Item::Tree(shape)
            }
            Ok(false) => {
                self.other_text.add(input.position(0));
                Item::Gap
            }
            Err(error) => Item::Malformed(error),
        }
    }

    /// At the end, the error for an input that had other text and no tree in brackets, or none in
    /// the column that was asked for.
    fn lack(&mut self) -> Option<Error> {
        const NO_TREE: &str = "not a Newick tree, and no tree follows in the text";
        let first = self.other_text.first?;
        let (cause, hint) = match self.last_column {
            None => (NO_TREE, if self.separated { Hint::Edges } else { Hint::Form }),
            Some(_) if !self.chose_tree => ("the trees stand in another column", Hint::Column),
            Some(_) => return None,
        };
        let is_news = !core::mem::replace(&mut self.found_fault, true);
        is_news.then(|| Error::syntax(cause).at(first).hinted(hint))
    }

    fn layout(&self) -> Layout {
        match self.nexus {
            Some(_) => Layout::Nexus,
            None if self.row.words > 0 && !self.row.has_tree || self.row.has_text => Layout::Rows,
            None => Layout::Newick,
        }
    }

    /// What `text` begins with, and its length.
    fn find(&mut self, text: &[u8], ended: bool, most: usize) -> Result<(Found, usize), Stop> {
        let tree = |(shape, len)| (Found::Tree(shape), len);
        self.find_title(text, ended)?;
        let among_text = self.other_text.first.is_some() && self.nexus.is_none();
        match between::read(text, ended, &self.row, self.announced)? {
            Between::Gap(len) => Ok((Found::Gap, len)),
            Between::NexusMark(len) => {
                self.nexus = Some(Nexus::default());
                Ok((Found::Gap, len))
            }
            Between::Tree if among_text => self.judge(text, ended, most),
            Between::Tree => parse(text, ended, most).map(tree),
            Between::Words if self.is_command(text) => self.command(text, ended),
            Between::Words => {
                if let Some(len) = between::leftover(text, ended, &self.row, self.found_tree)? {
                    return Ok((Found::Gap, len));
                }
                // Any words before a semicolon are a lone leaf, but that makes no file one of trees.
                if self.strict || !among_text && (self.found_tree || !self.found_fault) {
                    match parse(text, ended, most) {
                        Ok(leaf) if between::is_leaf(text, leaf.1, ended, &self.row)? => {
                            return Ok(tree(leaf));
                        }
                        Ok((_, len)) if self.strict => {
                            let cause = "not a Newick tree";
                            return Err(Stop::Malformed { at: 0, reach: len - 1, cause });
                        }
                        Ok(_) => {}
                        Err(fault @ Stop::Malformed { .. }) if !self.strict => {
                            return match prose::text_len(text, ended, &self.row) {
                                Ok(len) => Ok((Found::Text, len)),
                                Err(Stop::Short) => Err(Stop::Short),
                                Err(_) => Err(fault),
                            };
                        }
                        Err(stop) => return Err(stop),
                    }
                }
                Ok((Found::Text, prose::text_len(text, ended, &self.row)?))
            }
        }
    }

    /// Looks for the column that was asked for by name, in each line before the first tree.
    fn find_title(&mut self, text: &[u8], ended: bool) -> Result<(), Stop> {
        if let (Some(Column::Name(name)), None) = (&self.column, self.titled)
            && self.row.words == 0
            && !self.found_tree
            && text.first().is_some_and(|byte| !byte.is_ascii_whitespace())
        {
            let len = line_len(text).or(ended.then_some(text.len())).ok_or(Stop::Short)?;
            self.titled = self.row.find_title(&text[..len], name);
        }
        Ok(())
    }

    /// Reads what a `(` among other text begins, perhaps after a mark such as `[&R]`.
    fn judge(&self, text: &[u8], ended: bool, most: usize) -> Result<(Found, usize), Stop> {
        let marks = past_comments(text).map_or(0, |rest| text.len() - rest.len());
        let expected = self.last_column == Some(self.row.column());
        let bound = match prose::judge(&text[marks..], ended, &self.row, expected)? {
            Verdict::Text(len) if marks == 0 => return Ok((Found::Text, len)),
            Verdict::Text(_) => None,
            Verdict::Tree(len) => len.map(|len| marks + len),
        };
        match (parse(&text[..bound.unwrap_or(text.len())], ended || bound.is_some(), most), bound) {
            (Err(Stop::Malformed { at, cause, .. }), Some(len)) => {
                Ok((Found::Fault(at, cause), len))
            }
            // The fault of a row that was cut off is not in the row after it.
            (Err(Stop::Malformed { at, reach, .. }), None)
                if self.row.follows_tab() && line_len(&text[..at]).is_some() =>
            {
                let at = text.iter().take_while(|byte| !b"\n\r".contains(byte)).count();
                Err(Stop::Malformed { at, reach, cause: "the row ends while a '(' is open" })
            }
            (parsed, _) => parsed.map(|(shape, len)| (Found::Tree(shape), len)),
        }
    }

    fn is_command(&self, text: &[u8]) -> bool {
        let opens_block = begins(text, "begin trees") || begins(text, "begin taxa");
        self.nexus.is_some() || opens_block && !self.row.has_text
    }

    fn command(&mut self, text: &[u8], ended: bool) -> Result<(Found, usize), Stop> {
        let trees_count = self.nexus.as_ref().is_none_or(Nexus::trees_count);
        let Some(command) = Command::read(text, ended, trees_count) else {
            // An end with no semicolon is common, and hides nothing.
            return match (ended, text.contains(&b'(')) {
                (false, _) => Err(Stop::Short),
                (true, false) => Ok((Found::Gap, text.len())),
                (true, true) => {
                    let cause = "this command never ends";
                    Err(Stop::Malformed { at: 0, reach: text.len(), cause })
                }
            };
        };
        let (found, len) = match (command.ending, command.keyword) {
            (Ending::Missing, Keyword::Translate) => {
                let cause = "this TRANSLATE table has no end: put a ';' before the first tree";
                (Found::Fault(0, cause), command.len)
            }
            (Ending::Missing, _) => {
                let cause = "this command has no end: a ';' is missing before the next tree";
                (Found::Fault(0, cause), command.len)
            }
            _ => (Found::Gap, command.len),
        };
        self.announced = command.ending == Ending::Equals;
        self.announced_unrooted = self.announced && begins(text, "utree");
        self.nexus.get_or_insert_default().obey(command);
        Ok((found, len))
    }
}

impl FromStr for NewickTree {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let mut scanner = Scanner::new(true, None);
        Input::whole(text, Limits::new()).only(|input| scanner.tree(input))
    }
}
