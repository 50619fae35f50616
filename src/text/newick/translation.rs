//! The taxon that a leaf of a NEXUS tree stands for.

use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;

use crate::text::names::Names;

/// A TAXLABELS list.
#[derive(Debug, Default)]
pub(in crate::text) struct Labels {
    in_order: Vec<String>,
    names: Names,
}

impl Labels {
    pub fn new(in_order: Vec<String>) -> Self {
        let mut names = Names::default();
        in_order.iter().for_each(|label| _ = names.add(label));
        Self { in_order, names }
    }

    fn by_number(&self, word: &str) -> Option<&str> {
        let number: usize = word.parse().ok().filter(|_| !word.starts_with('+'))?;
        Some(self.in_order.get(number.checked_sub(1)?)?)
    }
}

/// A TRANSLATE table, which may be empty, over a list of labels, which may be empty too.
#[derive(Debug, Default)]
pub(in crate::text) struct Translation {
    tokens: Names,
    /// The name for each token, in order and as a set.
    names: Vec<String>,
    named: Names,
    labels: Arc<Labels>,
}

fn in_any_case<'a>(names: &'a Names, word: &str) -> Option<&'a str> {
    Some(&names.spellings()[names.find_in_any_case(word)? as usize])
}

impl Translation {
    pub fn new(labels: Arc<Labels>, table: Vec<(String, String)>) -> Self {
        let mut this = Self { labels, ..Self::default() };
        for (token, name) in table {
            let label = match this.labels.names.find(&name) {
                Some(_) => None,
                None => in_any_case(&this.labels.names, &name).or(this.labels.by_number(&name)),
            };
            let name = label.map_or(name, String::from);
            this.named.add(&name);
            match this.tokens.add(&token) {
                (_, true) => this.names.push(name),
                (number, false) => this.names[number as usize] = name,
            }
        }
        this
    }

    /// The name that a leaf stands for, unless that is the leaf as it is spelled. An exact match
    /// comes before one in another letter case, and a taxon's number comes last.
    pub fn name(&self, leaf: &str) -> Option<&str> {
        let translated = |token: u32| &*self.names[token as usize];
        if let Some(token) = self.tokens.find(leaf) {
            return Some(translated(token));
        } else if self.labels.names.find(leaf).or_else(|| self.named.find(leaf)).is_some() {
            return None;
        }
        (self.tokens.find_in_any_case(leaf).map(translated))
            .or_else(|| in_any_case(&self.labels.names, leaf))
            .or_else(|| in_any_case(&self.named, leaf))
            .or_else(|| self.labels.by_number(leaf))
    }
}
