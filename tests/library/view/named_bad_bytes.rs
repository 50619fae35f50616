//! Named views that are cut short, flipped, or overwritten.

use rand::RngExt;
use treerank::view::{NamedView, View};

use super::named::Plain;
use super::shapes;
use crate::support::{assert_fails, rng};

#[path = "any_named_query.rs"]
mod any_named_query;

#[test]
fn a_named_view_of_another_length_or_kind_does_not_open() {
    let bytes = Plain::random(&shapes(30)[5], 2).encode();
    assert_fails!(NamedView::open(&[]), NotAView);
    for cut in 1..bytes.len() {
        assert_fails!(NamedView::open(&bytes[..cut]), Truncated { .. });
    }
    assert_fails!(NamedView::open(&[&bytes[..], &[0]].concat()), Damaged { .. });
    assert_eq!(assert_fails!(View::open(&bytes), NotAView).name(), Some("it is a named view"));
    let plain = View::encode(&shapes(30)[5]).unwrap();
    assert_eq!(assert_fails!(NamedView::open(&plain), NotAView).name(), Some("it is a plain view"));
}

#[test]
fn every_flipped_bit_is_found_and_harms_no_query() {
    for bytes in
        [Plain::random(&shapes(12)[5], 2).encode(), Plain::random(&shapes(66)[0], 1).encode()]
    {
        for bit in 0..8 * bytes.len() {
            let mut bytes = bytes.clone();
            bytes[bit / 8] ^= 1 << (bit % 8);
            if let Ok(view) = NamedView::open(&bytes) {
                assert_fails!(view.verify_checksum(), Damaged { .. });
                assert_fails!(view.verify(), Damaged { .. });
                any_named_query::check(&bytes);
            }
        }
    }
}

#[test]
fn noise_harms_no_query() {
    const HEADER_LEN: usize = 74;
    let mut rng = rng(1);
    for sound in shapes(700).iter().map(|shape| Plain::random(shape, 2).encode()) {
        for _ in 0..30 {
            let mut bytes = sound.clone();
            let start = HEADER_LEN
                + (rng.random_range(0..bytes.len() - HEADER_LEN) >> rng.random_range(0..6));
            let fill = [Some(0), Some(0xff), None][rng.random_range(0..3)];
            let part = bytes[start..].iter_mut().take(1 << rng.random_range(0..12));
            part.for_each(|byte| *byte = fill.unwrap_or_else(|| rng.random()));
            any_named_query::check(&bytes);
        }
    }
}

#[test]
fn nodes_of_another_tree_harm_no_query() {
    let [small, large] = [5, 700].map(|n| Plain::random(&shapes(n)[2], 3).encode());
    let [small, large] = [&small, &large].map(|bytes| NamedView::open(bytes).unwrap());
    for (view, other) in [(small, large), (large, small)] {
        for node in (0..700).step_by(3).filter_map(|index| other.node(index)) {
            assert!(node.index() < view.node_count() || view.name(node).is_empty());
            _ = (view.length(node), view.lineage(node), view.subtree(node));
            _ = (view.distance(node, view.root()), view.induced([node, view.root()]));
        }
    }
}
