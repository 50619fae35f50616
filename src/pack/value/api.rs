//! Packing and training on any type that serde knows.

use alloc::vec::Vec;

use serde::Serialize;
use serde::de::{DeserializeOwned, DeserializeSeed};

use super::read::Reader;
use super::write::flatten;
use crate::error::Result;
use crate::pack::dictionary::Dictionary;
use crate::pack::packer::Packer;
use crate::pack::train::Trainer;

/// The row of a value, with no dictionary. The model learns as it goes, which suits a large value.
pub fn to_vec<T: Serialize + ?Sized>(value: &T) -> Result<Vec<u8>> {
    Packer::new().pack(value)
}

/// The value of a row that needs no dictionary.
pub fn from_slice<T: DeserializeOwned>(row: &[u8]) -> Result<T> {
    Packer::new().unpack(row)
}

impl Dictionary {
    /// A dictionary of at most 110 KiB for values like these. A [`Trainer`] has more options.
    pub fn train(samples: impl IntoIterator<Item: Serialize>) -> Result<Self> {
        let mut trainer = Trainer::new();
        samples.into_iter().try_for_each(|sample| trainer.add(&sample))?;
        Ok(trainer.train())
    }

    /// The row of a value. One that is unlike the samples costs little more than with no dictionary.
    pub fn pack<T: Serialize + ?Sized>(&self, value: &T) -> Result<Vec<u8>> {
        self.packer().pack(value)
    }

    /// The value of a row that was packed with this dictionary, or with none.
    pub fn unpack<T: DeserializeOwned>(&self, row: &[u8]) -> Result<T> {
        self.packer().unpack(row)
    }
}

impl Packer<'_> {
    /// The row of a value.
    pub fn pack<T: Serialize + ?Sized>(&self, value: &T) -> Result<Vec<u8>> {
        self.encode(&flatten(value, self.limits)?)
    }

    /// The value whose row is all of `row`.
    pub fn unpack<T: DeserializeOwned>(&self, row: &[u8]) -> Result<T> {
        self.unpack_seed(core::marker::PhantomData, row)
    }

    /// What `seed` makes of the value whose row is all of `row`.
    pub fn unpack_seed<'de, S: DeserializeSeed<'de>>(
        &self,
        seed: S,
        row: &[u8],
    ) -> Result<S::Value> {
        seed.deserialize(&mut Reader::new(&self.decode(row)?, self.limits))
    }
}

impl Trainer {
    /// Adds a sample of what [`Packer::pack`] will get.
    pub fn add<T: Serialize + ?Sized>(&mut self, sample: &T) -> Result<()> {
        flatten(sample, self.limits).map(|flat| self.add_flat(&flat))
    }
}
