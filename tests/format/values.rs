//! The values whose rows are in `tests/golden/pack`. They must never change.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use treerank::{Tree, TreeBuilder};

pub const NEWICK: &str = "[&R] ((ash:1.5,'b_c'[&rate=2]:1e-3)90:2,[note]('it''s',)):0;";

#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub enum Value {
    Unit,
    Bool(bool),
    Text(String, char),
    Integers { small: u8, negative: i32, large: u128, least: i128 },
    Floats(f32, f32, f64, f64, f64),
    Options(Vec<Option<Option<()>>>),
    Bytes(std::ffi::CString),
    Map(BTreeMap<i8, Value>),
    Tree(Tree<Vec<u8>>),
}

pub fn every_kind() -> Vec<Value> {
    let mut tree = TreeBuilder::new();
    tree.open(vec![1, 2]).leaf(vec![]).open(vec![]).leaf(vec![3]).close().close();
    vec![
        Value::Unit,
        Value::Bool(true),
        Value::Text("żółw".into(), 'é'),
        Value::Integers { small: 0, negative: -257, large: u128::MAX, least: i128::MIN },
        Value::Floats(0.25, 1.0 / 3.0, -1.5e300, 1.0 / 3.0, f64::INFINITY),
        Value::Options(vec![None, Some(None), Some(Some(()))]),
        Value::Bytes(c"\x01\xff".into()),
        Value::Map([(-1, Value::Unit), (7, Value::Map(BTreeMap::new()))].into()),
        Value::Tree(tree.finish().unwrap()),
    ]
}
