//! What treerank's own tables have beyond ids: labels, lengths and the numbers of their trees.

use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;

use super::forest::SCOPE_END;
use super::records::Records;
use crate::base::interner::Interner;
use crate::text::cells::unguarded;
use crate::text::input::encoding::from_windows_1252;

pub(super) struct Extras {
    /// The columns, from 0.
    id: usize,
    label: usize,
    length: usize,
    tree: usize,
    texts: Interner,
    /// Each row's label and length, as numbers in `texts`.
    rows: Vec<[u32; 2]>,
    /// How often the header has come again.
    tables: u64,
}

impl Extras {
    /// `None` unless the header has all the columns that treerank writes, in any order, and ids and
    /// parents are read from its own.
    pub fn under(header: &[String], [id, parent]: [usize; 2]) -> Option<Self> {
        let find = |name| header.iter().position(|cell| cell.eq_ignore_ascii_case(name));
        let (label, length, tree) = (find("label")?, find("length")?, find("tree")?);
        let (texts, rows) = Default::default();
        ([find("id")?, find("parent")?] == [id, parent]).then_some(Self {
            id,
            label,
            length,
            tree,
            texts,
            rows,
            tables: 0,
        })
    }

    pub fn begin_table(&mut self) {
        self.tables += 1;
    }

    /// An id of this record, made distinct from those of other trees and tables.
    pub fn scoped(&self, records: &Records, id: &str) -> Vec<u8> {
        let tree = records.raw(self.tree).trim_ascii();
        [&self.tables.to_le_bytes(), tree, &[SCOPE_END], id.as_bytes()].concat()
    }

    pub fn add(&mut self, records: &Records) {
        // A name may end in a blank, but never an id. A blank that begins one is guarded.
        let is_padded = records.raw(self.id).last().is_some_and(u8::is_ascii_whitespace);
        let trim = if is_padded { <[u8]>::trim_ascii } else { <[u8]>::trim_ascii_start };
        let [label, length] =
            [self.label, self.length].map(|at| from_windows_1252(trim(records.raw(at))));
        // Many spreadsheets save a decimal comma.
        let pointed = length.contains(',').then(|| length.replace(',', "."));
        let length = pointed.filter(|text| text.parse::<f64>().is_ok()).map_or(length, Cow::from);
        self.rows.push([label, length].map(|text| self.texts.add(unguarded(&text).as_bytes()).0));
    }

    pub fn label_and_length(&self, row: u32) -> (Cow<'_, str>, Option<Cow<'_, str>>) {
        let text = |number| from_windows_1252(self.texts.get(number));
        let [label, length] = self.rows[row as usize].map(text);
        (label, Some(length).filter(|length| !length.is_empty()))
    }
}
