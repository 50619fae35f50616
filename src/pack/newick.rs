//! Newick's trees as labeled trees, with all their text (SPEC.md §12, "Newick in a row").
//!
//! A node's label is its name, so a tree of plain names packs as that `Tree<String>` does. What else
//! is written for the node goes into *notes*: leaves that stand before its own children.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::Write;

use super::budget::Budget;
use super::cursor::Cursor;
use super::flat::Steps;
use super::label::{AS_WRITTEN, FIRST_NOTE, LAST_NOTE, value_error};
use super::step::Step;
use crate::error::{Error, Result};
use crate::limits::{Limit, Limits};
use crate::text::newick::spelled;
use crate::text::newick::write::Quoted;
use crate::text::{NewickNode, NewickTree};
use crate::tree;

/// Makes `flat`, which is empty, the labeled tree of a Newick tree.
pub(super) fn flatten(tree: &NewickTree, flat: &mut Steps, limits: Limits) -> Result<()> {
    limits.check(Limit::Nodes, tree.shape().node_count() as u64)?;
    let line = tree.to_line();
    let unwritable = || Error::syntax("a translated name cannot be written as Newick");
    let nodes =
        spelled::cut(&line, tree.shape()).ok_or_else(|| unwritable().at(tree.position()))?;

    flat.text_len = Some(tree.as_bytes().len());
    let mut budget = Budget::new(limits.with(Limit::Nodes, usize::MAX));
    let mut add = |flat: &mut Steps, mark: &[u8], text: &str, inner: bool| {
        budget.spend(mark.len() + text.len()).map(|()| flat.push(mark, text.as_bytes(), inner))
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
            true => add(flat, &[], &name, inner)?,
            false => add(flat, AS_WRITTEN, &node.name, inner)?,
        }
        for (kind, note) in [(FIRST_NOTE, node.before), (LAST_NOTE, &node.rest)] {
            if !note.is_empty() {
                add(flat, kind, note, false)?;
                flat.notes += 1;
            }
        }
    }
    Ok(())
}

fn no_newick() -> Error {
    value_error("the row holds no Newick tree")
}

/// What Newick writes after a node's children, as the numbers of labels.
#[derive(Clone, Copy)]
struct Tail {
    name: u32,
    last_note: Option<u32>,
}

/// Turns steps into Newick.
struct Writer<'c, 'a> {
    cursor: &'c mut Cursor<'a>,
    at: usize,
    text: String,
}

impl Writer<'_, '_> {
    /// Takes the next step if it is a note of this kind.
    fn take_note(&mut self, kind: &[u8]) -> Result<Option<u32>> {
        let step = self.cursor.step(self.at)?;
        let is_note =
            |&label: &u32| !step.is_inner() && self.cursor.log.label(label).starts_with(kind);
        Ok(step.label().filter(is_note).inspect(|_| self.at += 1))
    }

    fn take_end(&mut self) -> Result<bool> {
        let is_end = self.cursor.step(self.at)? == Step::END;
        self.at += usize::from(is_end);
        Ok(is_end)
    }

    /// Writes a label as it stands after its `mark`.
    fn write_marked(&mut self, mark: &[u8], label: Option<u32>) -> Result<()> {
        let bytes = label.map_or(&[][..], |label| &self.cursor.log.label(label)[mark.len()..]);
        self.text.push_str(str::from_utf8(bytes).map_err(|_| no_newick())?);
        Ok(())
    }

    /// Writes what stands before a node's children. Returns its tail, and whether it has children.
    fn begin_node(&mut self) -> Result<(Tail, bool)> {
        let step = self.cursor.step(self.at)?;
        let name = step.label().ok_or_else(no_newick)?;
        self.at += 1;
        if !step.is_inner() {
            return Ok((Tail { name, last_note: None }, false));
        }
        let first_note = self.take_note(FIRST_NOTE)?;
        self.write_marked(FIRST_NOTE, first_note)?;
        let tail = Tail { name, last_note: self.take_note(LAST_NOTE)? };
        Ok((tail, !self.take_end()?))
    }

    fn write_tail(&mut self, tail: Tail) -> Result<()> {
        let label = self.cursor.log.label(tail.name);
        if label.starts_with(AS_WRITTEN) {
            self.write_marked(AS_WRITTEN, Some(tail.name))?;
        } else {
            let name = str::from_utf8(label).ok().filter(|name| Quoted::check(name).is_ok());
            write!(self.text, "{}", Quoted(name.ok_or_else(no_newick)?))
                .map_err(|_| no_newick())?;
        }
        self.write_marked(LAST_NOTE, tail.last_note)
    }

    /// Writes the tree, and returns its number of nodes.
    fn write_tree(&mut self) -> Result<usize> {
        let (mut open, mut nodes) = (Vec::new(), 0);
        loop {
            let (tail, has_children) = self.begin_node()?;
            nodes += 1;
            if has_children {
                self.text.push('(');
                open.push(tail);
                continue;
            }
            self.write_tail(tail)?;
            // Each node whose last child this was ends too.
            while let Some(&parent) = open.last()
                && self.take_end()?
            {
                self.text.push(')');
                self.write_tail(parent)?;
                open.pop();
            }
            self.text.push(if open.is_empty() { ';' } else { ',' });
            if open.is_empty() {
                return Ok(nodes);
            }
        }
    }
}

/// The Newick tree whose root is the step `at`.
pub(super) fn read(cursor: &mut Cursor<'_>, at: usize) -> Result<NewickTree> {
    let most_nodes = cursor.limits.get(Limit::Nodes);
    let mut writer = Writer { cursor, at, text: String::new() };
    let nodes = writer.write_tree()?;
    // A label that held brackets would give more nodes than the row has.
    let tree = NewickTree::from_span(writer.text.as_bytes(), most_nodes);
    tree.filter(|tree| tree.shape().node_count() == nodes).ok_or_else(no_newick)
}
