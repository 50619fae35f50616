//! Finds the trees in a Newick or NEXUS text. What it finds does not depend on how the text arrives.

use alloc::sync::Arc;
use core::ops::Range;
use core::str::FromStr;

use super::grammar::{self, OPEN_COMMENT, Stop, Visitor};
use super::nexus::{self, Command, Translation};
use super::tokens::{comment_len, is_blank};
use super::tree::NewickTree;
use crate::error::{Error, ErrorKind, Result};
use crate::limits::{Limit, Limits};
use crate::text::encoding::BYTE_ORDER_MARK;
use crate::text::input::{Input, Next, line_len};
use crate::tree::{OrderedTree, TreeBuilder};

/// A stretch at the start of the input's text. The caller takes it from the input.
pub(crate) enum Item {
    /// What stands between trees.
    Gap,
    Tree(OrderedTree),
    Malformed(Error),
}

#[derive(Default)]
pub(crate) struct Scanner {
    nexus: bool,
    /// Whether `TREE name =` has just been passed.
    announced: bool,
    translation: Option<Arc<Translation>>,
    found_tree: bool,
    found_fault: bool,
    /// The bytes passed, and those read more than once after faults.
    passed: u64,
    reread: u64,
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

impl Scanner {
    /// The next tree. After a malformed one, which is an error, it goes on with the rest.
    pub fn tree(&mut self, input: &mut Input) -> Result<Next<NewickTree>> {
        loop {
            let (item, len) = match self.item(input)? {
                Next::Item(found) => found,
                Next::More => return Ok(Next::More),
                Next::End => return Ok(Next::End),
            };
            let position = input.position(0);
            let text = input.take(len);
            match item {
                Item::Gap => {}
                Item::Malformed(error) => return Err(error),
                Item::Tree(shape) => {
                    let (text, translation) = (text.into(), self.translation.clone());
                    return Ok(Next::Item(NewickTree { text, shape, position, translation }));
                }
            }
        }
    }

    /// The next item and its length.
    pub fn item(&mut self, input: &mut Input) -> Result<Next<(Item, usize)>> {
        if !input.is_ready() {
            return Ok(Next::More);
        }
        let (text, ended) = (input.text(), input.ended());
        if text.is_empty() && ended && !self.announced {
            return Ok(Next::End);
        }
        let most_nodes = input.limits.get(Limit::Nodes);
        let found = self.gap(text, ended).and_then(|gap| match gap {
            0 => self.read_tree(text, ended, most_nodes),
            _ => Ok((Item::Gap, gap)),
        });
        let (item, len) = match found {
            Ok(found) => found,
            Err(Stop::Short) => return input.want_more(),
            Err(Stop::TooManyNodes) => {
                let (limit, max) = (Limit::Nodes, most_nodes as u64);
                let kind = ErrorKind::LimitExceeded { limit, found: max + 1, max };
                return Err(Error::from(kind).at(input.position(0)));
            }
            Err(Stop::Malformed { at, reach, cause }) => {
                let Some(len) = self.resume(text, ended, reach) else { return input.want_more() };
                (self.found_fault, self.announced) = (true, false);
                (Item::Malformed(Error::syntax(cause).at(input.position(at))), len)
            }
        };
        input.check_held(len)?;
        self.passed += len as u64;
        Ok(Next::Item((item, len)))
    }

    fn read_tree(&mut self, text: &[u8], ended: bool, most: usize) -> Result<(Item, usize), Stop> {
        let mut builder = TreeBuilder::new();
        let len = grammar::parse(text, ended, most, &mut builder)?;
        // Any words before a semicolon are a lone leaf, but that makes no file one of trees.
        if builder.node_count() == 1 && self.found_fault && !self.found_tree && !self.announced {
            return Err(Stop::Malformed { at: 0, reach: len - 1, cause: "not a Newick tree" });
        }
        (self.found_tree, self.announced) = (true, false);
        Ok((Item::Tree(builder.finish_balanced().shape), len))
    }

    /// The length of the blanks, comment, remark or command that `text` begins with. 0 at a tree.
    fn gap(&mut self, text: &[u8], ended: bool) -> Result<usize, Stop> {
        let short = |cause| match ended {
            true => Stop::Malformed { at: 0, reach: text.len(), cause },
            false => Stop::Short,
        };
        let blanks = text.iter().take_while(|&&byte| is_blank(byte) || byte == 0x1a).count();
        let begins = |word: &str| {
            text.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word.as_bytes()))
        };
        match text.first() {
            None => return Err(short("the text ends where a tree should begin")),
            _ if blanks > 0 => return Ok(blanks),
            Some(b'(') => return Ok(0),
            Some(b'[') => return comments(text, ended).ok_or_else(|| short(OPEN_COMMENT)),
            _ if self.announced => return Ok(0),
            _ if text.starts_with(BYTE_ORDER_MARK) => return Ok(BYTE_ORDER_MARK.len()),
            _ if begins("#nexus") => {
                self.nexus = true;
                return Ok("#nexus".len());
            }
            _ => {}
        }
        // The rest is told by what comes before the first bracket, semicolon or line end.
        let end = text.iter().position(|byte| b"([;\n\r".contains(byte));
        let head = &text[..end.or(ended.then_some(text.len())).ok_or(Stop::Short)?];
        if begins("#") || begins("//") {
            line_len(text).or(ended.then_some(text.len())).ok_or(Stop::Short)
        } else if self.nexus || begins("begin trees") || begins("begin taxa") {
            let Some((command, len)) = nexus::command(text) else {
                // An end with no semicolon is common, and hides nothing.
                let harmless = ended && !text.contains(&b'(');
                return harmless.then_some(text.len()).ok_or(short("this command never ends"));
            };
            self.nexus = true;
            match command {
                Command::Begin => self.translation = None,
                Command::Translate(table) => self.translation = Some(Arc::new(table)),
                Command::Tree => self.announced = true,
                Command::Other => {}
            }
            Ok(len)
        } else if text.get(head.len()) == Some(&b';') {
            // A NEXUS block's end, left behind when its trees were cut out.
            Ok(if self.found_tree && head.eq_ignore_ascii_case(b"end") { 4 } else { 0 })
        } else {
            // PAML and PHYLIP put counts before the trees.
            let counts = head.iter().all(|&byte| byte.is_ascii_digit() || is_blank(byte));
            if !counts || text.get(head.len()) != Some(&b'[') {
                return Ok(if counts { head.len() } else { 0 });
            }
            // A lone leaf can have a number as its name, and then a comment.
            match past_comments(&text[head.len()..]).and_then(<[u8]>::first) {
                Some(b';' | b':') => Ok(0),
                None if !ended => Err(Stop::Short),
                _ => Ok(head.len()),
            }
        }
    }

    /// Where to go on after a fault that showed at `reach`: at the first line before that which
    /// looks like a tree's start, as after a run that was cut off, or else at the line after it.
    fn resume(&mut self, text: &[u8], ended: bool, reach: usize) -> Option<usize> {
        let after =
            line_len(&text[reach..]).map(|len| reach + len).or(ended.then_some(text.len()))?;
        // Reading on from an earlier line is rationed, so that all of it takes linear time.
        let may_reread = self.reread < 4 * (self.passed + reach as u64);
        let mut at = 0;
        while may_reread && let Some(len) = line_len(&text[at..after]) {
            at += len;
            let line = &text[at..after];
            let word = line.trim_ascii_start().get(..5).filter(|_| self.nexus);
            let starts = match word {
                Some(word) => word.eq_ignore_ascii_case(b"tree "),
                None => line.starts_with(b"(") || line.starts_with(b"["),
            };
            if starts {
                self.reread += (after - at) as u64;
                return Some(at);
            }
        }
        Some(after)
    }
}

impl FromStr for NewickTree {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let mut scanner = Scanner::default();
        Input::whole(text, Limits::new()).only(|input| scanner.tree(input))
    }
}

/// What follows the comments and blanks that `text` begins with. `None` if one is not closed.
fn past_comments(mut text: &[u8]) -> Option<&[u8]> {
    while text.starts_with(b"[") {
        text = text[comment_len(text)?..].trim_ascii_start();
    }
    Some(text)
}

/// The length of the comments and blanks that `text` begins with, less those like `[&R]` just
/// before a tree, which belong to it. `None` if the first comment is not closed, or more is needed.
fn comments(text: &[u8], ended: bool) -> Option<usize> {
    let mut at = comment_len(text)?;
    if !text.starts_with(b"[&") {
        return Some(at);
    }
    loop {
        let rest = text[at..].trim_ascii_start();
        match rest.first() {
            Some(b'(') => return Some(0),
            Some(b'[') | None => match rest.first().and_then(|_| comment_len(rest)) {
                Some(len) => at = text.len() - rest.len() + len,
                None => return ended.then_some(at),
            },
            Some(_) => return Some(at),
        }
    }
}
