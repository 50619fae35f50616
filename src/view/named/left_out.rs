//! What a Newick tree has that its named view lacks.

use core::ops::Range;

use crate::text::NewickTree;
use crate::text::newick::grammar::{self, Visitor};
use crate::text::newick::tokens::{Token, tokens};

/// What [`NamedView::encode`](super::NamedView::encode) leaves out of a tree.
///
/// ```
/// use treerank::view::LeftOut;
///
/// let left_out = LeftOut::of(&"[&R](ash:1[&rate=2],'[elm]':2:90);".parse()?);
/// assert_eq!((left_out.comments, left_out.extra_fields), (2, 1));
/// # Ok::<(), treerank::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct LeftOut {
    /// The comments in the tree and next to it, a mark such as `[&R]` among them.
    pub comments: usize,
    /// The fields after a node's second colon and later ones, such as a support.
    pub extra_fields: usize,
}

impl LeftOut {
    /// Counts what would be left out of a tree.
    pub fn of(tree: &NewickTree) -> Self {
        let line = tree.to_line();
        let mut counter = Counter { text: line.as_bytes(), done: 0, left_out: Self::default() };
        if let Ok(end) = grammar::parse(line.as_bytes(), true, usize::MAX, &mut counter) {
            counter.count(end..line.len());
        }
        counter.left_out
    }
}

struct Counter<'a> {
    text: &'a [u8],
    /// Where the next node's text begins.
    done: usize,
    left_out: LeftOut,
}

impl Counter<'_> {
    fn count(&mut self, span: Range<usize>) {
        self.done = span.end + 1;
        let mut colons = 0;
        let mut is_counted = false;
        for (token, _) in tokens(&self.text[span]) {
            match token {
                Token::Comment => self.left_out.comments += 1,
                Token::Colon => (colons, is_counted) = (colons + 1, false),
                Token::Word | Token::Quoted if colons > 1 && !is_counted => {
                    self.left_out.extra_fields += 1;
                    is_counted = true;
                }
                _ => {}
            }
        }
    }
}

impl Visitor for Counter<'_> {
    fn open(&mut self, at: usize) {
        self.count(self.done..at);
    }

    fn leaf(&mut self, text: Range<usize>) {
        self.count(text);
    }

    fn close(&mut self, text: Range<usize>) {
        self.count(text);
    }
}
