//! Both decoders on named views.

use rand::RngExt;
use treerank::view::NamedView;

use crate::lines::{Golden, MAX_NODES, examples, fields, reason};
use crate::support::rng;
use crate::{plain, reseal, results};

#[test]
fn the_examples_and_golden_vectors_of_named_views() {
    let golden = Golden("named-view");
    for line in examples("named-views").into_iter().chain(golden.vectors("vectors.txt")) {
        let [view, _] = fields(&line);
        let view = golden.bytes(view);
        golden.expect(
            &line,
            [results::named_view(&view).map_err(reason), plain::named_view(&view, MAX_NODES)],
        );
    }
}

#[test]
fn each_name_of_a_golden_view_leads_to_its_node() {
    let golden = Golden("named-view");
    for line in golden.vectors("vectors.txt").iter().filter(|line| !line.contains('!')) {
        let bytes = golden.bytes(fields::<2>(line)[0]);
        let view = NamedView::open(&bytes).unwrap();
        for (index, name) in view.to_tree().unwrap().iter().enumerate() {
            let is_found = view.nodes_named(name).any(|node| node.index() == index);
            assert_eq!(is_found, !name.is_empty(), "{line}: {index}");
        }
    }
}

/// A tree of names and lengths that may be missing. Each inner node has `leaves` leaves and then
/// the next, so the tree has stations from a `depth` of 64 on.
fn comb(depth: usize, leaves: usize, rng: &mut impl RngExt) -> String {
    let mut own_text = || {
        let number = rng.random_range(0..300);
        let names = [String::new(), "ash".into(), format!("Quercus{number}"), format!("{number}")];
        let lengths = [
            String::new(),
            format!(":0.{number}"),
            format!(":-{number}.5"),
            format!(":1e-{number}"),
        ];
        format!("{}{}", names[rng.random_range(0..4)], lengths[rng.random_range(0..4)])
    };
    let mut text = String::new();
    for _ in 0..depth {
        text.push('(');
        text.extend((0..leaves).map(|_| own_text() + ","));
    }
    text += &own_text();
    text.extend((0..depth).map(|_| format!("){}", own_text())));
    text
}

#[test]
fn the_decoders_agree_on_new_named_views_and_their_neighbours() {
    let mut rng = rng(1);
    for (depth, leaves) in [(0, 0), (1, 2), (1, 300), (5, 3), (62, 0), (63, 0), (64, 1), (130, 0)] {
        let text = format!("({},{});", comb(depth, leaves, &mut rng), comb(depth, 0, &mut rng));
        let view = NamedView::encode(&text.parse().unwrap()).unwrap();
        assert_eq!(plain::named_view(&view, MAX_NODES), Ok(text));
        for _ in 0..100 {
            let (mut changed, bit) = (view.clone(), rng.random_range(0..8 * view.len()));
            changed[bit / 8] ^= 1 << (bit % 8);
            reseal::last_checksum(&mut changed);
            let own = results::named_view(&changed).map_err(reason);
            assert_eq!(own, plain::named_view(&changed, MAX_NODES), "{depth}: bit {bit}");
        }
    }
}
