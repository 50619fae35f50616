//! A packer that owns its dictionary, so that a worker can keep it.

use treerank::Limits;
use treerank::pack::{Dictionary, Packer};

#[derive(Clone)]
pub struct Codec {
    pub dictionary: Dictionary,
    pub limits: Limits,
    pub bare: bool,
    pub best: bool,
}

impl Codec {
    pub fn packer(&self) -> Packer<'_> {
        self.dictionary.packer().with_limits(self.limits).with_bare(self.bare).with_best(self.best)
    }
}
