//! Writing trees with names to a stream.

use std::io::Write;

use super::form::Form;
use super::named;
use super::newick::NewickTree;
use super::reader::check_has_names;
use crate::error::Result;

/// Writes trees in a [form with names](Form::has_names), in UTF-8. It does not buffer.
///
/// | Form | Writes | Keeps |
/// |---|---|---|
/// | `newick` | a line a tree | everything, with the comments before the tree and at the end of its line |
/// | `edges` | one CSV table, in which no cell runs as a formula | names and first lengths |
/// | `brackets` | a line a tree | names |
/// | `parents` | a line a tree | the shape, and names that number the nodes |
///
/// ```
/// use treerank::{Form, TreeWriter};
///
/// let mut writer = TreeWriter::new(Vec::new(), Form::Brackets)?;
/// writer.write_tree(&"((the)DT,(wren)NN)NP;".parse()?)?;
/// assert_eq!(writer.into_inner(), b"(NP (DT the) (NN wren))\n");
/// # Ok::<(), treerank::Error>(())
/// ```
#[derive(Debug)]
pub struct TreeWriter<W> {
    out: W,
    form: Form,
    written: u64,
}

impl<W: Write> TreeWriter<W> {
    /// A writer. It fails if the form has no names.
    pub fn new(out: W, form: Form) -> Result<Self> {
        check_has_names(form).map(|()| Self { out, form, written: 0 })
    }

    /// Writes a tree and a line end.
    pub fn write_tree(&mut self, tree: &NewickTree) -> Result<()> {
        self.written += 1;
        let text = named::write(tree, self.form, self.written) + "\n";
        Ok(self.out.write_all(text.as_bytes())?)
    }

    /// Gives back the output.
    pub fn into_inner(self) -> W {
        self.out
    }
}
