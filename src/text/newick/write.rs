//! Writing Newick.

use alloc::string::{String, ToString};
use core::fmt::{self, Display, Write};

use super::tokens::{map_len, quoted_len, unquote};
use crate::error::{Error, Result};
use crate::tree::{Step, Tree};

/// The Newick of a walk. `label` writes the text of the node with this number in preorder.
pub(crate) fn newick(
    steps: impl Iterator<Item = Step>,
    mut label: impl FnMut(usize, &mut String) -> fmt::Result,
) -> String {
    let (mut out, mut open) = (String::new(), alloc::vec::Vec::<u32>::new());
    let (mut entered, mut last) = (0, None);
    for step in steps {
        match (last.replace(step), step) {
            (Some(Step::Enter), Step::Enter) => out.push('('),
            (Some(Step::Leave), Step::Enter) => out.push(','),
            (Some(Step::Leave), Step::Leave) => out.push(')'),
            _ => {}
        }
        if step == Step::Enter {
            open.push(entered);
            entered += 1;
        } else if let Some(node) = open.pop() {
            label(node as usize, &mut out).expect("a String takes any text");
        }
    }
    out.push(';');
    out
}

/// The Newick of a walk around a shape.
pub(crate) fn bare(steps: impl Iterator<Item = Step>) -> String {
    newick(steps, |_, _| Ok(()))
}

/// The Newick of a tree whose values are its labels.
pub(crate) fn labeled(tree: &Tree<u32>) -> String {
    newick(tree.shape().steps(), |node, out| write!(out, "{}", tree.values()[node]))
}

/// A name, in quotes if a reader could take it for anything else.
pub(crate) struct Quoted<'a>(pub &'a str);

impl Quoted<'_> {
    /// Fails if the name would read back as another.
    pub fn check(name: &str) -> Result<()> {
        let reads_back = || {
            let text = Quoted(name).to_string().into_bytes();
            text == name.as_bytes()
                || quoted_len(&text) == Some(text.len()) && *unquote(&text) == *name.as_bytes()
        };
        if name.contains(['\\', '\n', '\r']) && !reads_back() {
            let cause =
                "Newick cannot hold a line break in a name, or these quotes after backslashes";
            return Err(Error::syntax(cause).named(name));
        }
        Ok(())
    }
}

impl Display for Quoted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = self.0;
        let special = name.contains(|c| c <= ' ' || "()[]':;,\"\u{feff}".contains(c));
        if special
            || name.starts_with('#')
            || name.starts_with("//")
            || name.eq_ignore_ascii_case("end")
        {
            return in_quotes(name, f);
        }
        f.write_str(name)
    }
}

/// A length, in quotes where a name would be, and where it would open a SIMMAP length that it does
/// not close.
pub(super) struct QuotedLength<'a>(pub &'a str);

impl Display for QuotedLength<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0.starts_with('{') && map_len(self.0.as_bytes()).is_err() {
            true => in_quotes(self.0, f),
            false => Quoted(self.0).fmt(f),
        }
    }
}

fn in_quotes(word: &str, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    // After a backslash a reader cannot tell a doubled quote from the closing one.
    let quote = if word.contains("\\'") { "\"" } else { "'" };
    write!(f, "{quote}{}{quote}", word.replace(quote, &quote.repeat(2)))
}
