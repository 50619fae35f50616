//! Packed rows: labeled trees, dictionaries, and sizes.

mod bad_bytes;
mod documents;
mod pages;
#[path = "../../benches/support/peer.rs"]
mod peer;
mod values;

use std::ops::ControlFlow;

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use treerank::pack::{self, Dictionary, Packer, Trainer};
use treerank::{Family, NewickReader, NewickTree, Ordered, Tree, TreeBuilder};

use crate::support::project;

/// Real syntax trees, with the kind of each node as its label.
fn syntax_trees(count: usize) -> Vec<Tree<String>> {
    let text = std::fs::read(project("benches/data/labeled/python-kinds.nwk")).unwrap();
    let labeled = |tree: NewickTree| tree.nodes().map(|node| node.name.into_owned());
    NewickReader::new(&text[..]).take(count).map(|tree| labeled(tree.unwrap())).collect()
}

/// A tree whose labels are of every kind: empty, frequent, numbers, and long runs of any bytes.
fn byte_tree(rng: &mut ChaCha8Rng) -> Tree<Vec<u8>> {
    let shape = Ordered.random(rng.random_range(1..60), rng).unwrap();
    let label = |_| match rng.random_range(0..5) {
        0 => vec![],
        1 => vec![rng.random_range(b'a'..b'e'); 3],
        2 => rng.random_range(0..400u32).to_string().into(),
        3 => (0..rng.random_range(1..20)).map(|_| rng.random_range(0xfc..=0xff)).collect(),
        _ => (0..rng.random_range(1..40)).map(|_| rng.random()).collect(),
    };
    let labels = (0..shape.node_count()).map(label).collect();
    Tree::new(shape, labels).unwrap()
}

fn trained_on(samples: &[Tree<impl AsRef<[u8]>>], trainer: Trainer) -> Dictionary {
    let mut trainer = trainer;
    samples.iter().for_each(|sample| trainer.add_tree(sample).unwrap());
    trainer.train()
}

#[test]
fn any_labels_come_back_under_any_dictionary() {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    let trees: Vec<_> = (0..260).map(|_| byte_tree(&mut rng)).collect();
    let dictionaries = [0, 1, 5, 200].map(|count| trained_on(&trees[..count], Trainer::new()));
    let packers = dictionaries.iter().map(Dictionary::packer).chain([Packer::new()]);
    for packer in packers.flat_map(|packer| [packer, packer.with_bare(true)]) {
        for tree in trees.iter().step_by(7) {
            assert_eq!(&packer.unpack_tree(&packer.pack_tree(tree).unwrap()).unwrap(), tree);
        }
    }
}

#[test]
fn real_rows_take_less_than_zstd_at_its_best() {
    let text =
        std::fs::read_to_string(project("benches/data/documents/aws-api-shapes.jsonl")).unwrap();
    let lines: Vec<_> = text.lines().take(700).map(String::from).collect();
    let (samples, rows) = lines.split_at(600);
    let dictionary = documents::trained_on(samples);
    let packer = dictionary.packer().with_bare(true);
    let ours: usize = rows.iter().map(|row| packer.pack_json(row).unwrap().len()).sum();
    let theirs = peer::Best::new(samples).bytes(rows);
    assert!(5 * ours < 4 * theirs, "{ours} against {theirs}");
}

#[test]
fn training_repeats_itself_and_keeps_to_its_size() {
    let trees = syntax_trees(150);
    let dictionary = Dictionary::train(&trees).unwrap();
    assert_eq!(Dictionary::train(&trees).unwrap().to_bytes(), dictionary.to_bytes());
    assert_eq!(Dictionary::from_bytes(&dictionary.to_bytes()).unwrap(), dictionary);
    for most in [0, 32, 100, 1000] {
        let small = trained_on(&trees, Trainer::new().with_max_bytes(most));
        assert!(small.to_bytes().len() <= most.max(32));
        assert_eq!(
            small.unpack::<Tree<String>>(&small.pack(&trees[0]).unwrap()).unwrap(),
            trees[0]
        );
    }
}

#[test]
fn progress_rises_to_one_and_can_stop_the_training() {
    let mut trainer = Trainer::new();
    syntax_trees(50).iter().for_each(|tree| trainer.add(tree).unwrap());
    let mut shares = Vec::new();
    let note = |share| {
        shares.push(share);
        ControlFlow::Continue(())
    };
    assert_eq!(trainer.train_with_progress(note), Some(trainer.train()));
    assert!(shares.is_sorted() && shares.last() == Some(&1.0));
    assert_eq!(trainer.train_with_progress(|_| ControlFlow::Break(())), None);
}

#[test]
fn at_best_a_row_unlike_the_samples_costs_little_more_than_with_no_dictionary() {
    let dictionary = Dictionary::train(syntax_trees(200)).unwrap();
    let foreign: Vec<String> = (0..300).map(|number| format!("part-{}.png", number * 7)).collect();
    let (with, without) = (
        dictionary.packer().with_best(true).pack(&foreign).unwrap(),
        pack::to_vec(&foreign).unwrap(),
    );
    assert!(with.len() <= without.len() + 4, "{} against {}", with.len(), without.len());
    assert_eq!(dictionary.unpack::<Vec<String>>(&with).unwrap(), foreign);
    assert_eq!(dictionary.unpack::<Vec<String>>(&without).unwrap(), foreign);
}

#[test]
fn random_numbers_take_little_more_than_their_bytes() {
    fn check<T: serde::Serialize>(mut next: impl FnMut() -> T) {
        let rows: Vec<Vec<T>> = (0..41).map(|_| (0..200).map(|_| next()).collect()).collect();
        let dictionary = Dictionary::train(&rows[1..]).unwrap();
        for row in [dictionary.pack(&rows[0]), pack::to_vec(&rows[0])] {
            assert!(row.unwrap().len() <= 200 * 8 * 11 / 10);
        }
    }
    let mut rng = ChaCha8Rng::seed_from_u64(2);
    check(|| rng.random::<u64>());
    check(|| rng.random::<f64>());
    check(|| f64::from_bits(rng.random()));
}

#[test]
fn a_tree_of_any_depth_packs() {
    let mut path = TreeBuilder::new();
    (0..40_000).for_each(|level| _ = path.open(((level % 3) as u8, "x".to_string())));
    (0..40_000).for_each(|_| _ = path.close());
    let path = path.finish().unwrap();
    assert!(pack::from_slice::<Tree<(u8, String)>>(&pack::to_vec(&path).unwrap()).unwrap() == path);
}

#[test]
fn newick_keeps_all_its_text() {
    for text in [
        ";",
        "a;",
        "'a b':1[x];",
        "(,(,));",
        "[&R] ((a:0.10,'b_c':1e-3:90[&rate=2,set={x,y}])0.95:2,[first](c , 'it''s')'':,d[late]e)root;",
        "('a',\"b\",'(',été:1)[&&NHX:S=x];",
    ] {
        let row = Packer::new().pack_newick(&text.parse().unwrap()).unwrap();
        assert_eq!(Packer::new().unpack_newick(&row).unwrap().to_string(), text);
    }
}

#[test]
fn plain_names_are_one_row_as_newick_as_bytes_and_through_serde() {
    let newick: NewickTree = "((ash,'wych elm')x,oak);".parse().unwrap();
    let names = newick.nodes().map(|node| node.name.into_owned());
    let row = Packer::new().pack_newick(&newick).unwrap();
    assert_eq!(Packer::new().pack_tree(&names).unwrap(), row);
    assert_eq!(pack::to_vec(&names).unwrap(), row);
}

#[test]
fn a_dictionary_serves_all_threads() {
    let trees = syntax_trees(20);
    let dictionary = Dictionary::train(&trees).unwrap();
    let expected = dictionary.pack(&trees[3]).unwrap();
    let row = std::thread::scope(|scope| scope.spawn(|| dictionary.pack(&trees[3])).join());
    assert_eq!(row.unwrap().unwrap(), expected);
}

#[test]
fn at_best_a_dictionary_of_few_samples_costs_little_more_than_none() {
    let prose = "the wren sings in the ash, and the owl sleeps in the oak by the river";
    let values = [prose.to_owned(), "ab".repeat(5000), prose.repeat(40)];
    let noise = |seed| {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        (0..3000).map(|_| rng.random_range('!'..='~')).collect::<String>()
    };
    let noisy: Vec<_> = (0..20).map(noise).collect();
    for (samples, values) in
        [(&values[..1], &values[..]), (&values[1..2], &values), (&noisy, &values[1..])]
    {
        let dictionary = Dictionary::train(samples).unwrap();
        for value in values {
            let (with, without) = (
                dictionary.packer().with_best(true).pack(value).unwrap(),
                treerank::pack::to_vec(value).unwrap(),
            );
            assert!(with.len() <= without.len() + 4, "{} against {}", with.len(), without.len());
        }
    }
}

#[test]
fn labels_come_back_from_near_and_far_in_their_row() {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    let mut list = || {
        let own: Vec<String> = (0..300).map(|_| format!("{:08x}", rng.random::<u32>())).collect();
        (0..1000).map(|_| own[rng.random_range(0..own.len())].clone()).collect::<Vec<_>>()
    };
    let dictionary = Dictionary::train((0..20).map(|_| list())).unwrap();
    let value = list();
    let row = dictionary.pack(&value).unwrap();
    assert_eq!(dictionary.unpack::<Vec<String>>(&row).unwrap(), value);
}
