//! A *form* is a map's label and its list of keys, which are all words. It takes one symbol.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ops::Range;

use hashbrown::HashMap;

use crate::base::strings::Strings;

#[derive(Clone, Copy)]
pub(super) struct Form {
    pub label: u32,
    /// Its keys are `len` from `first` on, and the same keys sorted follow them.
    first: u32,
    len: u32,
    /// The bytes of its label and its keys.
    pub bytes: u64,
}

impl Form {
    /// The places of its keys in [`Forms::keys`].
    #[inline]
    pub fn keys(&self, sorted: bool) -> Range<u32> {
        let first = self.first + u32::from(sorted) * self.len;
        first..first + self.len
    }
}

#[derive(Clone, Default)]
pub(in crate::pack) struct Forms {
    pub(super) forms: Vec<Form>,
    pub(super) keys: Vec<u32>,
    /// By a label and keys: the first form that gives them as it stands, and sorted.
    index: HashMap<Box<[u32]>, [Option<u32>; 2]>,
}

impl Forms {
    /// Each of `lists` is a label and one or more keys, as numbers of `words`.
    pub fn new(lists: &[Vec<u32>], words: &Strings) -> Self {
        // Keys are compared once, so that long ones in many forms take no more time.
        let mut in_order: Vec<u32> = lists.iter().flat_map(|list| &list[1..]).copied().collect();
        in_order.sort_unstable();
        in_order.dedup();
        in_order.sort_by_key(|&key| words.get(key));
        let ranks: HashMap<u32, u32> = in_order.into_iter().zip(0..).collect();

        let mut all = Self::default();
        for (number, list) in (0..).zip(lists) {
            let bytes = list.iter().map(|&word| words.get(word).len() as u64).sum();
            let (first, len) = (all.keys.len() as u32, list.len() as u32 - 1);
            all.forms.push(Form { label: list[0], first, len, bytes });
            let mut sorted = list.clone();
            sorted[1..].sort_unstable_by_key(|key| ranks[key]);
            for (order, list) in [list, &sorted].into_iter().enumerate() {
                all.keys.extend_from_slice(&list[1..]);
                all.index.entry(list[..].into()).or_default()[order].get_or_insert(number);
            }
        }
        all
    }

    pub fn len(&self) -> u32 {
        self.forms.len() as u32
    }

    /// Each form's label, and its keys.
    pub fn iter(&self) -> impl Iterator<Item = (u32, &[u32])> {
        let keys = |form: &Form| &self.keys[form.first as usize..][..form.len as usize];
        self.forms.iter().map(move |form| (form.label, keys(form)))
    }

    /// The forms that give this label and these keys: as they stand, and when they are sorted.
    #[inline]
    pub(super) fn find(&self, list: &[u32]) -> [Option<u32>; 2] {
        self.index.get(list).copied().unwrap_or_default()
    }
}
