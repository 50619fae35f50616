//! §15, "The parts": `list(k, w)`.

use super::super::Refusal;
use super::super::notation::{require, take};
use super::super::views::column;

pub struct List<'a> {
    bytes: &'a [u8],
    k: u64,
    w: u64,
}

impl<'a> List<'a> {
    pub fn take(input: &mut &'a [u8], k: u64, w: u64) -> Result<Self, Refusal> {
        Ok(List { bytes: take(input, (k * w).div_ceil(8))?, k, w })
    }

    /// The items, if the bits that are left over are 0.
    pub fn items(&self) -> Option<impl Iterator<Item = u64>> {
        column(self.bytes, self.k, self.w)
    }

    /// Fails unless the list has just these items.
    pub fn holds(&self, items: impl IntoIterator<Item = u64>) -> Option<()> {
        require(self.items()?.eq(items))
    }
}
