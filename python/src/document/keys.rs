//! The `str`s of recent keys. Documents share most of theirs, and one that is kept needs no allocation
//! and no new hash.

use std::hash::BuildHasher;

use foldhash::fast::FixedState;
use pyo3::prelude::*;
use pyo3::types::PyString;

const SLOTS: usize = 1 << 10;
const LONGEST_KEY: usize = 64;

#[derive(Default)]
struct Slot {
    text: String,
    object: Option<Py<PyString>>,
}

/// Each key has one slot, which it takes from any other.
#[derive(Default)]
pub struct KeyCache(Vec<Slot>);

impl KeyCache {
    #[inline]
    pub fn get<'py>(&mut self, py: Python<'py>, key: &str) -> Bound<'py, PyString> {
        if key.len() > LONGEST_KEY {
            return PyString::new(py, key);
        } else if self.0.is_empty() {
            self.0.resize_with(SLOTS, Slot::default);
        }
        let slot = &mut self.0[FixedState::default().hash_one(key) as usize % SLOTS];
        match &slot.object {
            Some(object) if slot.text == key => object.bind(py).clone(),
            _ => {
                let object = PyString::new(py, key);
                key.clone_into(&mut slot.text);
                slot.object = Some(object.clone().unbind());
                object
            }
        }
    }
}
