//! The blocks of a NEXUS file, as far as they bear on its trees.

use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;

use super::command::{Command, Gap, Keyword};
use crate::text::names::underscored;
use crate::text::newick::translation::{Labels, Translation};

#[derive(Clone, Copy, Default, PartialEq)]
enum Block {
    /// Outside all blocks, where a resumed run goes on writing trees.
    #[default]
    None,
    Trees,
    Taxa,
    Foreign,
}

/// What the last command says must come next.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Announced {
    #[default]
    Nothing,
    /// After `TREE name =`.
    Tree,
    /// After `UTREE name =`.
    UnrootedTree,
}

#[derive(Default)]
pub(super) struct Nexus {
    block: Block,
    /// The title of this block of taxa, and the labels of those before it by their titles.
    title: Option<String>,
    titled: BTreeMap<String, Arc<Labels>>,
    labels: Option<Arc<Labels>>,
    pub translation: Option<Arc<Translation>>,
}

impl Nexus {
    /// Whether a TREE command here gives a tree.
    pub fn trees_count(&self) -> bool {
        // A block of taxa has no TREE command of its own, so its END must be missing.
        self.block != Block::Foreign
    }

    pub fn obey(&mut self, Command { keyword, words, .. }: Command) {
        let word = |at: usize| words.get(at).map(|word| underscored(&word.1).to_lowercase());
        match (keyword, self.block) {
            (Keyword::Begin, _) => {
                self.title = None;
                self.block = match word(0).as_deref() {
                    Some("trees" | "smptrees" | "tree") => Block::Trees,
                    Some("taxa" | "data" | "characters") => Block::Taxa,
                    _ => Block::Foreign,
                };
                if self.block == Block::Trees {
                    self.use_labels(self.labels.clone());
                }
            }
            (Keyword::End, _) => self.block = Block::None,
            (Keyword::Title, Block::Taxa) => self.title = word(0),
            (Keyword::TaxLabels, Block::Taxa | Block::None) => {
                let labels = Arc::new(Labels::new(words.into_iter().map(|word| word.1).collect()));
                self.titled.extend(self.title.take().map(|title| (title, labels.clone())));
                self.use_labels(Some(labels));
            }
            (Keyword::Link, Block::Trees) => {
                let at = words.iter().position(|word| word.1.eq_ignore_ascii_case("taxa"));
                if let Some(labels) = at.and_then(|at| self.titled.get(&word(at + 1)?)) {
                    self.use_labels(Some(labels.clone()));
                }
            }
            (Keyword::Translate, _) => {
                let labels = self.labels.clone().unwrap_or_default();
                self.translation = Some(Arc::new(Translation::new(labels, table(words))));
            }
            _ => {}
        }
    }

    fn use_labels(&mut self, labels: Option<Arc<Labels>>) {
        let bare = |labels| Arc::new(Translation::new(labels, Vec::new()));
        (self.translation, self.labels) = (labels.clone().map(bare), labels);
    }
}

/// The tokens and names of a TRANSLATE command. A name may be several words.
fn table(words: Vec<(Gap, String)>) -> Vec<(String, String)> {
    let mut entries: Vec<(String, Option<String>)> = Vec::new();
    let mut words = words.into_iter().peekable();
    while let Some((gap, word)) = words.next() {
        // Two words that begin a line are an entry, even if the comma before them is missing.
        let is_pair = gap == Gap::Line && words.peek().is_some_and(|next| next.0 == Gap::Blank);
        match entries.last_mut().filter(|_| gap != Gap::Comma) {
            Some((_, name @ None)) => *name = Some(word),
            Some((_, Some(name))) if !is_pair => name.extend([" ", &word]),
            _ => entries.push((word, None)),
        }
    }
    entries.into_iter().map(|(token, name)| (token, name.unwrap_or_default())).collect()
}
