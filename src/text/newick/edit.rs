//! Changes to a tree's text that lose only what is asked for.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::num::NonZeroUsize;

use memchr::memchr2;

use super::leaves::rooting_mark;
use super::spelled::{self, Spelled, words};
use super::tokens::Token;
use super::tree::{NewickNode, NewickTree};
use super::{arrange, decimal};
use crate::error::{Error, Result};
use crate::text::input::encoding::to_str;
use crate::tree::{Step, Tree};

const LINE_ENDS: [char; 2] = ['\n', '\r'];

/// What [`NewickTree::edited`] changes. By default it is nothing.
///
/// ```
/// use treerank::{Edits, NewickTree};
///
/// let tree: NewickTree = "((oak:0.123[x],elm:2)90:1,(fir:1,ash:1)90:0.5);".parse()?;
/// let mut edits = Edits::default();
/// (edits.drop_comments, edits.sort, edits.unroot) = (true, true, true);
/// edits.digits = 2.try_into().ok();
/// assert_eq!(tree.edited(&edits)?.to_string(), "(ash:1,(elm:2,oak:0.12)90:1.5,fir:1);");
/// # Ok::<(), treerank::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Edits {
    /// Leaves out all lengths.
    pub drop_lengths: bool,
    /// Leaves out the names of inner nodes.
    pub drop_supports: bool,
    /// Leaves out all comments but the marks `[&R]` and `[&U]`.
    pub drop_comments: bool,
    /// Rounds lengths to this many significant digits, in decimal, with a tie going to the even
    /// digit.
    pub digits: Option<NonZeroUsize>,
    /// Orders children by the least name among their leaves, so that the order in which they were
    /// written leaves no trace in the shape and the names.
    pub sort: bool,
    /// Hangs the tree from the fork nearest to its least leaf. A root with two children goes, and
    /// its two lengths are added. Lengths, comments and supports stay with their edges.
    pub unroot: bool,
}

impl Edits {
    /// Writes a part of a node's text, without line breaks. `named` says whether its name stays.
    fn write(&self, text: &str, named: bool, out: &mut String) {
        let (mut in_length, mut has_word, mut blanks) = (false, false, "");
        for (token, word) in words(text) {
            match token {
                Token::Blanks => blanks = if word.contains(LINE_ENDS) { "" } else { word },
                Token::Comment => self.write_comment(word, out),
                Token::Colon => {
                    (in_length, has_word) = (true, false);
                    out.push_str(if self.drop_lengths { "" } else { ":" });
                }
                _ if if in_length { self.drop_lengths } else { !named } => {}
                _ => {
                    // Only the blanks inside a name are a part of it.
                    let inner = core::mem::take(&mut blanks);
                    out.push_str(if core::mem::replace(&mut has_word, true) { inner } else { "" });
                    match self.digits.filter(|_| in_length && token == Token::Word) {
                        Some(digits) => write_rounded(word, digits.get(), out),
                        None => out.extend(word.split(LINE_ENDS)),
                    }
                }
            }
        }
    }

    fn write_comment(&self, comment: &str, out: &mut String) {
        match rooting_mark(comment.as_bytes()) {
            Some(true) if self.unroot => out.push_str("[&U]"),
            None if self.drop_comments => {}
            _ if comment.contains(LINE_ENDS) => {
                out.push_str(&comment.replace("\r\n", " ").replace(LINE_ENDS, " "));
            }
            _ => out.push_str(comment),
        }
    }

    /// Whether `written` still has this tree's shape and names. Stray quotes may pair up anew once
    /// a line break or a comment between them is gone.
    fn keeps_names(&self, tree: &Tree<Spelled<'_>>, written: &str) -> bool {
        if memchr2(b'\'', b'"', written.as_bytes()).is_none() {
            return true;
        }
        let Some(read) = NewickTree::from_span(written.as_bytes(), usize::MAX) else {
            return false;
        };
        let is_kept = |(spelled, node): (&Spelled<'_>, &NewickNode<'_>)| {
            let is_dropped = self.drop_supports && node.name.is_empty();
            is_dropped || NewickNode::parse(spelled.name.as_bytes()).name == node.name
        };
        read.shape == tree.shape && tree.iter().zip(read.nodes().iter()).all(is_kept)
    }

    fn write_tree(&self, tree: &Tree<Spelled<'_>>) -> String {
        let (mut out, mut open, mut nodes) = (String::new(), Vec::new(), tree.iter());
        let mut last = Step::Enter;
        for step in tree.shape().steps() {
            match (core::mem::replace(&mut last, step), step, open.last()) {
                (Step::Enter, Step::Enter, Some(&parent)) => {
                    let parent: &Spelled<'_> = parent;
                    self.write(parent.before, false, &mut out);
                    // The usual blank after a mark.
                    let is_marked = open.len() == 1 && !out.is_empty();
                    out.push_str(if is_marked && parent.before.ends_with(' ') {
                        " ("
                    } else {
                        "("
                    });
                }
                (Step::Leave, Step::Enter, _) => out.push(','),
                (before, Step::Leave, Some(&node)) => {
                    out.push_str(if before == Step::Leave { ")" } else { "" });
                    self.write(&node.name, before == Step::Enter || !self.drop_supports, &mut out);
                    self.write(&node.rest, false, &mut out);
                }
                _ => {}
            }
            match step {
                Step::Enter => open.extend(nodes.next()),
                Step::Leave => _ = open.pop(),
            }
        }
        out + ";"
    }
}

/// Writes a length rounded. It may be SIMMAP's `{a,0.1:b,0.2}` or jplace's `0.1{7}`.
fn write_rounded(length: &str, digits: usize, out: &mut String) {
    let mut is_number = true;
    for part in length.split_inclusive(['{', '}', ',', ':']) {
        let (word, end) = part.split_at(part.trim_end_matches(['{', '}', ',', ':']).len());
        match decimal::round(word, digits).filter(|_| is_number) {
            Some(rounded) => out.push_str(&rounded),
            None => out.extend(word.split(LINE_ENDS)),
        }
        out.push_str(end);
        is_number = end == ",";
    }
}

impl NewickTree {
    /// This tree with changes, on one line. It fails if two lengths must be added and one of them
    /// is not a number, or if stray quotes in a name would make it another tree.
    pub fn edited(&self, edits: &Edits) -> Result<Self> {
        let blame = |error: Error| error.at(self.position);
        let text = self.to_string();
        let cause = "a translated name cannot be written as Newick";
        let mut tree =
            spelled::cut(&text, &self.shape).ok_or_else(|| blame(Error::syntax(cause)))?;
        if edits.unroot {
            for node in tree.values_mut().iter_mut().filter(|_| edits.drop_lengths) {
                let mut rest = String::new();
                edits.write(&node.rest, false, &mut rest);
                node.rest = rest.into();
            }
            tree = arrange::unroot(tree).map_err(blame)?;
        }
        if edits.sort {
            tree = arrange::sort(tree);
        }
        let [preface, postscript] = [&self.preface, &self.postscript].map(|comments| {
            let mut kept = String::new();
            edits.write(&to_str(comments), false, &mut kept);
            kept.into_bytes()
        });
        let written = edits.write_tree(&tree);
        if !edits.keeps_names(&tree, &written) {
            return Err(blame(Error::syntax("a name has stray quotes, and cannot be rewritten")));
        }
        let mut edited = Self::generated(written, tree.shape, self.position);
        (edited.preface, edited.postscript, edited.any_case) = (preface, postscript, self.any_case);
        Ok(edited)
    }

    /// The tree on one line, with the comments that stood around it.
    pub(crate) fn to_line(&self) -> String {
        let line = |tree: &Self| {
            [to_str(&tree.preface), tree.to_string().into(), to_str(&tree.postscript)].concat()
        };
        let has_break = |text: &[u8]| memchr2(b'\n', b'\r', text).is_some();
        let joined = (has_break(&self.text) || has_break(&self.preface))
            .then(|| self.edited(&Edits::default()).ok());
        line(joined.flatten().as_ref().unwrap_or(self))
    }
}
