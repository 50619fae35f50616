//! Every kind of value that serde has comes back from a row.

use std::collections::BTreeMap;
use std::fmt::Debug;
use std::net::Ipv4Addr;

use serde::de::{DeserializeOwned, IgnoredAny};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use treerank::pack::{self, Dictionary, Packer};
use treerank::{BinaryTree, ErrorKind, Limit, Limits, OrderedTree, Tree, ValuedBinaryTree};

#[track_caller]
fn check<T: Serialize + DeserializeOwned + PartialEq + Debug>(value: T) {
    assert_eq!(pack::from_slice::<T>(&pack::to_vec(&value).unwrap()).unwrap(), value);
    let dictionary = Dictionary::train([&value; 6]).unwrap();
    assert_eq!(dictionary.unpack::<T>(&dictionary.pack(&value).unwrap()).unwrap(), value);
}

fn convert<T: DeserializeOwned>(value: &impl Serialize) -> treerank::Result<T> {
    pack::from_slice(&pack::to_vec(value)?)
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
enum Expr {
    Nil,
    Not(Box<Expr>),
    Wrapped(Option<()>),
    Empty(),
    Pair(i8, char),
    Nothing {},
    Call { name: String, arguments: Vec<Expr> },
}

fn expressions() -> Vec<Expr> {
    let arguments = vec![Expr::Nil, Expr::Not(Expr::Pair(-128, 'é').into()), Expr::Nothing {}];
    let call = Expr::Call { name: "Nil".into(), arguments };
    vec![call, Expr::Nil, Expr::Empty(), Expr::Wrapped(None), Expr::Wrapped(Some(()))]
}

fn tree<T>(shape: &str, values: impl IntoIterator<Item = T>) -> Tree<T> {
    Tree::new(shape.parse().unwrap(), values.into_iter().collect()).unwrap()
}

#[test]
fn scalars() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Unit;
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Meters(Option<u8>);
    check((true, false, (), Unit, Meters(None), Meters(Some(0)), Some(Meters(None))));
    check((0u8, 255u8, 256u16, u32::MAX, u64::MAX, u128::MAX, u128::from(u64::MAX) + 1));
    check((-1i8, -256i16, -257i32, i64::MIN, i64::MAX, i128::MIN, i128::MAX));
    check(('\0', '\u{10ffff}', String::new(), "\u{80}é\n".to_string(), Ipv4Addr::LOCALHOST));
    check([None, Some(None), Some(Some(None)), Some(Some(Some(())))]);
    check(std::ffi::CString::new([0xff, 0xc0, 1]).unwrap());
}

#[test]
fn floats_come_back_bit_for_bit() {
    let odd_nan = f64::from_bits(0x7ff0_0000_dead_beef);
    let wide = [0.0, -0.0, 0.1, 1e300, 5e-324, 1.0 / 3.0, f64::MAX, f64::NEG_INFINITY, odd_nan];
    let back: [f64; 9] = convert(&wide).unwrap();
    assert_eq!(back.map(f64::to_bits), wide.map(f64::to_bits));
    let signalling = f32::from_bits(0x7f80_0001);
    let narrow = [0.1, -0.0, 7.038531e-26, 1e-45, f32::MAX, f32::INFINITY, signalling];
    let back: [f32; 7] = convert(&narrow).unwrap();
    assert_eq!(back.map(f32::to_bits), narrow.map(f32::to_bits));
}

#[test]
fn enums_maps_and_json() {
    check(expressions());
    check(BTreeMap::from([((1, None), vec![]), ((-2, Some("k".to_string())), expressions())]));
    check(json!({"z": [1, -2, 2.5, 1.0, null, {}, [], "", u64::MAX], "a": {"b": true}}));
    let as_json: Value = convert(&expressions()[..3].to_vec()).unwrap();
    assert_eq!(as_json, serde_json::to_value(&expressions()[..3]).unwrap());
    assert_eq!(convert::<Vec<Expr>>(&as_json).unwrap(), expressions()[..3]);
}

#[test]
fn the_attributes_that_need_a_format_to_describe_itself() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    #[serde(untagged)]
    enum Any {
        Number(i64),
        Real(f64),
        Address(Ipv4Addr),
        Expr(Expr),
        Tree(Tree<u8>),
        Shape(BinaryTree),
    }
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    #[serde(tag = "type")]
    enum Tagged {
        Leaf,
        Node { any: Any },
    }
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    #[serde(tag = "t", content = "c")]
    enum Adjacent {
        Leaf,
        Node(u8, u8),
    }
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Row {
        #[serde(default, skip_serializing_if = "Option::is_none")]
        note: Option<String>,
        #[serde(flatten)]
        tagged: Tagged,
        adjacent: [Adjacent; 2],
    }
    let shape = Any::Shape("(,);".parse().unwrap());
    let scalars = [Any::Number(-3), Any::Real(3.0), Any::Address(Ipv4Addr::BROADCAST), shape];
    let nested = [Any::Expr(expressions().remove(0)), Any::Tree(tree("(,);", [1, 2, 3]))];
    for any in scalars.into_iter().chain(nested) {
        let adjacent = [Adjacent::Leaf, Adjacent::Node(1, 2)];
        check(Row { note: None, tagged: Tagged::Node { any }, adjacent });
    }
    check(Tagged::Leaf);
}

#[test]
fn fields_may_come_go_and_move() {
    #[derive(Serialize)]
    struct Old {
        id: u16,
        gone: (Vec<Expr>, Tree<Expr>),
        name: &'static str,
    }
    #[derive(Debug, PartialEq, Deserialize)]
    struct New {
        name: Option<String>,
        #[serde(default)]
        tags: Vec<String>,
        id: i64,
    }
    let old = Old { id: 7, gone: (expressions(), tree("((,),);", expressions())), name: "ash" };
    assert_eq!(
        convert::<New>(&old).unwrap(),
        New { name: Some("ash".into()), tags: vec![], id: 7 }
    );
}

#[test]
fn trees_of_any_values() {
    check(tree(";", ["alone".to_string()]));
    check(tree("((,),);", expressions()));
    check(tree("((,),);", [None, Some(None), Some(Some(1)), None, Some(None)]));
    check(tree("((,),);", [vec![], vec![1], vec![2, 3], vec![], vec![4]]));
    check(tree("(,);", [tree("(,);", [1, 2, 3]), tree(";", [4]), tree("();", [5, 6])]));
    check(Some(tree("(,);", [None, Some(1.5), None])));
    check(vec![tree("();", [(), ()]), tree(";", [()])]);
    check("((,),(,,));".parse::<OrderedTree>().unwrap());
    check(ValuedBinaryTree::new("((,),);".parse().unwrap(), vec![1u8, 2]).unwrap());
}

#[test]
fn another_type_is_an_error_that_says_so() {
    let error = convert::<Vec<u8>>(&[1, 300]).unwrap_err();
    assert!(matches!(error.kind(), ErrorKind::Value { .. }) && error.to_string().contains("300"));
    assert!(convert::<(u8, u8)>(&[1, 2, 3]).is_err());
    assert!(convert::<String>(&tree("(,);", ["a", "b", "c"])).is_err());
    let bytes = Packer::new().pack_tree(&tree("(,);", [[0x80]; 3])).unwrap();
    assert!(matches!(
        pack::from_slice::<Value>(&bytes).unwrap_err().kind(),
        ErrorKind::Value { .. }
    ));
}

#[test]
fn nesting_has_a_limit() {
    let is_too_deep = |error: treerank::Error| {
        matches!(error.kind(), ErrorKind::LimitExceeded { limit: Limit::Depth, .. })
    };
    let nested = |levels| (0..levels).fold(json!(1), |inner, _| Value::Array(vec![inner]));
    assert_eq!(convert::<Value>(&nested(256)).unwrap(), nested(256));
    assert!(is_too_deep(pack::to_vec(&nested(257)).unwrap_err()));
    let generous = Packer::new().with_limits(Limits::new().with(Limit::Depth, 300));
    let row = generous.pack(&nested(300)).unwrap();
    assert!(is_too_deep(pack::from_slice::<Value>(&row).unwrap_err()));
    assert_eq!(generous.unpack::<Value>(&row).unwrap(), nested(300));

    // This type recurses without reading anything.
    #[derive(Debug, Deserialize)]
    struct Endless(#[allow(dead_code)] Option<Box<Endless>>);
    assert!(is_too_deep(convert::<Endless>(&1).unwrap_err()));
}

#[test]
fn an_exact_number_keeps_its_digits() {
    struct Exact(&'static str);
    impl Serialize for Exact {
        fn serialize<S: serde::Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
            out.serialize_newtype_struct(pack::EXACT_NUMBER, self.0)
        }
    }
    assert_eq!(pack::to_vec(&Exact("-12")).unwrap(), pack::to_vec(&-12).unwrap());
    assert_eq!(pack::to_vec(&Exact("0.25")).unwrap(), pack::to_vec(&0.25).unwrap());
    assert_eq!(convert::<f64>(&Exact("0.10000000000000000000001")).unwrap(), 0.1);
    for wrong in ["", "01", "1.", "+1", "1e", "NaN"] {
        assert!(pack::to_vec(&Exact(wrong)).is_err(), "{wrong}");
    }
}

fn from_json<T: DeserializeOwned>(text: &str) -> treerank::Result<T> {
    pack::from_slice(&Packer::new().pack_json(text)?)
}

#[test]
fn numbers_and_keys_read_as_serde_json_reads_their_text() {
    fn agree<T: DeserializeOwned + PartialEq + Debug>(text: &str) {
        assert_eq!(from_json::<T>(text).ok(), serde_json::from_str::<T>(text).ok(), "{text}");
    }
    for text in
        ["1e400", "-1e400", "18446744073709551616", "-9223372036854775809", "1.50", "1e-400"]
    {
        agree::<Value>(&format!("[1,{text}]"));
        agree::<f64>(text);
        agree::<(i128, Value)>(&format!("[18446744073709551617,{text}]"));
    }
    for text in
        [r#"{"1":2,"-3":4}"#, r#"{"01":2}"#, r#"{"1.0":2}"#, r#"{"true":2}"#, r#"{"300":1}"#]
    {
        agree::<BTreeMap<i8, u8>>(text);
        agree::<BTreeMap<bool, u8>>(text);
        agree::<BTreeMap<String, u8>>(text);
    }
    agree::<Vec<u8>>(r#"["1"]"#);
    let keyed = (BTreeMap::from([(1, 2), (-3, 4)]), BTreeMap::from([(true, 1)]));
    assert_eq!(convert::<Value>(&keyed).unwrap(), serde_json::to_value(&keyed).unwrap());
}

#[test]
fn the_private_structs_of_serde_json_are_no_keys() {
    struct Token(&'static str, &'static str);
    impl Serialize for Token {
        fn serialize<S: serde::Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
            let mut fields = out.serialize_struct(self.0, 1)?;
            serde::ser::SerializeStruct::serialize_field(&mut fields, self.0, self.1)?;
            serde::ser::SerializeStruct::end(fields)
        }
    }
    let (number, raw) = ("$serde_json::private::Number", "$serde_json::private::RawValue");
    let row = pack::to_vec(&(Token(number, "1.50"), Token(raw, "{\"a\": [7]}"))).unwrap();
    assert_eq!(Packer::new().unpack_json(&row).unwrap(), r#"[1.50,{"a":[7]}]"#);
    assert!(
        pack::to_vec(&Token(number, "seven")).is_err() && pack::to_vec(&Token(raw, "[")).is_err()
    );
}

#[test]
fn a_tree_in_an_internally_tagged_enum_comes_back() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    #[serde(tag = "kind")]
    enum Tagged {
        Names(Tree<String>),
    }
    check(Tagged::Names(tree("(,());", ["r", "a", "b", "c"].map(String::from))));
}

#[test]
fn an_error_names_the_path_to_its_value() {
    let text = r#"{"k/1":[{"Call":{"name":"f","arguments":["Nil",{"Pair":[1,2]}]}}]}"#;
    let error = from_json::<BTreeMap<String, Vec<Expr>>>(text).unwrap_err();
    assert_eq!(error.name(), Some("/k~11/0/Call/arguments/1/Pair/1"));
    let before_time = std::time::UNIX_EPOCH - std::time::Duration::from_secs(1);
    let error = pack::to_vec(&BTreeMap::from([(7, [None, Some(before_time)])])).unwrap_err();
    assert_eq!(error.name(), Some("/7/1"));
}

#[test]
fn a_serializer_that_misbehaves_gets_no_row() {
    use serde::ser::{SerializeMap, SerializeSeq, SerializeStruct};
    struct Misbehaving(u8);
    impl Serialize for Misbehaving {
        fn serialize<S: serde::Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
            match self.0 {
                0 => out.serialize_struct("$serde_json::private::Number", 1)?.end(),
                1 => out
                    .serialize_map(None)
                    .and_then(|mut map| map.serialize_key("k").and_then(|()| map.end())),
                _ => {
                    let mut list = out.serialize_seq(None)?;
                    _ = list.serialize_element(&(1, Misbehaving(0)));
                    list.end()
                }
            }
        }
    }
    assert!((0..3).all(|way| pack::to_vec(&Misbehaving(way)).is_err()));
}

#[test]
fn a_flat_value_is_held_to_the_limits_of_its_packer() {
    let flat = pack::Flat::from_value(&[[[1]]], Limits::new()).unwrap();
    let under = |limit, most| {
        Packer::new().with_limits(Limits::new().with(limit, most)).pack_flat(&flat).is_ok()
    };
    assert!(
        under(Limit::Depth, 3)
            && !under(Limit::Depth, 2)
            && under(Limit::Nodes, 4)
            && !under(Limit::Nodes, 3)
    );
}

#[test]
fn the_values_of_a_tree_can_be_passed_over() {
    let value = (tree("((,),);", [json!(1), json!([2]), json!("c"), json!({}), json!(5)]), 7);
    let (ignored, after): (Tree<IgnoredAny>, u8) = convert(&value).unwrap();
    assert_eq!((ignored.shape(), after), (value.0.shape(), 7));

    #[derive(Debug, PartialEq, Deserialize)]
    struct EveryOther {
        values: (IgnoredAny, Value, IgnoredAny, Value, IgnoredAny),
    }
    let values = convert::<EveryOther>(&value.0).unwrap().values;
    assert_eq!((values.1, values.3), (json!([2]), json!({})));
}
