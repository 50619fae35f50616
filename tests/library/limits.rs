//! Limits hold exactly, and before any large allocation.

use std::io::{self, Cursor, Read, Write};

use rand::RngExt;
use treerank::archive::{Archive, Options, Reader, Writer};
use treerank::{
    Binary, Dary, Family, Form, Increasing, IncreasingTree, Labeled, Limit, Limits, NewickReader,
    Ordered, OrderedTree, Permutations, Tree, Twintrees, ValuedBinaryTree,
};

use crate::support::{all_families, assert_fails, pack, peak, rng, with_family};

fn only(limit: Limit, max: usize) -> Limits {
    Limits::new().with(limit, max)
}

#[test]
fn defaults_and_ceilings() {
    let all = [Limit::Nodes, Limit::Exact, Limit::Twintree, Limit::BlockBytes];
    assert_eq!(all.map(|limit| Limits::default().get(limit)), [1 << 26, 100_000, 20_000, 1 << 30]);
    let most = all.map(|limit| only(limit, usize::MAX).get(limit));
    assert_eq!(most, [1 << 30, 1 << 30, 1 << 20, (1 << 31) - 1]);
    let unordered = [Limits::new(), only(Limit::Unordered, usize::MAX)];
    assert_eq!(unordered.map(|limits| limits.get(Limit::Unordered)), [1000, 1 << 14]);
}

#[test]
fn the_limit_on_nodes_is_exact_in_every_encoding() {
    fn check(name: &str, family: impl Family, nodes: fn(usize) -> usize) {
        for n in [5, 300] {
            let tree = family.random(n, &mut rng(1)).unwrap();
            let [enough, short] =
                [0, 1].map(|less| family.clone().with_limits(only(Limit::Nodes, nodes(n) - less)));
            for &form in family.forms().iter().filter(|&&form| form != Form::Bits) {
                let text = enough.format(&tree, form).unwrap();
                assert_eq!(enough.parse(&text, form).unwrap(), tree, "{name} {form}");
                assert_fails!(short.parse(&text, form), LimitExceeded { limit: Limit::Nodes, .. });
            }
            assert_fails!(short.encode(&tree), LimitExceeded { .. });
            // A head alone is refused once it promises a byte more than the largest blob has.
            let head = |len: usize| postcard::to_allocvec(&(len << 2)).unwrap();
            let longest = enough.encode(&tree).unwrap().len().max(16);
            assert_fails!(enough.decode_record(&head(longest)), Truncated { .. });
            assert_fails!(enough.decode_record(&head(longest + 1)), LimitExceeded { .. });
            assert_fails!(
                short.decode_bits(n, &enough.encode_bits(&tree).unwrap()),
                LimitExceeded { .. }
            );
        }
    }
    for name in all_families() {
        let nodes: fn(usize) -> usize = match name {
            "binary" | "labeled:2" => |n| 2 * n + 1,
            "dary:3" | "labeled:3" => |n| 3 * n + 1,
            "dary:8" => |n| 8 * n + 1,
            "increasing" => |n| n + 1,
            "phylogeny" | "unordered-binary" | "multifurcating" => |n| 2 * n - 1,
            "unrooted" => |n| 2 * n - 2,
            _ => |n| n,
        };
        with_family!(name, check, nodes);
    }
}

#[test]
fn huge_sizes_are_refused_with_no_large_allocation() {
    fn check(name: &str, family: impl Family) {
        let held = peak(|| {
            for n in [(1 << 26) + 1, 1 << 30, usize::MAX / 2, usize::MAX] {
                assert_fails!(family.count(n), LimitExceeded { .. });
                assert_fails!(family.unrank(n, 0u8), LimitExceeded { .. });
                assert_fails!(family.list(n), LimitExceeded { .. });
                assert_fails!(family.random(n, &mut rng(1)), LimitExceeded { .. });
                assert_fails!(family.bit_width(n), LimitExceeded { .. });
                assert_fails!(family.natural_width(n), LimitExceeded { .. });
                assert_fails!(family.parse(&format!("{n} 0"), Form::Rank), LimitExceeded { .. });
            }
            assert_fails!(family.count(100_001), LimitExceeded { .. });
            assert_fails!(
                family.decode_record(&[0xfc, 0xff, 0xff, 0xff, 0xff, 0x7f]),
                LimitExceeded { .. }
            );
        });
        assert!(held < 1 << 16, "{name}: {held}");
    }
    all_families().for_each(|name| with_family!(name, check));
    // One inner node of this arity is already too many.
    let wide = Dary::new(1 << 29).unwrap();
    assert!(peak(|| _ = assert_fails!(wide.decode(&[0]), LimitExceeded { .. })) < 1 << 16);
    assert_fails!(Labeled::new(1 << 29).unwrap().count(1), LimitExceeded { .. });
}

#[test]
fn slower_work_gets_a_fraction_of_the_limit() {
    let limits = only(Limit::Exact, 5000);
    let edge = |most: usize, works: &dyn Fn(usize) -> bool| {
        assert!(works(most) && !works(most + 1), "{most}")
    };
    let (binary, wide) =
        (Binary.with_limits(limits), Dary::new(32).unwrap().with_limits(only(Limit::Exact, 40)));
    edge(5000, &|n| binary.count(n).is_ok());
    edge(5000, &|n| binary.rank(&Binary.random(n, &mut rng(1)).unwrap()).is_ok());
    edge(100, &|n| binary.index(&Binary.unrank(n, 0u8).unwrap()).is_ok());
    edge(100, &|n| binary.at_index(Binary.index(&Binary.unrank(n, 0u8).unwrap()).unwrap()).is_ok());
    edge(40, &|n| wide.count(n).is_ok());
    edge(20, &|n| wide.unrank(n, 0u8).is_ok());
    edge(10, &|n| Labeled::new(32).unwrap().with_limits(only(Limit::Exact, 40)).count(n).is_ok());
    edge(100, &|n| Increasing.count_by_width(n, limits).is_ok());
    edge(100, &|n| Increasing.count_by_last_up_run(n, limits).is_ok());
    edge(12, &|n| Increasing.count_by_height(n, limits).is_ok());
    edge(4, &|n| Increasing.count_by_shape(n, limits).is_ok());
    edge(9, &|n| IncreasingTree::with_height_at_most(n, 1, only(Limit::Nodes, 10)).is_ok());
    let twins = Twintrees.with_limits(only(Limit::Twintree, 80));
    edge(80, &|n| {
        twins.decode(&Twintrees.encode(&Twintrees.unrank(n, 0u8).unwrap()).unwrap()).is_ok()
    });
}

#[test]
fn ten_bytes_never_cause_a_large_allocation() {
    fn check(name: &str, family: impl Family) {
        let mut rng = rng(2);
        for round in 0..4000 {
            let mut bytes: [u8; 10] = rng.random();
            // Most get the head of a record of just this length, and some a size that is allowed.
            bytes[0] = [bytes[0], 36, 37, 37][round % 4];
            bytes[3] &= if round % 4 == 3 { 0x07 } else { 0xff };
            let held = peak(|| drop((family.decode_record(&bytes), family.decode(&bytes))));
            assert!(held < 4 << 20, "{name}: {bytes:?} took {held}");
        }
    }
    all_families().for_each(|name| with_family!(name, check));
    // The most that six bytes may claim, and then the cheapest answers.
    for fill in [0, 0xff] {
        let claim = [37, 0xc0, 0xb2, 0x04, fill, fill, fill, fill, fill, fill];
        assert!(
            peak(|| _ = assert_fails!(Ordered.decode_record(&claim), NonCanonical { .. }))
                < 4 << 20
        );
    }
}

#[test]
fn a_modelled_record_that_claims_too_much_is_refused_at_once() {
    let star = OrderedTree::from_degrees([99_999].into_iter().chain(vec![0; 99_999])).unwrap();
    let record = Ordered.encode_record(&star).unwrap();
    let strict = Ordered.with_limits(only(Limit::Nodes, 99_999));
    assert!(record.len() < 40);
    assert!(
        peak(|| _ =
            assert_fails!(strict.decode_record(&record), LimitExceeded { found: 100_000, .. }))
            < 1000
    );
}

#[test]
fn a_walk_around_a_cycle_ends() {
    let limits = only(Limit::Nodes, 7);
    let chain =
        |len: u32| Tree::unfold_with_limits(1, limits, |at| ((), (at != len).then_some(at + 1)));
    let binary = |len: u32| {
        ValuedBinaryTree::unfold_with_limits(Some(1), limits, |at| {
            ((), None, (at != len).then_some(at + 1))
        })
    };
    assert!(chain(7).is_ok() && chain(8).is_err() && chain(0).is_err());
    assert!(binary(3).is_ok() && binary(4).is_err() && binary(0).is_err());
}

#[test]
fn endless_text_is_refused() {
    let limits = only(Limit::BlockBytes, 100_000);
    for (start, byte) in [("(", b'a'), ("(a,[", b'x'), ("('", b';'), ("", b'('), ("#nexus a", b' ')]
    {
        let endless = || start.as_bytes().chain(io::repeat(byte));
        let mut reader = NewickReader::with_limits(endless(), limits);
        assert_fails!(reader.next().unwrap(), LimitExceeded { limit: Limit::BlockBytes, .. });
        assert!(reader.next().is_none());
        let mut writer = Writer::with_options(io::sink(), Options::new().with_limits(limits));
        assert_fails!(io::copy(&mut endless(), &mut writer), LimitExceeded { .. });
    }
    let family = Permutations.with_limits(limits);
    assert_fails!(
        family.read_text(io::repeat(b'1'), Form::Perm).unwrap().next().unwrap(),
        LimitExceeded { .. }
    );
    assert_fails!(
        Binary.parse(&format!("3 {}", "9".repeat(1 << 20)), Form::Rank),
        RankOutOfRange { .. }
    );
}

#[test]
fn an_archive_is_held_to_the_readers_limits() {
    let text = b";\n(a,b,c,d);\n;\n";
    let stored = pack(text, Options::new());
    for (limit, needed) in [(Limit::Nodes, 5), (Limit::BlockBytes, text.len())] {
        let [enough, short] =
            [needed, needed - 1].map(|max| Options::new().with_limits(only(limit, max)));
        let read =
            |options| io::copy(&mut Reader::with_options(&stored[..], options), &mut io::sink());
        let get = |options| Archive::with_options(Cursor::new(&stored), options).unwrap().tree(1);
        assert!(read(enough).is_ok() && get(enough).is_ok());
        assert_fails!(read(short), LimitExceeded { .. });
        assert_fails!(get(short), LimitExceeded { .. });
    }
}

#[test]
fn what_is_written_under_a_limit_is_read_under_it() {
    let text =
        format!("[{}]\n(a,b);\n{}(c,{});\n", "x".repeat(90), "\n".repeat(70), "d".repeat(90));
    let options = Options::new().with_limits(only(Limit::BlockBytes, 100));
    let mut writer = Writer::with_options(Vec::new(), options);
    writer.write_all(text.as_bytes()).unwrap();
    let stored = writer.finish().unwrap().0;
    assert_eq!(io::read_to_string(Reader::with_options(&stored[..], options)).unwrap(), text);
}
