//! Both decoders on topology keys and on views.

use rand::RngExt;
use treerank::topology::Taxa;
use treerank::view::View;
use treerank::{Family, Ordered, Tree};

use crate::lines::{Golden, MAX_NODES, examples, fields, reason};
use crate::support::{project, rng};
use crate::{plain, results};

fn numbered_taxa() -> Taxa {
    Taxa::from_names((0..100_000).map(|taxon| taxon.to_string())).unwrap()
}

#[test]
fn the_examples_and_golden_vectors_of_keys() {
    let (golden, taxa) = (Golden("topology"), numbered_taxa());
    for line in examples("keys").into_iter().chain(golden.vectors("vectors.txt")) {
        let [_, _, key, _] = fields(&line);
        let key = golden.bytes(key);
        let own = results::topology(&taxa, &key).map_err(reason);
        golden.expect(&line, [own, plain::topology(&key, MAX_NODES)]);
    }
}

#[test]
fn the_decoders_agree_on_every_key_of_two_bytes() {
    let taxa = numbered_taxa();
    for key in (0..=u16::MAX).map(u16::to_be_bytes) {
        assert_eq!(results::topology(&taxa, &key).ok(), plain::topology(&key, MAX_NODES).ok());
    }
}

#[test]
fn the_examples_of_views() {
    let golden = Golden("view");
    for line in examples("views") {
        let [view, _] = fields(&line);
        let view = golden.bytes(view);
        golden.expect(&line, [results::view(&view).map_err(reason), plain::view(&view, MAX_NODES)]);
    }
}

#[test]
fn the_decoders_agree_on_the_golden_views() {
    for folder in ["pass", "fail"] {
        for file in project("tests/golden/view").join(folder).read_dir().unwrap() {
            let path = file.unwrap().path();
            let bytes = std::fs::read(&path).unwrap();
            let own = results::view(&bytes).map_err(reason);
            assert!(own == plain::view(&bytes, MAX_NODES), "{}", path.display());
        }
    }
}

#[test]
fn the_plain_decoder_reads_new_views() {
    let mut rng = rng(1);
    for n in [1, 2, 31, 32, 33, 256, 257, 2048, 2049, 20_000] {
        let shape = Ordered.random(n, &mut rng).unwrap();
        let labels = (0..n).map(|_| rng.random_range(0..n).to_string()).collect();
        let labeled = View::encode_labeled(&Tree::new(shape.clone(), labels).unwrap());
        for bytes in [View::encode(&shape).unwrap(), labeled.unwrap()] {
            assert!(plain::view(&bytes, MAX_NODES) == Ok(results::view(&bytes).unwrap()), "{n}");
        }
    }
}
