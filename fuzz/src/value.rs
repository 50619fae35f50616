//! A value that takes every way through serde.

use std::collections::BTreeMap;

use arbitrary::Arbitrary;
use serde::{Deserialize, Serialize};
use treerank::Tree;

#[derive(Arbitrary, Debug, PartialEq, Serialize, Deserialize)]
pub enum Value {
    Unit,
    Null(Option<Option<()>>),
    Bool(bool),
    Text(String, char),
    Integers { small: i8, natural: u64, large: u128, signed: i128 },
    Floats(Floats),
    Bytes(std::ffi::CString),
    Maybe(Option<Box<Value>>),
    List(Vec<Value>),
    Map(BTreeMap<Option<i16>, Value>),
    Tree(Tree<Value>),
    Names(Option<Tree<Option<String>>>),
    Nested(Tree<Tree<Vec<u8>>>),
}

/// Floats that are equal only bit for bit.
#[derive(Arbitrary, Debug, Serialize, Deserialize)]
pub struct Floats(f32, f64);

impl PartialEq for Floats {
    fn eq(&self, other: &Self) -> bool {
        (self.0.to_bits(), self.1.to_bits()) == (other.0.to_bits(), other.1.to_bits())
    }
}
