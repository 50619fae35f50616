//! The peer of rows and pages: zstd with a dictionary, at its best.

#![allow(dead_code, reason = "each benchmark uses a part")]

use std::collections::HashSet;

use zstd::bulk::{Compressor, Decompressor};
use zstd::zstd_safe::CParameter;

/// zstd's usual size of a dictionary, and ours.
const DICTIONARY_LEN: usize = 110 << 10;
const SMALL_DICTIONARY_LEN: usize = 16 << 10;
/// The bytes that begin every frame, and that a store could leave out.
const MAGIC_LEN: usize = 4;
/// More than this changed no dictionary of eight real sets.
const TIMES_TESTED: usize = 4;

/// zstd's trainer learns from the first three quarters of its list, and takes the settings under which the
/// last quarter and the dictionary are smallest together. On few samples that favors a small, weak
/// dictionary, though its size is not counted here. So the last quarter has all samples several times,
/// and the rest has them once, filled up with empty ones.
fn trained_to(samples: &[impl AsRef<[u8]>], len: usize) -> Vec<u8> {
    let samples: Vec<_> = samples.iter().map(AsRef::as_ref).collect();
    let tested = samples.repeat(TIMES_TESTED);
    let mut all = samples;
    all.resize(3 * tested.len(), &[]);
    all.extend(tested);
    zstd::dict::from_samples(&all, len).unwrap()
}

/// A dictionary of the usual size.
pub fn trained(samples: &[impl AsRef<[u8]>]) -> Vec<u8> {
    trained_to(samples, DICTIONARY_LEN)
}

/// A prepared dictionary, for frames with no size and no dictionary id.
pub fn prepared(dictionary: &[u8], level: i32) -> (Compressor<'static>, Decompressor<'static>) {
    let mut compressor = Compressor::with_dictionary(level, dictionary).unwrap();
    compressor.set_parameter(CParameter::ContentSizeFlag(false)).unwrap();
    compressor.set_parameter(CParameter::DictIdFlag(false)).unwrap();
    (compressor, Decompressor::with_dictionary(dictionary).unwrap())
}

/// zstd at level 19, with each of three dictionaries: a large and a small one from its trainer, and the
/// last distinct samples themselves, which is better where rows come again whole.
pub struct Best(Vec<Compressor<'static>>);

impl Best {
    pub fn new(samples: &[impl AsRef<[u8]>]) -> Self {
        let mut seen = HashSet::new();
        let distinct = samples.iter().map(AsRef::as_ref).filter(|&sample| seen.insert(sample));
        let mut last = distinct.collect::<Vec<_>>().concat();
        last.drain(..last.len().saturating_sub(DICTIONARY_LEN));
        let small = trained_to(samples, SMALL_DICTIONARY_LEN);
        Self([trained(samples), small, last].map(|dictionary| prepared(&dictionary, 19).0).into())
    }

    /// The bytes of a frame for each input, less the magic numbers, with the dictionary that suits them.
    pub fn bytes(&mut self, inputs: &[impl AsRef<[u8]>]) -> usize {
        let total = |zstd: &mut Compressor<'_>| {
            inputs
                .iter()
                .map(|input| zstd.compress(input.as_ref()).unwrap().len() - MAGIC_LEN)
                .sum()
        };
        self.0.iter_mut().map(total).min().unwrap()
    }
}
