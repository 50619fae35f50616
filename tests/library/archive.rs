//! The archive: lossless, small, and the same however it is written.

mod fast;
mod joined;

use std::io::{self, Cursor, Read, Seek, Write};
use std::sync::mpsc;

use rand::RngExt;
use rand::seq::{IndexedRandom, SliceRandom};
use treerank::archive::{Archive, Level, Options, Reader, Writer};
use treerank::{Binary, Family, NewickReader, NewickTree};

use crate::newick::DIALECTS;
use crate::support::{assert_fails, pack, peak, phylogenies, project, rng, unpack, utf16};

pub const LEVELS: [Level; 2] = [Level::Default, Level::Fast];

fn round_trip(text: &[u8]) {
    let trees: Vec<_> = NewickReader::new(text).flatten().collect();
    // The fast model is not used for a block that is far shorter than it may be.
    for (level, block_bytes) in LEVELS.into_iter().flat_map(|own| [(own, 1), (own, 8 * text.len())])
    {
        let stored = pack(text, Options::new().with_level(level).with_block_bytes(block_bytes));
        assert!(unpack(&stored).unwrap() == text, "{}", text.escape_ascii());
        let summary = Reader::new(&stored[..]).summary().unwrap();
        assert_eq!(summary.level, level);
        let sum = |count: fn(&NewickTree) -> usize| trees.iter().map(count).sum::<usize>() as u64;
        assert_eq!(
            [summary.trees, summary.nodes, summary.leaves],
            [
                sum(|_| 1),
                sum(|tree| tree.shape().node_count()),
                sum(|tree| tree.shape().leaf_count())
            ]
        );
        assert_eq!(
            [summary.original_bytes, summary.stored_bytes],
            [text.len() as u64, stored.len() as u64]
        );
        let mut archive = Archive::open(Cursor::new(stored)).unwrap();
        for (number, tree) in (0..).zip(&trees) {
            assert_eq!(archive.tree(number).unwrap().as_bytes(), tree.as_bytes());
        }
    }
}

#[test]
fn dialects_come_back_in_their_own_encoding() {
    for (text, _) in DIALECTS {
        round_trip(text.as_bytes());
        round_trip(&utf16(text, u16::to_le_bytes));
        round_trip(&utf16(text, u16::to_be_bytes));
    }
    round_trip(b"(\xe9,'\0\x01\x04\xff')[\0\x02];\n\x03\xfe");
    // Lone surrogates, a pair, and an odd last byte.
    round_trip(&[&utf16("(a,🌳);[é", u16::to_le_bytes)[..], b"\0\xdc\0\xd8]\0\0\xd8\xf7"].concat());
}

#[test]
fn numbers_keep_their_spelling() {
    let spellings = "0 0.0 00.1 .5 5. 1.50 +1 -0 -0.0e0 1e5 1E5 1e+5 1e05 1e-05 1.0E+05 0e+00 12e3 100 \
        1e31 1e32 1e-31 1e-32 1e-400 NaN inf 1.2.3 0x10 1e 9999999999999.5 0.30000000000000004 \
        0.10000000000000000555 1234567890123456789012345678901 12345678901234567890123456789012 \
        0.0000000000000000000000000000001234567890123456789012345678901 0.00000000000000000000000000000000";
    let all: Vec<_> = spellings.split(' ').collect();
    let pairs = all
        .iter()
        .flat_map(|a| all.iter().map(move |b| format!("((x:{a},y:{b}){a}:{b}[&r={a}],z:{a});\n")));
    let text: String = pairs.collect();
    for level in LEVELS {
        let options = Options::new().with_level(level).with_block_bytes(text.len());
        assert_eq!(unpack(&pack(text.as_bytes(), options)).unwrap(), text.as_bytes());
    }
}

#[test]
fn random_text_around_a_tree_comes_back() {
    let words = [
        "(", "(", ")", ")", ",", ",", ";", ";\n", ":", "'", "\"", "[", "]", "[&", "\\", " ", "\n",
        "\r", "\n  ", "\n\t", "a", "bc", "0.125", "1e-7", "-", "#", "#NEXUS ", "tree t=", "end;",
        "é", "\0", "\u{feff}",
    ];
    let mut rng = rng(1);
    for _ in 0..1500 {
        let noise: String =
            (0..rng.random_range(0..30)).map(|_| *words.choose(&mut rng).unwrap()).collect();
        round_trip(format!("(a:1,b:2);{noise}").as_bytes());
    }
}

#[test]
fn the_bytes_depend_on_neither_threads_nor_calls() {
    let text = phylogenies(200, 20, 2) + "(cut,\n";
    let calls = [(2, 1), (3, 777), (0, 5000)];
    for (level, (threads, piece)) in
        LEVELS.into_iter().flat_map(|own| calls.map(|call| (own, call)))
    {
        let options = Options::new().with_level(level).with_block_bytes(2000);
        let stored = pack(text.as_bytes(), options);
        let mut writer = Writer::with_options(Vec::new(), options.with_threads(threads));
        text.as_bytes().chunks(piece).for_each(|part| writer.write_all(part).unwrap());
        let (own, summary) = writer.finish().unwrap();
        assert!(own == stored && summary.blocks > 10);
        assert_eq!(summary, Reader::new(&stored[..]).summary().unwrap());
        assert_eq!(
            io::read_to_string(Reader::with_options(&stored[..], options.with_threads(threads)))
                .unwrap(),
            text
        );
    }
}

#[test]
fn trees_go_in_and_come_out() {
    let trees: Vec<_> =
        NewickReader::new(phylogenies(40, 9, 3).as_bytes()).map(Result::unwrap).collect();
    let mut writer = Writer::with_options(Vec::new(), Options::new().with_block_bytes(200));
    trees.iter().for_each(|tree| writer.write_tree(tree).unwrap());
    let stored = writer.finish().unwrap().0;
    let read: Vec<_> = Reader::new(&stored[..]).trees().map(Result::unwrap).collect();
    assert!(read.iter().map(NewickTree::nodes).eq(trees.iter().map(NewickTree::nodes)));
    let mut archive = Archive::open(Cursor::new(stored)).unwrap();
    assert_eq!(archive.tree_count(), 40);
    assert_eq!(archive.tree(39).unwrap().nodes(), trees[39].nodes());
    assert_fails!(archive.tree(40), NoSuchTree { trees: 40, .. });
}

#[test]
fn one_tree_is_read_from_its_block_alone() {
    struct Counting<'a>(Cursor<&'a [u8]>, &'a mut usize);
    impl Read for Counting<'_> {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            self.0.read(buffer).inspect(|len| *self.1 += len)
        }
    }
    impl Seek for Counting<'_> {
        fn seek(&mut self, to: io::SeekFrom) -> io::Result<u64> {
            self.0.seek(to)
        }
    }
    let text = phylogenies(1000, 20, 4);
    let (stored, mut read) = (pack(text.as_bytes(), Options::new().with_block_bytes(10_000)), 0);
    let tree = Archive::open(Counting(Cursor::new(&stored), &mut read)).unwrap().tree(700).unwrap();
    assert_eq!(tree.to_string(), text.lines().nth(700).unwrap());
    assert!(read < stored.len() / 20, "{read}");
}

#[test]
fn a_malformed_tree_is_kept_with_a_warning_or_refused() {
    let text = b"(a,b);\n(a,(b,c);\n(c,d);\n(e,";
    let (mut writer, (warn, warnings)) = (Writer::new(Vec::new()), mpsc::channel());
    writer.on_malformed(move |error| warn.send(error.position().unwrap().line).unwrap());
    writer.write_all(text).unwrap();
    let (stored, summary) = writer.finish().unwrap();
    assert_eq!(
        (summary.trees, warnings.iter().collect(), unpack(&stored).unwrap()),
        (2, vec![2, 4], text.into())
    );

    let mut strict = Writer::with_options(Vec::new(), Options::new().with_strict(true));
    assert_eq!(assert_fails!(strict.write_all(text), Syntax { .. }).position().unwrap().line, 2);
    assert_fails!(strict.finish(), Io(_));
}

#[test]
fn text_around_the_trees_is_kept_with_a_notice_or_refused() {
    let text = b"step\ttree\n0\t(a:1,b:1);\n10\t(b:2,a:2);\n";
    round_trip(text);
    let (mut writer, (tell, notices)) = (Writer::new(Vec::new()), mpsc::channel());
    writer.on_notice(move |notice| tell.send(notice).unwrap());
    writer.write_all(text).unwrap();
    assert_eq!((writer.finish().unwrap().1.trees, notices.iter().count()), (2, 1));

    let mut strict = Writer::with_options(Vec::new(), Options::new().with_strict(true));
    let written = strict.write_all(text).map_err(Into::into).and_then(|()| strict.finish());
    assert_fails!(written, Syntax { .. });
}

#[test]
fn the_repeated_times_of_simmap_lengths_cost_little() {
    let mut rng = rng(7);
    let mut leaf = |number| {
        let later = ":6,0.000143".repeat(rng.random_range(1..100));
        format!("t{number}:{{6,0.0{}{later}}}", rng.random_range(100..999))
    };
    let text = format!("({});", (0..100).map(&mut leaf).collect::<Vec<_>>().join(","));
    round_trip(text.as_bytes());
    let peer = zstd::bulk::compress(text.as_bytes(), 19).unwrap();
    assert!(pack(text.as_bytes(), Options::new()).len() < peer.len());
}

#[test]
fn text_with_no_tree_is_refused() {
    for text in [
        "",
        "\n",
        "[comment]",
        "#NEXUS\nbegin data; end;",
        "int main(void) {\n  return 0;\n}\n",
        "\0\0\0;",
    ] {
        let mut writer = Writer::new(Vec::new());
        writer.write_all(text.as_bytes()).unwrap();
        assert_fails!(writer.finish(), NoTree);
    }
}

#[test]
fn random_phylogenies_cost_little_more_than_their_entropy() {
    let (mut rng, mut text) = (rng(5), String::new());
    let mut names: Vec<_> = (0..100).map(|leaf| format!("t{leaf}")).collect();
    for _ in 0..1000 {
        names.shuffle(&mut rng);
        let (mut names, mut last) = (names.iter(), ';');
        for symbol in Binary.random(99, &mut rng).unwrap().to_string().chars() {
            if matches!((std::mem::replace(&mut last, symbol), symbol), ('(' | ',', ',' | ')')) {
                text += names.next().unwrap();
            }
            text.push(symbol);
        }
        text.push('\n');
    }
    // There are Catalan(99) · 100! = 198! / 99! such trees.
    let bits = 1000.0 * (100..=198).map(|factor| f64::from(factor).log2()).sum::<f64>();
    assert!(8.0 * pack(text.as_bytes(), Options::new()).len() as f64 <= 1.05 * bits);
}

#[test]
fn real_shapes_and_the_sample_beat_bzip2() {
    for path in
        ["benches/data/python-functions.nwk", "benches/data/json.nwk", "samples/posterior.nwk"]
    {
        let text = std::fs::read(project(path)).unwrap();
        let stored = pack(&text, Options::new());
        let mut peer = bzip2::read::BzEncoder::new(&text[..], bzip2::Compression::best());
        assert!(
            stored.len() < io::copy(&mut peer, &mut io::sink()).unwrap() as usize * 9 / 10,
            "{path}"
        );
        assert!(unpack(&stored).unwrap() == text);
    }
}

#[test]
fn a_stream_takes_the_memory_of_a_block() {
    LEVELS.into_iter().for_each(assert_flat_memory);
}

fn assert_flat_memory(level: Level) {
    let part = phylogenies(100, 20, 6);
    let options = Options::new().with_level(level).with_block_bytes(20_000);
    let writing = |parts| {
        peak(|| {
            let mut writer = Writer::with_options(io::sink(), options);
            (0..parts).for_each(|_| writer.write_all(part.as_bytes()).unwrap());
            writer.finish().unwrap();
        })
    };
    let reading = |parts| {
        let stored = pack(part.repeat(parts).as_bytes(), options);
        peak(|| _ = io::copy(&mut Reader::new(&stored[..]), &mut io::sink()).unwrap())
    };
    for [short, long] in [[10, 100].map(writing), [10, 100].map(reading)] {
        assert!(long < short * 3 / 2, "{short} {long}");
    }
}
