//! Rows, pages and samples of JSON text.

use alloc::string::String;
use alloc::vec::Vec;

use super::builder::Builder;
use super::dictionary::Dictionary;
use super::flat::{Flat, Steps};
use super::json::add_document;
use super::packer::Packer;
use super::page::PageWriter;
use super::train::Trainer;
use crate::error::Result;
use crate::limits::{Limit, Limits};

fn flatten(text: &str, flat: &mut Steps, limits: Limits) -> Result<()> {
    limits.check(Limit::BlockBytes, text.len() as u64)?;
    flat.text_len = Some(text.len());
    add_document(&mut Builder::new(flat, limits), text)
}

impl Flat {
    /// What [`Packer::pack_json`] packs.
    pub fn from_json(text: &str, limits: Limits) -> Result<Self> {
        Self::build(|flat| flatten(text, flat, limits))
    }
}

impl Dictionary {
    /// The row of a JSON document. See [`Packer::pack_json`].
    pub fn pack_json(&self, text: &str) -> Result<Vec<u8>> {
        self.packer().pack_json(text)
    }

    /// A row's value as one line of JSON. See [`Packer::unpack_json`].
    pub fn unpack_json(&self, row: &[u8]) -> Result<String> {
        self.packer().unpack_json(row)
    }

    /// One part of a row's value, as JSON. See [`Packer::get_json`].
    pub fn get_json(&self, row: &[u8], pointer: &str) -> Result<Option<String>> {
        self.packer().get_json(row, pointer)
    }
}

impl Packer<'_> {
    /// The row of a JSON document. Keys keep their order, repeated ones too, and numbers their
    /// spelling. Only blanks, and the spelling of escapes in strings, are not kept.
    ///
    /// ```
    /// use treerank::pack::Packer;
    ///
    /// let row = Packer::new().pack_json(r#"{ "price": 1.50, "id": 123456789012345678901 }"#)?;
    /// assert_eq!(Packer::new().unpack_json(&row)?, r#"{"price":1.50,"id":123456789012345678901}"#);
    /// # Ok::<(), treerank::Error>(())
    /// ```
    pub fn pack_json(&self, text: &str) -> Result<Vec<u8>> {
        self.pack_with(|flat| flatten(text, flat, self.limits))
    }

    /// A row's value as one line of JSON, of at most [`Limit::BlockBytes`].
    /// [`Stored::write_json`](super::Stored::write_json) streams a text of any length.
    pub fn unpack_json(&self, row: &[u8]) -> Result<String> {
        self.unpack_with(row, |value| value.to_json())
    }

    /// The part of a row's value that a JSON Pointer names, as JSON, or `None` if it has no such
    /// part. [`Stored::get`](super::Stored::get) has the details.
    pub fn get_json(&self, row: &[u8], pointer: &str) -> Result<Option<String>> {
        self.unpack_with(row, |value| value.get(pointer)?.map(|part| part.to_json()).transpose())
    }

    /// The page of some JSON documents.
    pub fn pack_page_json(&self, texts: impl IntoIterator<Item: AsRef<str>>) -> Result<Vec<u8>> {
        self.pack_page_with(texts, |text, flat| flatten(text.as_ref(), flat, self.limits))
    }

    /// All values of a page as JSON, of at most [`Limit::BlockBytes`] together.
    pub fn unpack_page_json(&self, page: &[u8]) -> Result<Vec<String>> {
        let mut bytes = 0;
        self.unpack_page_with(page, |value| {
            let text = value.to_json()?;
            bytes += text.len() as u64;
            self.limits.check(Limit::BlockBytes, bytes).map(|()| text)
        })
    }
}

impl PageWriter<'_> {
    /// Like [`push_flat`](Self::push_flat), for what [`Packer::pack_json`] takes.
    pub fn push_json(&mut self, text: &str) -> Result<bool> {
        self.push_with(|flat, limits| flatten(text, flat, limits))
    }
}

impl Trainer {
    /// Adds a sample of what [`Packer::pack_json`] will get.
    pub fn add_json(&mut self, text: &str) -> Result<()> {
        self.add_with(|flat, limits| flatten(text, flat, limits))
    }
}
