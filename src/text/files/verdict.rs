//! Whether a `(` among other text begins a tree.
//!
//! Three things bear on it: the bracket's own signs, the place in the line where it stands, and how
//! it ends. The surer its end and its place, the fewer signs it needs.

use super::bracket::{Bracket, Tail};
use super::row::Row;
use crate::text::newick::grammar::Stop;

/// What a `(` among other text begins.
pub(super) enum Verdict {
    /// This many bytes of text.
    Text(usize),
    /// A tree, sound or not, and its length if it must end before the grammar would end it.
    Tree(Option<usize>),
}

/// How a bracket ends.
enum Ending {
    /// Its line or cell ends first.
    Unclosed,
    /// With a `;`, after a root's label at most. `has_word` if a word stands apart before it.
    Semicolon { has_word: bool },
    /// With more of a tree right after its label, as if it were a subtree. `in_sentence` if that is
    /// a comma and a blank.
    Continued { in_sentence: bool },
    /// With anything else, after this many bytes of a label.
    Bare { label: usize },
}

/// A bracket at its place in a line.
struct Case<'a> {
    it: Bracket,
    row: &'a Row,
    /// Whether the last tree stood in this column.
    expected: bool,
}

/// Judges the `(` that `text` begins with. `expected` says that the last tree stood in this column.
pub(super) fn judge(text: &[u8], ended: bool, row: &Row, expected: bool) -> Result<Verdict, Stop> {
    let case = Case { it: Bracket::read(text, ended, row)?, row, expected };
    let Bracket { len, closed, cut, commas, lengths, .. } = case.it;
    if closed && !commas && lengths == 0 && !row.begins_cell() {
        return Ok(Verdict::Text(len));
    }
    let (is_tree, bound) = match case.ending(text, ended)? {
        Ending::Unclosed => (case.is_broken_tree(), cut.then_some(len)),
        Ending::Semicolon { has_word } => (case.is_ended_tree(has_word), None),
        Ending::Continued { in_sentence } => (case.is_subtree(in_sentence), None),
        Ending::Bare { label } => (case.is_bare_tree(), Some(len + label)),
    };
    Ok(if is_tree { Verdict::Tree(bound) } else { Verdict::Text(len) })
}

impl Case<'_> {
    fn ending(&self, text: &[u8], ended: bool) -> Result<Ending, Stop> {
        if !self.it.closed {
            return Ok(Ending::Unclosed);
        }
        let tail = Tail::read(&text[self.it.len..], ended)?;
        let after_label = &text[self.it.len + tail.label..];
        // A list that begins its line may have a root's label of many words.
        let may_have_words = self.row.words == 0 && self.it.commas;
        Ok(match tail.end {
            Some(b';') if tail.more_words <= 1 || may_have_words => {
                Ending::Semicolon { has_word: tail.more_words > 0 }
            }
            Some(end @ (b'(' | b')' | b',')) if after_label[0] == end => {
                if after_label.len() == 1 && !ended {
                    return Err(Stop::Short);
                }
                Ending::Continued { in_sentence: after_label.starts_with(b", ") }
            }
            _ => Ending::Bare { label: tail.label },
        })
    }

    /// Whether it begins a cell, or follows a sign such as the `=` of `tree = (`.
    fn is_introduced(&self) -> bool {
        self.row.begins_cell() || self.row.mark.is_some_and(|mark| b"'=:,;]>|".contains(&mark))
    }

    /// Whether it is introduced, or follows the one word that begins its line.
    fn is_named(&self) -> bool {
        self.is_introduced() || self.row.words == 1
    }

    /// Whether it is a list such as `(a,b)`, and not the arguments of `Gamma(1,2)`.
    fn is_list(&self) -> bool {
        let is_call = !self.is_introduced() && self.row.last != Some(b' ');
        self.it.commas && !self.it.blanks && !is_call
    }

    /// A bracket that is not closed is a tree that goes on in the next line, or a broken one, if it
    /// has no blanks where prose would.
    fn is_broken_tree(&self) -> bool {
        let Self { it, row, expected } = self;
        let is_dense =
            !it.blanks && (it.nested || it.tight_comma || it.lengths > 0 || self.is_named());
        let fills_column = row.begins_cell() && *expected && row.words > 0;
        is_dense
            || fills_column
            || it.branches()
            || it.commas && it.lengths > 0
            || it.tight_comma && self.is_introduced()
    }

    /// With a `;` at its end, one more sign is enough.
    fn is_ended_tree(&self, has_word: bool) -> bool {
        let it = &self.it;
        match it.commas {
            true => self.is_named() || self.is_list() || it.nested || it.lengths > 0,
            false => {
                let fills_cell = self.row.begins_cell() && !has_word;
                fills_cell || it.lengths > 0 && !it.blanks && self.is_introduced()
            }
        }
    }

    /// A subtree has lost the start of its tree, which the grammar will say. But `(1,2),(3,4)` may
    /// be points, and `(a,b), and so on` a sentence.
    fn is_subtree(&self, in_sentence: bool) -> bool {
        let is_likely = self.is_list() && (self.is_introduced() || self.it.letters);
        self.it.is_unmistakable() || is_likely && !in_sentence
    }

    /// With no `;`, a mere list must stand where a tree is expected.
    fn is_bare_tree(&self) -> bool {
        let Self { it, row, expected } = self;
        it.is_unmistakable()
            || self.is_list() && row.begins_cell() && (*expected || row.words == 0)
            || it.commas && *expected && row.follows_tab()
    }
}
