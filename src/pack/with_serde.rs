//! Rows, pages and samples of any type that serde knows.

use alloc::vec::Vec;

use serde::Serialize;
use serde::de::{DeserializeOwned, DeserializeSeed};

use super::dictionary::Dictionary;
use super::flat::Flat;
use super::packer::Packer;
use super::page::PageWriter;
use super::train::Trainer;
use super::value::flatten;
use crate::error::Result;
use crate::limits::Limits;

/// The row of a value, with no dictionary. The model learns as it goes, which suits a large value.
pub fn to_vec<T: Serialize + ?Sized>(value: &T) -> Result<Vec<u8>> {
    Packer::new().pack(value)
}

/// The value of a row that needs no dictionary.
pub fn from_slice<T: DeserializeOwned>(row: &[u8]) -> Result<T> {
    Packer::new().unpack(row)
}

impl Flat {
    /// What [`Packer::pack`] packs.
    pub fn from_value<T: Serialize + ?Sized>(value: &T, limits: Limits) -> Result<Self> {
        Self::build(|flat| flatten(value, flat, limits))
    }
}

impl Dictionary {
    /// A dictionary of at most 110 KiB for values like these. A [`Trainer`] has more options.
    pub fn train(samples: impl IntoIterator<Item: Serialize>) -> Result<Self> {
        let mut trainer = Trainer::new();
        samples.into_iter().try_for_each(|sample| trainer.add(&sample))?;
        Ok(trainer.train())
    }

    /// The row of a value.
    pub fn pack<T: Serialize + ?Sized>(&self, value: &T) -> Result<Vec<u8>> {
        self.packer().pack(value)
    }

    /// The value of a row that was packed with this dictionary, or with none.
    pub fn unpack<T: DeserializeOwned>(&self, row: &[u8]) -> Result<T> {
        self.packer().unpack(row)
    }

    /// One part of a row's value. See [`Packer::get`].
    pub fn get<T: DeserializeOwned>(&self, row: &[u8], pointer: &str) -> Result<Option<T>> {
        self.packer().get(row, pointer)
    }

    /// The page of some values. See [`Packer::pack_page`].
    pub fn pack_page(&self, values: impl IntoIterator<Item: Serialize>) -> Result<Vec<u8>> {
        self.packer().pack_page(values)
    }

    /// All values of a page that was packed with this dictionary, or with none.
    pub fn unpack_page<T: DeserializeOwned>(&self, page: &[u8]) -> Result<Vec<T>> {
        self.packer().unpack_page(page)
    }
}

impl Packer<'_> {
    /// The row of a value.
    pub fn pack<T: Serialize + ?Sized>(&self, value: &T) -> Result<Vec<u8>> {
        self.pack_with(|flat| flatten(value, flat, self.limits))
    }

    /// The value whose row is all of `row`.
    pub fn unpack<T: DeserializeOwned>(&self, row: &[u8]) -> Result<T> {
        self.unpack_with(row, |value| value.unpack())
    }

    /// What `seed` makes of the value whose row is all of `row`. The row is checked before the seed runs.
    pub fn unpack_seed<'de, S: DeserializeSeed<'de>>(
        &self,
        seed: S,
        row: &[u8],
    ) -> Result<S::Value> {
        let mut reader = self.read_row(row)?;
        reader.decode_all()?;
        reader.value(0)?.unpack_seed(seed)
    }

    /// The part of a row's value that a JSON Pointer names, or `None` if it has no such part.
    ///
    /// Nothing is built of what comes before the part, and decoding stops after it. So a cut further
    /// on goes unseen. [`Stored::get`](super::Stored::get) has the details.
    ///
    /// ```
    /// use serde_json::json;
    /// use treerank::pack::Packer;
    ///
    /// let row = Packer::new().pack(&json!({ "address": { "city": "Oslo" }, "floors": [1, 2] }))?;
    /// assert_eq!(Packer::new().get(&row, "/address/city")?, Some(String::from("Oslo")));
    /// assert_eq!(Packer::new().get::<u8>(&row, "/floors/2")?, None);
    /// # Ok::<(), treerank::Error>(())
    /// ```
    pub fn get<T: DeserializeOwned>(&self, row: &[u8], pointer: &str) -> Result<Option<T>> {
        self.unpack_with(row, |value| value.get(pointer)?.map(|part| part.unpack()).transpose())
    }

    /// The *page* of some values: one code, in which each is predicted from those before it, with a
    /// checksum. A [`PageWriter`] fills a page of a given size.
    pub fn pack_page(&self, values: impl IntoIterator<Item: Serialize>) -> Result<Vec<u8>> {
        self.pack_page_with(values, |value, flat| flatten(&value, flat, self.limits))
    }

    /// All values of a page. [`read`](Self::read) gives them one at a time.
    pub fn unpack_page<T: DeserializeOwned>(&self, page: &[u8]) -> Result<Vec<T>> {
        self.unpack_page_with(page, |value| value.unpack())
    }
}

impl PageWriter<'_> {
    /// Like [`push_flat`](Self::push_flat), for what [`Packer::pack`] takes.
    pub fn push<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<bool> {
        self.push_with(|flat, limits| flatten(value, flat, limits))
    }
}

impl Trainer {
    /// Adds a sample of what [`Packer::pack`] will get.
    pub fn add<T: Serialize + ?Sized>(&mut self, sample: &T) -> Result<()> {
        self.add_with(|flat, limits| flatten(sample, flat, limits))
    }
}
