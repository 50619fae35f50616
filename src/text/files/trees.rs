//! Makes a tree of each stretch that is one, with the comments around it and the names of NEXUS.

use alloc::vec::Vec;
use core::str::FromStr;

use super::between;
use super::nexus::Announced;
use super::scanner::{Item, Scanner};
use crate::error::{Error, Result};
use crate::limits::Limits;
use crate::text::column::Column;
use crate::text::input::{Input, Next};
use crate::text::newick::NewickTree;

#[derive(Default)]
pub(crate) struct Trees {
    pub scanner: Scanner,
    /// The comments since the last tree or command.
    preface: Vec<u8>,
    /// A tree that waits for the rest of its line.
    held: Option<NewickTree>,
}

impl Trees {
    /// A reader of all trees, or of one column's. If it is `strict`, other text is a fault.
    pub fn new(strict: bool, column: Option<Column>) -> Self {
        Self { scanner: Scanner::new(strict, column), ..Self::default() }
    }

    /// The next tree. After a malformed one, which is an error, it goes on with the rest.
    pub fn tree(&mut self, input: &mut Input) -> Result<Next<NewickTree>> {
        loop {
            let announced = self.scanner.announced;
            let (item, len) = match self.scanner.item(input)? {
                Next::Item(found) => found,
                Next::More => return Ok(Next::More),
                Next::End => return Ok(Next::End),
            };
            let position = input.position(0);
            input.check_held(self.preface.len())?;
            let text = input.take(len);
            match item {
                Item::Gap if self.scanner.is_in_other_text() => self.preface.clear(),
                Item::Gap => {
                    let is_announced = self.scanner.announced != Announced::Nothing;
                    between::keep_comments(text, is_announced, &mut self.preface);
                }
                Item::Malformed(error) => {
                    self.preface.clear();
                    return Err(error);
                }
                Item::Tree(shape) => {
                    let nexus = self.scanner.nexus.as_ref();
                    let mut tree = NewickTree {
                        text: text.into(),
                        shape,
                        position,
                        translation: nexus.and_then(|nexus| nexus.translation.clone()),
                        any_case: nexus.is_some(),
                        is_generated: false,
                        preface: core::mem::take(&mut self.preface),
                        postscript: Vec::new(),
                    };
                    if announced == Announced::UnrootedTree && tree.marked_rooted().is_none() {
                        tree.preface.extend(b"[&U]");
                    }
                    return Ok(Next::Item(tree));
                }
            }
        }
    }

    /// Like [`tree`](Self::tree), but it waits to see whether comments end the tree's line.
    #[cfg_attr(not(feature = "std"), expect(dead_code))]
    pub fn tree_with_postscript(&mut self, input: &mut Input) -> Result<Next<NewickTree>> {
        if self.held.is_none() {
            match self.tree(input)? {
                Next::Item(tree) => self.held = Some(tree),
                other => return Ok(other),
            }
        }
        if !input.is_ready() {
            return Ok(Next::More);
        }
        let Some(len) = between::postscript_len(input.text(), input.ended()) else {
            return input.want_more();
        };
        Ok(self.held.take().map_or(Next::More, |mut tree| {
            tree.postscript = input.take(len).trim_ascii_start().into();
            Next::Item(tree)
        }))
    }
}

impl FromStr for NewickTree {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let mut trees = Trees::new(true, None);
        Input::whole(text, Limits::new()).only(|input| trees.tree(input))
    }
}
