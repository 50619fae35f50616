//! When two names are one: a blank equals an underscore, and in NEXUS letter case does not count.

use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;

use crate::base::interner::Interner;

/// The spelling by which names are compared.
pub(crate) fn underscored(name: &str) -> Cow<'_, str> {
    if name.as_bytes().contains(&b' ') { name.replace(' ', "_").into() } else { name.into() }
}

/// Distinct names, numbered from 0, each in its first spelling.
#[derive(Clone, Debug, Default)]
pub(crate) struct Names {
    spellings: Vec<String>,
    cased: Interner,
    caseless: Interner,
    /// For each string of `caseless` its name's number, unless several names have it.
    by_caseless: Vec<Option<u32>>,
}

impl Names {
    pub fn spellings(&self) -> &[String] {
        &self.spellings
    }

    /// The name's number, and whether it is new.
    pub fn add(&mut self, name: &str) -> (u32, bool) {
        let key = underscored(name);
        let (number, is_new) = self.cased.add(key.as_bytes());
        if is_new {
            self.spellings.push(name.into());
            match self.caseless.add(key.to_lowercase().as_bytes()) {
                (_, true) => self.by_caseless.push(Some(number)),
                (shared, false) => self.by_caseless[shared as usize] = None,
            }
        }
        (number, is_new)
    }

    pub fn find(&self, name: &str) -> Option<u32> {
        self.cased.find(underscored(name).as_bytes())
    }

    /// The one name that differs from this in letter case at most.
    pub fn find_in_any_case(&self, name: &str) -> Option<u32> {
        self.by_caseless[self.caseless.find(underscored(name).to_lowercase().as_bytes())? as usize]
    }
}
