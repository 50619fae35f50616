//! Newick's trees as labeled trees, with all their text (SPEC.md §12, "Newick").
//!
//! A node's label is its name, so a tree of plain names packs as that `Tree<String>` does. What else
//! is written for the node goes into *notes*: leaves that stand before its own children.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::Write;

use super::flat::{Budget, Flat, Step};
use super::packer::Packer;
use super::train::Trainer;
use crate::error::{Error, ErrorKind, Result};
use crate::limits::{Limit, Limits};
use crate::text::newick::spelled;
use crate::text::newick::write::Quoted;
use crate::text::{NewickNode, NewickTree};
use crate::tree;

/// Begins a label that is no plain name. No UTF-8 has this byte.
const MARK: u8 = 0xfa;
/// After the mark: a name that is written in an unusual way, as it is written.
const AS_WRITTEN: u8 = 1;
/// After the mark: a note of the text before the node's `(`, and one of the text after its name.
const BEFORE: u8 = 2;
const AFTER: u8 = 3;

impl Packer<'_> {
    /// The row of a tree with its names, lengths and comments, each as it is written. A tree that
    /// has only names gives the row of that `Tree<String>`. A tree from NEXUS comes back as plain
    /// Newick, in whose names letter case counts.
    ///
    /// ```
    /// use treerank::pack::Packer;
    ///
    /// let text = "[&R]((ash:1,'wych elm':2.50[old])90:1,oak:3);";
    /// let row = Packer::new().pack_newick(&text.parse()?)?;
    /// assert_eq!(Packer::new().unpack_newick(&row)?.to_string(), text);
    /// # Ok::<(), treerank::Error>(())
    /// ```
    pub fn pack_newick(&self, tree: &NewickTree) -> Result<Vec<u8>> {
        self.encode(&flatten(tree, self.limits)?)
    }

    /// The tree whose row is all of `row`.
    pub fn unpack_newick(&self, row: &[u8]) -> Result<NewickTree> {
        let no_newick = || ErrorKind::Value { message: "the row holds no Newick tree".into() };
        let (text, nodes) = write(&self.decode(row)?).ok_or_else(no_newick)?;
        let tree = NewickTree::from_span(text.as_bytes(), self.limits.get(Limit::Nodes));
        Ok(tree.filter(|tree| tree.shape().node_count() == nodes).ok_or_else(no_newick)?)
    }
}

impl Trainer {
    /// Adds a sample of what [`Packer::pack_newick`] will get.
    pub fn add_newick(&mut self, tree: &NewickTree) -> Result<()> {
        flatten(tree, self.limits).map(|flat| self.add_flat(&flat))
    }
}

fn flatten(tree: &NewickTree, limits: Limits) -> Result<Flat<'static>> {
    let line = tree.to_line();
    let unwritable = || Error::syntax("a translated name cannot be written as Newick");
    let nodes =
        spelled::cut(&line, tree.shape()).ok_or_else(|| unwritable().at(tree.position()))?;

    let (mut flat, mut budget) = (Flat::new(), Budget::new(limits));
    let mut add = |flat: &mut Flat<'_>, mark: &[u8], text: &str, inner: bool| {
        budget.spend(mark.len() + text.len())?;
        flat.own.extend(mark);
        flat.steps.push(Step::child(flat.own.push(text.as_bytes()), inner));
        Ok::<(), Error>(())
    };
    let (mut walk, mut nodes) = (tree.shape().steps().peekable(), nodes.iter());
    while let Some(step) = walk.next() {
        let Some(node) = (step == tree::Step::Enter).then(|| nodes.next()).flatten() else {
            flat.steps.push(Step::END);
            continue;
        };
        let has_notes = !node.before.is_empty() || !node.rest.is_empty();
        let inner = has_notes || walk.next_if_eq(&tree::Step::Leave).is_none();
        let name = NewickNode::parse(node.name.as_bytes()).name;
        match Quoted(&name).to_string() == node.name {
            true => add(&mut flat, &[], &name, inner)?,
            false => add(&mut flat, &[MARK, AS_WRITTEN], &node.name, inner)?,
        }
        for (kind, note) in [(BEFORE, node.before), (AFTER, &node.rest)] {
            if !note.is_empty() {
                add(&mut flat, &[MARK, kind], note, false)?;
            }
        }
    }
    Ok(flat)
}

/// The Newick of a labeled tree and its number of nodes, if all labels are names and notes.
fn write(flat: &Flat<'_>) -> Option<(String, usize)> {
    let (mut text, mut nodes) = (String::new(), 0);
    // The name's label and the last note of each node that has yet to end.
    let mut open: Vec<(&[u8], &str)> = Vec::new();
    let (mut steps, mut is_first_child) = (flat.steps.iter().copied().peekable(), true);
    while let Some(step) = steps.next() {
        let (name, after) = match flat.label_of(step) {
            None => open.pop().inspect(|_| text.push(')'))?,
            Some(name) => {
                nodes += 1;
                text.extend((!is_first_child).then_some(','));
                let mut note = |kind: u8| {
                    let of = |step: &Step| flat.label_of(*step)?.strip_prefix(&[MARK, kind]);
                    let note = steps
                        .next_if(|note| step.is_inner() && !note.is_inner() && of(note).is_some());
                    str::from_utf8(note.as_ref().and_then(of).unwrap_or_default()).ok()
                };
                let (before, after) = (note(BEFORE)?, note(AFTER)?);
                text.push_str(before);
                if step.is_inner() && steps.next_if_eq(&Step::END).is_none() {
                    text.push('(');
                    open.push((name, after));
                    is_first_child = true;
                    continue;
                }
                (name, after)
            }
        };
        match name.strip_prefix(&[MARK, AS_WRITTEN]) {
            Some(written) => text.push_str(str::from_utf8(written).ok()?),
            None => {
                let name = str::from_utf8(name).ok().filter(|name| Quoted::check(name).is_ok())?;
                write!(text, "{}", Quoted(name)).ok()?;
            }
        }
        text.push_str(after);
        is_first_child = false;
    }
    Some((text + ";", nodes))
}
