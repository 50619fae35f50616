//! The labels that a dictionary knows.

use alloc::boxed::Box;
use alloc::vec::Vec;

use crate::base::interner::Index;
use crate::base::strings::Strings;

/// A dictionary's labels, the most widespread first.
#[derive(Clone, Default)]
pub(in crate::pack) struct Words {
    pub labels: Strings,
    /// Each label that is UTF-8, so that no row has to check it.
    #[cfg_attr(not(feature = "json"), allow(dead_code, reason = "only values have strings"))]
    texts: Vec<Option<Box<str>>>,
}

pub(in crate::pack) static NO_WORDS: Words = Words { labels: Strings::EMPTY, texts: Vec::new() };

impl Words {
    #[inline]
    pub fn len(&self) -> u32 {
        self.labels.len()
    }

    /// The label of this number as a string, if it is a word and a string.
    #[cfg(feature = "json")]
    #[inline]
    pub fn text(&self, number: u32) -> Option<&str> {
        self.texts.get(number as usize)?.as_deref()
    }
}

/// The words, and how each is told.
#[derive(Clone, Default)]
pub(in crate::pack) struct Vocabulary {
    pub words: Words,
    index: Index,
    /// The first words are *common*: they are never told by where they stood in the row.
    pub common: u32,
    /// The first words are *listed*: each has symbols of its own. The rest are *rare*.
    pub listed: u32,
}

impl Vocabulary {
    pub fn new(labels: Strings, common: u32, listed: u32) -> Self {
        let mut index = Index::default();
        (0..labels.len()).for_each(|word| index.insert(&labels, word));
        let texts = labels.iter().map(|label| str::from_utf8(label).ok().map(Box::from)).collect();
        Self { words: Words { labels, texts }, index, common, listed }
    }

    #[inline]
    pub fn find(&self, label: &[u8]) -> Option<u32> {
        self.index.find(&self.words.labels, label)
    }
}
