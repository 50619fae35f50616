//! The text forms that every family has.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::Write;

use bitvec::prelude::{BitVec, Msb0};

use super::bit_string::check_end;
use super::ranks::Codec;
use super::scheme::Scheme;
use crate::error::{Error, ErrorKind, Result};
use crate::limits::Limit;
use crate::text::newick::write;
use crate::text::{Form, Input, Line, NewickTree, Next, Readers, big_number, lists, named};
use crate::tree::OrderedTree;

impl<S: Scheme> Codec<'_, S> {
    /// Fails unless the family has `form`, and it can be read if this is `reading`.
    pub fn check_form(&self, form: Form, reading: bool) -> Result<()> {
        let is_read_as_newick = reading && form.has_names() && S::FORMS.contains(&Form::Newick);
        if !(S::FORMS.contains(&form) || is_read_as_newick) || (reading && form == Form::Bits) {
            return Err(ErrorKind::UnsupportedForm { form: form.name() }.into());
        }
        Ok(())
    }

    pub fn format(&self, tree: &S::Value, form: Form) -> Result<String> {
        self.check_form(form, false)?;
        let (n, mut bytes) = (self.scheme.size_of(tree)?, Vec::new());
        match form {
            Form::Blob => self.append_blob(tree, &mut bytes)?,
            Form::Record => self.append_record(tree, &mut bytes)?,
            Form::Rank => return Ok(format!("{n} {}", self.rank(tree)?)),
            Form::Bits => {
                let mut bits = BitVec::<u8, Msb0>::new();
                self.append_bits(tree, &mut bits)?;
                let digits = bits.iter().by_vals().map(|bit| if bit { '1' } else { '0' });
                return Ok("0b".chars().chain(digits).collect());
            }
            Form::Edges | Form::Brackets => {
                let newick = S::write_own(Form::Newick, tree);
                let newick = NewickTree::from_span(newick.as_bytes(), usize::MAX);
                let newick = newick.expect("a family writes sound Newick");
                return Ok(named::write(&newick, form, 1));
            }
            _ => return Ok(S::write_own(form, tree)),
        }
        Ok(lists::write_hex(&bytes))
    }

    /// The next tree of a form that has passed `check_form`.
    pub fn next_tree(
        &self,
        form: Form,
        readers: &mut Readers,
        input: &mut Input,
    ) -> Result<Next<S::Value>> {
        match form {
            Form::Rank => input.read_line(false, |line, _| self.read_rank(line)),
            Form::Blob => input.read_line(false, |line, _| self.read_blob(&line.hex()?)),
            Form::Record => input.read_line(false, |line, _| self.whole_record(&line.hex()?)),
            _ => {
                let next = self.scheme.read_own(form, readers, input)?;
                next.and_then(|tree| self.check_nodes(&tree).map(|()| tree))
            }
        }
    }

    /// Checks the one limit that applies to a tree as text.
    pub fn check_nodes(&self, tree: &S::Value) -> Result<()> {
        self.limits.check(Limit::Nodes, self.scheme.nodes(self.scheme.size_of(tree)?))
    }

    pub fn whole_record(&self, bytes: &[u8]) -> Result<S::Value> {
        let (tree, rest) = self.read_record(bytes)?;
        check_end(rest.len()).map(|()| tree)
    }

    fn read_rank(&self, line: &Line) -> Result<S::Value> {
        let mut words = line.words()?;
        let (Some(n), Some(rank), None) = (words.next(), words.next(), words.next()) else {
            return Err(Error::syntax("expected two numbers: the size n, then the rank"));
        };
        let n = line.number(n)?;
        self.check_rankable(n)?;
        // Parsing is not linear, so a rank with too many digits is refused unread.
        let digits = rank.bytes().skip_while(|&byte| byte == b'0').take_while(u8::is_ascii_digit);
        if digits.count() as u64 > self.width(n) / 3 + 1 {
            return Err(ErrorKind::RankOutOfRange { n }.into());
        }
        let no_number = || line.blame(rank, Error::syntax("expected a whole number"));
        self.unrank(n, big_number::parse(rank.as_bytes()).ok_or_else(no_number)?)
    }
}

/// The Newick of a shape whose leaves have these labels, from left to right.
pub(crate) fn leaves_newick((shape, labels): (OrderedTree, Vec<u32>)) -> String {
    // In bare Newick, a leaf stands before each mark that does not follow a ")" or open a node.
    let (mut text, mut labels, mut last) = (String::new(), labels.into_iter(), None);
    for mark in write::bare(shape.steps()).chars() {
        if mark != '('
            && last != Some(')')
            && let Some(label) = labels.next()
        {
            write!(text, "{label}").expect("a String takes any text");
        }
        text.push(mark);
        last = Some(mark);
    }
    text
}
