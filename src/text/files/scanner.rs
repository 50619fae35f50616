//! Cuts a text into stretches: trees, what may stand between them, other text, and faults. What it
//! finds does not depend on how the text arrives.
//!
//! Each stretch takes two steps. `find` tells what the text begins with, and can be tried again
//! when more has come. `pass` then notes what that means for the stretches after it.

use core::ops::Range;

use super::between::{self, Between};
use super::columns::Columns;
use super::command::{Command, Ending, Keyword};
use super::nexus::{Announced, Nexus};
use super::prose;
use super::recovery::{self, Layout, Recovery};
use super::row::Row;
use super::verdict::{self, Verdict};
use crate::error::{Error, ErrorKind, Hint, Result};
use crate::limits::Limit;
use crate::text::column::Column;
use crate::text::foreign::{Foreign, Format, Short};
use crate::text::input::encoding::BYTE_ORDER_MARK;
use crate::text::input::{Input, Next, line_len};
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

/// What the text so far has had.
#[derive(Default)]
struct Seen {
    tree: bool,
    fault: bool,
    /// A separator in other text, as a table has.
    separator: bool,
}

/// The kind of text that the next stretch stands in.
#[derive(Clone, Copy, PartialEq)]
enum Surroundings {
    /// Only trees and what goes between them so far. A `(` begins a tree.
    Newick,
    /// Words begin a command.
    Nexus,
    /// A log or a table. A `(` may be a part of its text.
    OtherText,
}

#[derive(Default)]
pub(crate) struct Scanner {
    /// Whether text that is neither Newick nor NEXUS is a fault.
    strict: bool,
    format: Format,
    seen: Seen,
    /// Where in NEXUS the text is, if it is NEXUS.
    pub(super) nexus: Option<Nexus>,
    pub(super) announced: Announced,
    /// Where in its line it is.
    row: Row,
    columns: Columns,
    recovery: Recovery,
    pub other_text: PassedText,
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
        Self { strict, columns: Columns::new(column), ..Self::default() }
    }

    /// Whether a line has had trees in two cells.
    pub fn has_several_columns(&self) -> bool {
        self.columns.several
    }

    /// Whether the line so far is a part of something that is neither Newick nor NEXUS.
    pub(super) fn is_in_other_text(&self) -> bool {
        self.row.has_text || matches!(self.format, Format::Refused)
    }

    /// The next item and its length.
    pub fn item(&mut self, input: &mut Input) -> Result<Next<(Item, usize)>> {
        if !input.is_ready() {
            return Ok(Next::More);
        }
        let (text, ended) = (input.text(), input.ended());
        match self.format.settle(input) {
            Err(Short) => return input.want_more(),
            Ok(Format::Unseen | Format::Ours | Format::Foreign(Foreign::Json)) => {}
            Ok(Format::Foreign(foreign)) => {
                self.format = Format::Refused;
                return Ok(Next::Item((Item::Malformed(foreign.refusal()), 0)));
            }
            Ok(Format::Refused) if text.is_empty() && ended => return Ok(Next::End),
            Ok(Format::Refused) if text.is_empty() => return Ok(Next::More),
            Ok(Format::Refused) => return Ok(Next::Item((Item::Gap, text.len()))),
        }
        if text.is_empty() && ended && self.announced == Announced::Nothing {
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
    fn pass(&mut self, found: Found, len: usize, input: &mut Input) -> Item {
        let text = &input.text()[..len];
        let item = match found {
            Found::Tree(shape) => return self.pass_tree(shape, len, input),
            Found::Gap => Item::Gap,
            Found::Text => {
                self.other_text.add(input.position(0));
                self.seen.separator =
                    self.seen.separator || text.iter().any(|b| b",;\t|".contains(b));
                self.row.has_text = true;
                Item::Gap
            }
            Found::Fault(at, cause) => {
                (self.seen.fault, self.announced) = (true, Announced::Nothing);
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

    fn pass_tree(&mut self, shape: OrderedTree, len: usize, input: &mut Input) -> Item {
        if self.is_json() && !(self.row.last == Some(b'"') && input.text()[..len].ends_with(b";")) {
            let cause = "this is JSON, and brackets inside one of its strings are read as a tree";
            input.doubt(Error::syntax(cause).at(input.position(0)).hinted(Hint::Json));
        }
        let is_wanted = self.columns.choose(&self.row, shape.node_count() > 1);
        (self.seen.tree, self.announced) = (true, Announced::Nothing);
        self.row.pass_tree();
        match is_wanted {
            Ok(true) => Item::Tree(shape),
            Ok(false) => {
                self.other_text.add(input.position(0));
                Item::Gap
            }
            Err(error) => Item::Malformed(error.at(input.position(0))),
        }
    }

    fn is_json(&self) -> bool {
        matches!(self.format, Format::Foreign(Foreign::Json))
    }

    /// At the end, the error for an input that had other text and no tree in brackets, or none in
    /// the column that was asked for.
    fn lack(&mut self) -> Option<Error> {
        const NO_TREE: &str = "not a Newick tree, and no tree follows in the text";
        let error =
            |cause, hint| Some(Error::syntax(cause).at(self.other_text.first?).hinted(hint));
        let lack = match self.columns.last {
            None if self.is_json() => Foreign::Json.refusal(),
            None => error(NO_TREE, if self.seen.separator { Hint::Edges } else { Hint::Form })?,
            Some(_) if self.columns.chose_tree => return None,
            Some(_) => error("the trees stand in another column", Hint::Column)?,
        };
        let is_news = !core::mem::replace(&mut self.seen.fault, true);
        is_news.then_some(lack)
    }

    fn layout(&self) -> Layout {
        match self.nexus {
            Some(_) => Layout::Nexus,
            None if self.row.words > 0 && !self.row.has_tree || self.row.has_text => Layout::Rows,
            None => Layout::Newick,
        }
    }

    fn surroundings(&self) -> Surroundings {
        match (&self.nexus, self.other_text.first) {
            (Some(_), _) => Surroundings::Nexus,
            (None, Some(_)) => Surroundings::OtherText,
            (None, None) => Surroundings::Newick,
        }
    }

    /// What `text` begins with, and its length.
    fn find(&mut self, text: &[u8], ended: bool, most: usize) -> Result<(Found, usize), Stop> {
        self.find_title(text, ended)?;
        let next = between::read(text, ended, &self.row, self.announced != Announced::Nothing)?;
        match (next, self.surroundings()) {
            (Between::Gap(len), _) => Ok((Found::Gap, len)),
            (Between::NexusMark(len), _) => {
                self.nexus = Some(Nexus::default());
                Ok((Found::Gap, len))
            }
            (Between::Tree, Surroundings::OtherText) => self.judge(text, ended, most),
            (Between::Tree, _) => {
                parse(text, ended, most).map(|(tree, len)| (Found::Tree(tree), len))
            }
            (Between::Words, Surroundings::Nexus) => self.command(text, ended),
            (Between::Words, _) if self.opens_nexus(text) => self.command(text, ended),
            (Between::Words, _) => self.words(text, ended, most),
        }
    }

    /// Reads words outside NEXUS: a harmless leftover, a tree of one leaf, or other text.
    fn words(&self, text: &[u8], ended: bool, most: usize) -> Result<(Found, usize), Stop> {
        if let Some(len) = between::leftover(text, ended, &self.row, self.seen.tree)? {
            return Ok((Found::Gap, len));
        }
        let other_text = || prose::text_len(text, ended, &self.row).map(|len| (Found::Text, len));
        // Any words before a semicolon are a lone leaf, but that makes no file one of trees.
        let is_of_trees =
            self.surroundings() == Surroundings::Newick && (self.seen.tree || !self.seen.fault);
        if !self.strict && !is_of_trees {
            return other_text();
        }
        match parse(text, ended, most) {
            Ok((leaf, len)) if between::is_leaf(text, len, ended, &self.row)? => {
                Ok((Found::Tree(leaf), len))
            }
            Ok((_, len)) if self.strict => {
                Err(Stop::Malformed { at: 0, reach: len - 1, cause: "not a Newick tree" })
            }
            Ok(_) => other_text(),
            // Where it is no text either, the grammar knows best what is wrong.
            Err(fault @ Stop::Malformed { .. }) if !self.strict => {
                other_text().map_err(|stop| if matches!(stop, Stop::Short) { stop } else { fault })
            }
            Err(stop) => Err(stop),
        }
    }

    /// Looks for the column that was asked for by name, in each line before the first tree.
    fn find_title(&mut self, text: &[u8], ended: bool) -> Result<(), Stop> {
        if self.columns.seeks_title()
            && self.row.words == 0
            && !self.seen.tree
            && text.first().is_some_and(|byte| !byte.is_ascii_whitespace())
        {
            let len = line_len(text).or(ended.then_some(text.len())).ok_or(Stop::Short)?;
            self.columns.find_title(&self.row, &text[..len]);
        }
        Ok(())
    }

    /// Reads what a `(` among other text begins, perhaps after a mark such as `[&R]`.
    fn judge(&self, text: &[u8], ended: bool, most: usize) -> Result<(Found, usize), Stop> {
        let marks = past_comments(text).map_or(0, |rest| text.len() - rest.len());
        let expected = self.columns.last == Some(self.row.column());
        let bound = match verdict::judge(&text[marks..], ended, &self.row, expected)? {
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

    /// Whether NEXUS begins here without its mark.
    fn opens_nexus(&self, text: &[u8]) -> bool {
        !self.row.has_text && (begins(text, "begin trees") || begins(text, "begin taxa"))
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
        self.announced = match command.ending {
            Ending::Equals if begins(text, "utree") => Announced::UnrootedTree,
            Ending::Equals => Announced::Tree,
            Ending::Semicolon | Ending::Missing => Announced::Nothing,
        };
        self.nexus.get_or_insert_default().obey(command);
        Ok((found, len))
    }
}
