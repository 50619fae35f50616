//! Packing and unpacking against serde and zstd, each with its dictionary prepared.

use std::path::PathBuf;

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;
use treerank::pack::Dictionary;

use crate::labeled::{self, Preorder, Rows, ZSTD_DICTIONARIES, halves};
use crate::race::{all, each, race, report};

/// Room for any one row's serialized bytes.
const BUFFER_LEN: usize = 1 << 22;

/// `ours` and `theirs` are the same values, each in the type that suits its side.
fn compare<T: Serialize + DeserializeOwned, P>(
    name: &str,
    ours: &[T],
    theirs: &[P],
    serialize: impl Fn(&P) -> Vec<u8>,
    deserialize: impl Fn(&[u8]) -> P,
) {
    let ((samples, values), (their_samples, their_values)) = (halves(ours), halves(theirs));
    let dictionary = Dictionary::train(samples).unwrap();
    let their_samples = all(their_samples, &serialize);
    let [(mut high, mut reader), (mut low, _)] =
        [19, 3].map(|level| labeled::zstd(&their_samples, ZSTD_DICTIONARIES[1], level));

    let [pack, level_19, level_3] = race([
        &mut each(values, |value| dictionary.pack(value).unwrap()),
        &mut each(their_values, |value| high.compress(&serialize(value)).unwrap()),
        &mut each(their_values, |value| low.compress(&serialize(value)).unwrap()),
    ]);
    report(&format!("pack-{name}-zstd-19"), pack, level_19, values.len(), 0.2);
    report(&format!("pack-{name}-zstd-3"), pack, level_3, values.len(), f64::INFINITY);

    let rows = all(values, |value| dictionary.pack(value).unwrap());
    let frames = all(their_values, |value| high.compress(&serialize(value)).unwrap());
    let mut buffer = Vec::with_capacity(BUFFER_LEN);
    let [unpack, peer] = race([
        &mut each(&rows, |row| dictionary.unpack::<T>(row).unwrap()),
        &mut each(&frames, |frame| {
            reader.decompress_to_buffer(frame, &mut buffer).unwrap();
            deserialize(&buffer)
        }),
    ]);
    report(&format!("unpack-{name}"), unpack, peer, values.len(), 3.0);
}

pub fn rows(folders: &[PathBuf]) {
    for set in labeled::sets(folders) {
        match &set.rows {
            Rows::Trees(trees) => compare(
                &set.name,
                trees,
                &all(trees, labeled::preorder),
                |nodes| postcard::to_allocvec(nodes).unwrap(),
                |bytes| postcard::from_bytes::<Preorder>(bytes).unwrap(),
            ),
            Rows::Documents(documents) => compare(
                &set.name,
                documents,
                documents,
                |document| serde_json::to_vec(document).unwrap(),
                |bytes| serde_json::from_slice::<Value>(bytes).unwrap(),
            ),
        }
    }
}
